"""What weather and load share: long runs of readings, read a column at a time."""
