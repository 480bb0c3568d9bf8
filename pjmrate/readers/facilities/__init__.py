"""Facility lists and their elements' own tables."""
