"""Repeats a run from its record."""
