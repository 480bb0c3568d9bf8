"""The electric field at the surface of a round conductor or bundle, in V/m.

The equations were written from memory of IEEE 605, and reproduce two examples quoted from its 2023 edition.
"""

import numpy as np

from pjmrate.units import Meters, Values

MOST_IN_BUNDLE = 3


def voltage_to_ground(line_to_line: Values) -> Values:
    """At 110 % of the nominal voltage."""
    return 1.1 * line_to_line / np.sqrt(3)


def equivalent_height(height: Meters, spacing: Meters) -> Meters:
    """The height at which one phase alone would have the field that it has among three."""
    return height * spacing / np.sqrt(4 * height**2 + spacing**2)


def equivalent_radius(radius: Meters, count: int, bundle_spacing: Meters) -> Meters:
    """For up to three conductors, each as far from the others."""
    return (radius * bundle_spacing ** (count - 1)) ** (1 / count)


def mean_gradient(to_ground: Values, radius: Meters, count: int, height: Meters, bundle_radius: Meters) -> Values:
    """`height` and `bundle_radius` are the equivalent ones."""
    return to_ground / (count * radius * np.log(2 * height / bundle_radius))


def greatest_gradient(mean: Values, height: Meters, bundle_radius: Meters) -> Values:
    """`height` and `bundle_radius` are the equivalent ones."""
    return mean * height / (height - bundle_radius)
