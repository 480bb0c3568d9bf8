"""The documents of studies over time."""
