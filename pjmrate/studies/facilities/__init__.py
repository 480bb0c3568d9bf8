"""Facilities by ambient, by the hour and by season."""
