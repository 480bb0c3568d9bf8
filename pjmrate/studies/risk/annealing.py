"""Cumulative loss of strength by equivalent time (Koval, chapter 5)."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import ALUMINUM, STEEL
from pjmrate.conductors.shapes import Strand
from pjmrate.errors import InputError, warn
from pjmrate.units import Array

NEGLIGIBLE_BELOW = 65.0  # °C
STEEL_WEAKENS_ABOVE = 140.0  # °C
INITIAL_KSI = 27.1
WIRE_KSI = {ALUMINUM: 25.0, STEEL: 160.0}  # Koval, 5.2.1: aluminum's strength, and steel's stress at 1 % stretch
LOSSES = np.append(0.0, np.geomspace(1e-4, 100, 4000))  # per cent
# Koval's table 5.2: strength in ksi = A0 + A1 log h + A2 (log h)². Three scan errors are mended: A1 at 105 °C,
# A2 at 115 °C, and A2 at 140 °C, which is the mean of its neighbors.
KOVAL = {
    65: (27.10721, -0.00176, -0.05627),
    70: (27.10912, -0.06428, -0.05347),
    75: (27.10866, -0.08994, -0.06703),
    80: (27.09802, -0.13453, -0.06876),
    85: (27.09964, -0.21688, -0.05557),
    90: (27.09775, -0.29301, -0.04859),
    95: (27.07974, -0.35204, -0.03992),
    100: (27.07935, -0.42492, -0.03496),
    105: (26.98817, -0.51601, -0.03061),
    110: (26.84888, -0.52086, -0.04588),
    115: (26.78171, -0.54121, -0.08063),
    120: (26.70703, -0.68418, -0.06483),
    125: (26.62898, -0.79134, -0.06364),
    130: (26.45332, -0.89277, -0.05645),
    135: (26.32222, -1.00840, -0.06038),
    140: (26.17218, -1.12496, -0.07563),
    145: (26.01894, -1.17585, -0.09088),
    150: (25.85678, -1.22139, -0.17434),
    155: (25.48030, -1.30557, -0.16372),
    160: (25.17284, -1.56819, -0.05620),
    165: (24.86942, -1.79502, -0.02694),
    170: (24.49788, -1.74174, 0.0),
    175: (24.09790, -1.93583, 0.0),
    180: (23.85080, -2.53248, 0.0),
}


@dataclass(frozen=True)
class Curves:
    name: str
    temperatures: Array
    hours: Array  # to reach each of `LOSSES`, indexed [temperature, loss]
    longest: Array  # hours that each curve is known for

    @classmethod
    def of(cls, name: str, temperatures: Array, hours: Array, longest: Array) -> "Curves":
        """Where curves cross, the hotter is given the cooler one's rate, so that heat can never save strength."""
        hours[:, 0] = 0.0
        steps = np.minimum.accumulate(np.diff(hours, axis=1, prepend=0.0), axis=0)
        return cls(name, temperatures, np.cumsum(steps, axis=1), longest)

    @property
    def edges(self) -> Array:
        """Hours hotter than edge k, and no hotter than edge k + 1, count on curve k."""
        return np.append(min(NEGLIGIBLE_BELOW, self.temperatures[0]) - 1e-6, self.temperatures + 1e-6)

    def classes(self, temperatures: Array, hours: Array) -> Array:
        if (beyond := (temperatures > self.edges[-1]) & (hours > 0)).any():
            raise self.too_hot(float(hours[beyond].sum()))
        return np.bincount(np.searchsorted(self.edges, temperatures), hours, len(self.edges) + 1)[1:-1].astype(float)

    def too_hot(self, hours: float) -> InputError:
        return InputError(
            f"{hours:.3g} hours are hotter than {self.temperatures[-1]:g} °C, beyond the curves ({self.name}). "
            "No loss can be given."
        )

    def loss(self, hours_by_curve: Array) -> float:
        """Per cent. From the coolest curve up, the loss so far is turned into hours on the next."""
        loss = 0.0
        for degrees, curve, longest, hours in zip(
            self.temperatures, self.hours, self.longest, hours_by_curve, strict=True
        ):
            if hours > 0:
                if (total := np.interp(loss, LOSSES, curve) + hours) > longest * (1 + 1e-3):
                    raise InputError(
                        f"{total:.3g} equivalent hours at {degrees:g} °C are beyond the curves ({self.name})."
                    )
                loss = max(loss, float(np.interp(total, curve, LOSSES)))
        return loss


@cache
def koval_curves() -> Curves:
    a0, a1, a2 = np.array(list(KOVAL.values())).T[:, :, None]
    drop = a0 - INITIAL_KSI * (1 - LOSSES / 100)
    # The root on the falling branch, in a form that also holds where A2 is 0.
    hours = 10 ** (2 * drop / (np.sqrt(a1**2 - 4 * a2 * drop) - a1))
    return Curves.of(
        "Koval's, for hard-drawn aluminum wire", np.array(list(KOVAL), float), hours, np.full(len(KOVAL), math.inf)
    )


def curves_from_points(name: str, temperatures: Array, hours: Array, remaining: Array) -> Curves:
    """Straight in log time between the points, and straight in time before the first."""
    if remaining.max() <= 1:
        raise InputError(f"{name}: give the remaining strength in per cent, not as a fraction.")
    levels, rows, longest = np.unique(temperatures), [], []
    for degrees in levels:
        own = np.flatnonzero((temperatures == degrees) & (hours > 0))
        time, loss = hours[own][np.argsort(hours[own])], 100 - remaining[own][np.argsort(hours[own])]
        if len(time) < 2 or np.any(np.diff(time) == 0) or np.any(np.diff(loss) < 0):
            raise InputError(
                f"{name}: the curve at {degrees:g} °C needs two or more different times, and its strength "
                "cannot recover."
            )
        loss = loss + 1e-6 * np.arange(1, len(loss) + 1)  # A flat stretch must still be invertible.
        between = np.exp(np.interp(LOSSES, loss, np.log(time)))
        rows.append(
            np.where(loss[0] > LOSSES, time[0] * LOSSES / loss[0], between + np.maximum(LOSSES - loss[-1], 0) * 1e12)
        )
        longest.append(time[-1])
    return Curves.of(name, levels, np.array(rows), np.array(longest))


def curves_for(conductor: Conductor | None) -> Curves:
    if conductor and not (isinstance(conductor.shape, Strand) and conductor.material.family in ("AAC", "ACSR", "1350")):
        raise InputError(
            f"no annealing data exists here for {conductor.name}: Koval's curves are for hard-drawn aluminum wire, "
            "as in AAC and ACSR. Give your own with --curves."
        )
    return koval_curves()


def share_of_strength(conductor: Conductor | None) -> float:
    """The part of the whole conductor's strength that lies in the metal that anneals."""
    if conductor is None or conductor.material.core is not STEEL:
        return 1.0
    if len(conductor.masses) < 2:
        raise InputError(f"{conductor.name} has no mass data, so its aluminum's share of the strength is unknown.")
    if conductor.material.name.endswith("/AW"):
        warn(f"The core of {conductor.name} is taken as galvanized steel; clad wire is a little weaker.")
    strengths = [mass / metal.density * WIRE_KSI[metal] for metal, mass in conductor.masses]
    return strengths[0] / sum(strengths)
