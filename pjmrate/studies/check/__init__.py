"""Holds filed ratings against our own, and explains the differences."""
