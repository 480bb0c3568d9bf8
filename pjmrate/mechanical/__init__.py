"""Fault heating, loads, beams and surface gradient: numbers or arrays in SI units, in and out.

IEEE 605, IEC 60865 and USDA Bulletin 1724E-300 ("RUS") are known to us through transcriptions and worked examples.
"""
