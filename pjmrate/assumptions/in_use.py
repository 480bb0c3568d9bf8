"""Which settings bear on a study, and which of those that the user gave have no effect."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.settings import BY_FIELD, SETTINGS, Setting
from pjmrate.assumptions.study import Study
from pjmrate.conductors.shapes import Round, Strand

_SUN_MODEL = ("latitude", "azimuth", "date", "sun_time", "atmosphere", "albedo", "clearness")


class InUse(NamedTuple):
    setting: Setting
    value: Any
    basis: str  # where a default comes from, or who stated the value

    @property
    def shown(self) -> str:
        return self.value.text if isinstance(self.value, Varying) else self.setting.show(self.value)


def _idle(study: Study) -> dict[str, str]:
    """By key, each setting that cannot bear on this study, and why."""
    value = {name: resolved.value for name, resolved in study.resolved.items()}
    conductor, method = study.listed, value["method"]
    is_round, by_cigre = isinstance(conductor.shape, Round), method == "cigre601"
    measured, dark = value["irradiance_w_per_m2"] is not None, value["night"] is True
    calm = not isinstance(value["wind_mps"], Varying) and not np.any(value["wind_mps"])
    rules = [
        (by_cigre, ("atmosphere",), "method cigre601 has its own sky"),
        (not by_cigre, ("albedo", "clearness", "slope"), "it belongs to method cigre601"),
        (method in ("ieee605", "cigre601"), ("high_wind_exponent",), f"method {method} has no such exponent"),
        (not is_round, ("high_wind_exponent",), "it applies to round conductors"),
        (is_round, ("still_air_floor",), "it applies to bars and angles"),
        (not isinstance(conductor.shape, Strand), ("application",), "it applies to strands"),
        (conductor.resistances or conductor.skin_factor, ("frequency",), "the conductor's AC resistance is stated"),
        (calm, ("wind_angle", "high_wind_exponent"), "there is no wind"),
        (measured, _SUN_MODEL, "the sun is a measured irradiance"),
        (not measured, ("irradiance",), "none is given"),
        (dark, (*_SUN_MODEL, "irradiance", "absorptivity"), "there is no sun at night"),
    ]
    idle = {key: reason for holds, keys, reason in rules if holds for key in keys}
    if isinstance(value["wind_angle"], Varying):
        idle.pop("azimuth", None)  # Compass directions are taken against it.
    return idle


def settings_in_use(study: Study) -> list[InUse]:
    """Each setting that bears on this study, as the engine takes it."""
    # A report states the frequency even where a stated resistance makes it idle; tables have both day and night.
    left_out = _idle(study).keys() - {"frequency"} | (set() if study.resolved["night"].value is True else {"night"})
    return [
        InUse(setting, resolved.value, setting.basis if resolved.rank is Rank.BUILT_IN else resolved.source)
        for key, setting in SETTINGS.items()
        if key not in left_out and (resolved := study.resolved[setting.field])
    ]


def without_effect(profile: Profile, studies: Sequence[Study]) -> dict[str, str]:
    """By field, each setting that the user gave and that none of the studies takes, and why."""
    reasons = dict.fromkeys(profile.settings, "this run rates no conductor")
    for study in studies:
        if not reasons:
            break
        idle = _idle(study)
        for name in list(reasons):
            resolved, key = study.resolved[name], BY_FIELD[name].key
            if resolved.rank is not (Rank.OPTION if name in profile.options else Rank.PROFILE):
                reasons[name] = f"it is {resolved.source}"
            elif key in idle:
                reasons[name] = idle[key]
            else:
                del reasons[name]
    return reasons
