"""How much current a conductor stands for the length of a fault, if it loses no heat meanwhile."""

import numpy as np

from pjmrate.units import Amperes, Celsius, Seconds, Values

HEAT_CAPACITY = {"aluminum": 910 * 2700, "copper": 390 * 8900}  # J/(m³ K), IEC 60865
FINAL_TEMPERATURE = {"aluminum": 250.0, "copper": 200.0}  # °C: IEEE 605's for aluminum; for copper, our choice


def peak_factor(x_over_r: Values) -> Values:
    """κ: the first peak over the crest of the symmetrical current (IEC 60909)."""
    return 1.02 + 0.98 * np.exp(-3 / x_over_r)


def offset_decay(kappa: Values, frequency: Values, clearing: Seconds) -> Values:
    """The exponent x of `offset_heat`. Negative, for κ under 2."""
    return frequency * clearing * np.log(kappa - 1)


def offset_heat(decay: Values) -> Values:
    """m: the heat of the DC offset, over that of the symmetrical current (IEC 60865)."""
    return np.expm1(4 * decay) / (2 * decay)


def equivalent_current(symmetrical: Amperes, offset: Values) -> Amperes:
    """The steady current that heats as the fault does, far from generators (IEC 60865)."""
    return symmetrical * np.sqrt(1 + offset)


def withstand_current(
    area: Values,
    heat_capacity: Values,
    resistivity: Values,
    coefficient: Values,
    clearing: Seconds,
    start: Celsius,
    final: Celsius,
) -> Amperes:
    """The current that takes the metal from `start` to `final` (IEC 60865; IEEE 605 has the same form).

    `resistivity` and its temperature `coefficient` are those at 20 °C. Skin effect is left out, as in both standards.
    """
    growth = (1 + coefficient * (final - 20)) / (1 + coefficient * (start - 20))
    return area * np.sqrt(heat_capacity / (resistivity * coefficient * clearing) * np.log(growth))
