"""Loads along a long, straight, single tube that runs parallel to the other phases."""

from typing import TypeAlias

import numpy as np

from pjmrate.units import Amperes, Meters, Values

NewtonsPerMeter: TypeAlias = Values
Pascals: TypeAlias = Values

GRAVITY = 9.80665
ICE_WEIGHT = 8954  # N/m³: 57 lb/ft³
LEAST_DECREMENT = 0.5  # Df with no DC offset
FAULT_TYPES = {"three-phase": 0.866, "phase-to-phase": 1.0}  # Γ; three-phase is for the middle conductor


def decrement_factor(x_over_r: Values) -> Values:
    """Df: the first peak of the current, over a fully offset one that never decays (IEEE 605)."""
    return (1 + np.exp(-np.pi / x_over_r)) / 2


def fault_force(symmetrical: Amperes, spacing: Meters, gamma: float, factor: Values) -> NewtonsPerMeter:
    """The peak force between phases (IEEE 605). `factor` is Df² Kf, for which RUS puts 0.67."""
    return 1.6e-6 * gamma * symmetrical**2 / spacing * factor


def ice_weight(diameter: Meters, radial_ice: Meters) -> NewtonsPerMeter:
    """An even sleeve of glaze (RUS)."""
    return ICE_WEIGHT * np.pi * radial_ice * (diameter + radial_ice)


def wind_force(diameter: Meters, radial_ice: Meters, pressure: Pascals) -> NewtonsPerMeter:
    """On the iced tube, with a drag coefficient of 1 (RUS)."""
    return pressure * (diameter + 2 * radial_ice)


def total_load(horizontal: NewtonsPerMeter, vertical: NewtonsPerMeter) -> NewtonsPerMeter:
    """Fault and wind act together across the bus, and weight and ice downward (RUS)."""
    return np.hypot(horizontal, vertical)
