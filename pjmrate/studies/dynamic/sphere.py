"""Ratings from a heated sphere's readings, with their sensitivities."""

from dataclasses import replace
from typing import Any

import numpy as np

from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError, warn
from pjmrate.studies.exposure import in_real_weather, with_measured
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import in_blocks
from pjmrate.thermal.conditions import RANGES, Conditions, check_range
from pjmrate.thermal.short_time import highest_below
from pjmrate.thermal.sphere import Sphere
from pjmrate.units import Array, Values

CRITICAL_SENSITIVITY = -3.0
CALIBRATED_WIND = 10.0  # m/s
# The paper's sensitivity is relative to °C, so it vanishes near 0 °C although the error does not.
_COLDEST_FOR_CRITICAL = 10.0
_STEP = 1e-3


def beside_sphere(study: Study, source: str, **measured: Array) -> Study:
    """With the sphere's wind, and with what the readings from `source` measure besides."""
    study = with_measured(in_real_weather(study), source, **measured)
    return study.with_layer(Rank.OWN, "from the sphere", wind_mps=Varying())


def _conditions(study: Study, ambient_c: Array, measured: dict[str, Array], **cases: Array) -> Conditions:
    return study.conditions(ambient_c, **{k: v for k, v in measured.items() if study.resolved[k].varies}, **cases)


def calibrated(
    study: Study, sphere: Sphere, sphere_c: Array, ambient_c: Array, wind_mps: Array, **measured: Array
) -> tuple[Sphere, float]:
    """With its constants fitted in the study's air and sun, and the fit's R²."""
    return sphere.fitted(sphere_c, _conditions(study, ambient_c, measured, wind_mps=wind_mps))


def sphere_ratings(
    study: Study, sphere: Sphere, sphere_c: Array, ambient_c: Array, limit_c: float, **measured: Array
) -> list[dict[str, Any]]:
    """One record for each reading. A reading that cannot be rated has NaN and a note. `study` is `beside_sphere`."""
    conditions = _conditions(study, ambient_c, measured)
    conditions.check()
    check_range("limit_c", limit_c)

    def amps(hot: Values, around: Conditions) -> Array:
        return in_blocks(
            HeatBalance.ampacity, study.conductor, replace(around, wind_mps=sphere.wind(hot, around, limit_c)), limit_c
        )

    def sensitivity(hot: Values, around: Conditions, name: str = "") -> Array:
        """(x / I) dI/dx, for the sphere's temperature or the named condition (equation 15)."""
        value = getattr(around, name) if name else hot
        if value is None:
            return np.full(len(sphere_c), np.nan)
        lower: dict[str, Any] = {name: value - _STEP}
        up, down = amps(hot, around), amps(hot, replace(around, **lower)) if name else amps(hot - _STEP, around)
        return value * (up - down) / (_STEP * up)

    with np.errstate(divide="ignore", invalid="ignore"):
        wind = sphere.wind(np.where(sphere_c > ambient_c + 2 * _STEP, sphere_c, np.nan), conditions, limit_c)
        usable = wind <= RANGES["wind_mps"][2]
        hot = np.where(usable, sphere_c, np.nan)
        mild = replace(conditions, ambient_c=np.maximum(ambient_c, _COLDEST_FOR_CRITICAL))
        rise = 0.1 + highest_below(
            lambda x: sensitivity(mild.ambient_c + 0.1 + x, mild) - CRITICAL_SENSITIVITY, np.full(len(hot), 5.0)
        )
        names = {"sphere": "", "air": "ambient_c", "sun": "irradiance_w_per_m2", "wind_angle": "wind_angle"}
        columns = {
            "sphere_c": sphere_c,
            "ambient_c": ambient_c,
            "amps": amps(hot, conditions),
            "equivalent_wind_mps": np.where(usable, wind, np.nan),
        }
        columns |= {f"sensitivity_{label}": sensitivity(hot, conditions, name) for label, name in names.items()}
    columns["critical_sphere_c"] = ambient_c + rise
    notes = np.select(
        [sphere_c <= ambient_c, ~usable, sphere_c < ambient_c + rise, wind > CALIBRATED_WIND],
        [
            "the sphere is no warmer than the air, so it tells nothing of the wind",
            "the sphere is so near the air's temperature that no real wind explains it",
            "the sphere is below its critical temperature: a small error in it changes the rating greatly",
            "the wind is above the 10 m/s that the paper's constants were fitted to",
        ],
        "",
    )
    if not usable.any():
        raise InputError(f"{notes[0]}. Check the heater and the readings.")
    for note in sorted(set(notes.tolist()) - {""}):
        warn(f"{np.sum(notes == note)} of {len(notes)} readings: {note}.")
    return [
        dict(zip([*columns, "note"], row, strict=True))
        for row in zip(*(c.tolist() for c in (*columns.values(), notes)), strict=True)
    ]
