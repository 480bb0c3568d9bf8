"""Conductors' names as engineers type them."""
