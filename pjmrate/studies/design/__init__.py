"""Sizing and design reviews."""
