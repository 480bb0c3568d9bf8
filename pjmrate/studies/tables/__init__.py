"""Steady ratings of one conductor."""
