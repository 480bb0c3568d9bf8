"""How well the openings between bars or angles radiate."""

import math

import numpy as np

from pjmrate.conductors.shapes import Bars, Shape
from pjmrate.units import Values

SLOT_EMISSIVITY = 0.95  # inferred: the guide states none


def nearly_black(_shape: Shape, _emissivity: Values) -> Values:
    return SLOT_EMISSIVITY


def deep_groove(shape: Shape, emissivity: Values) -> Values:
    """Between bars, a deep groove's apparent emissivity, times the share of the opening's view that meets metal."""
    if not isinstance(shape, Bars):
        return SLOT_EMISSIVITY
    depth = shape.width / shape.gap
    root = np.sqrt(emissivity)
    return np.minimum(SLOT_EMISSIVITY, 2 * root / (1 + root) * (1 + depth - math.hypot(1, depth)))
