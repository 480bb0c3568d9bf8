"""The heat balance and its solvers: arrays in, arrays out, no files."""
