"""The Python API. Import its functions from `pjmrate` itself."""
