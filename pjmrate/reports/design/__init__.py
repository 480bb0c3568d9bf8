"""The sizing list and the design review."""

MOST_REVIEWED = 8  # conductors: one for each color of a chart
