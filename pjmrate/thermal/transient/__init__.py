"""Temperature over time: `advance` goes through one interval, and `simulate` through many."""

from pjmrate.thermal.transient.interval import TOLERANCE, advance
from pjmrate.thermal.transient.stretches import simulate

__all__ = ["TOLERANCE", "advance", "simulate"]
