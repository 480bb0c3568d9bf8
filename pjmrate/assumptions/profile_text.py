"""Writes a profile as the TOML that reads back to it."""

import json
import re
from collections.abc import Sequence
from typing import Any

from pjmrate.assumptions.profile import PJM, Profile, Rating, Season
from pjmrate.assumptions.settings import SETTINGS, show_day
from pjmrate.units import TEMPERATURE, to_fahrenheit


def profile_toml(profile: Profile) -> str:
    """Only what differs from `pjm` is written."""
    sections: dict[str, dict[str, Any]] = {"": {"name": profile.name, "provider": profile.provider or None}}
    for key, setting in SETTINGS.items():
        if setting.field in profile.settings and key != "night":
            value = profile.settings[setting.field]
            sections.setdefault(setting.section, {})[key] = value if setting.is_switch else setting.show(value)
    if (profile.ambient_f, profile.ambient_c) != (PJM.ambient_f, PJM.ambient_c):
        sections["ambient"] = {"fahrenheit": list(profile.ambient_f), "celsius": list(profile.ambient_c)}
    for name, surface in profile.surfaces.items():
        # An option for all conductors replaces a class's value, and a profile may not state both.
        sections[f"surface.{name}"] = {key: value for key, value in surface.items() if key not in profile.settings}
    sections |= {
        name: dict(table) for name, table in (("names", profile.names), ("document", profile.document)) if table
    }
    sections |= {f"conductor.{_literal(name)}": dict(values) for name, values in profile.conductors.items()}
    sections |= {f"rated_as.{_key(name)}": dict(kind.written) for name, kind in profile.rated_as.items()}
    tables = [(f"[{name}]" if name else "", values) for name, values in sections.items()]
    if profile.ratings != PJM.ratings:
        tables += [("[[ratings]]", _rating(rating)) for rating in profile.ratings]
    if profile.seasons != PJM.seasons:
        tables += [
            ("[[seasons]]", _season(season, _in_whole_fahrenheit(profile.seasons))) for season in profile.seasons
        ]
    lines = []
    for header, values in tables:
        lines += [
            "",
            header,
            *(f"{_key(key)} = {_literal(value)}" for key, value in values.items() if value is not None),
        ]
    return "\n".join(lines).strip() + "\n"


def _key(key: str) -> str:
    return key if re.fullmatch(r"\w+", key, re.ASCII) else _literal(key)


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_literal(item)}" for key, item in value.items()) + " }"
    # JSON spells strings, numbers, booleans and lists as TOML does.
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")


def _degrees(celsius: float | None, in_fahrenheit: bool = False) -> str | None:
    if celsius is None:
        return None
    spellings = f"{celsius:.10g}C", f"{to_fahrenheit(celsius):.10g}F", f"{celsius!r}C"
    return next(text for text in spellings[in_fahrenheit:] if TEMPERATURE.parse(text) == celsius)


def _rating(rating: Rating) -> dict[str, Any]:
    values: dict[str, Any] = {"name": rating.name, "trolie_name": rating.trolie_name or None, "minutes": rating.minutes}
    if rating.duration:
        values |= {
            "duration": f"{rating.duration:.15g}s",
            "preload": f"{rating.preload * 100:.15g}%",
            "limit_at": rating.limit_at,
        }
    return values | {name: _degrees(limit) for name, limit in rating.limits.items()}


def _in_whole_fahrenheit(seasons: Sequence[Season]) -> bool:
    """So that 50F is not written as 10C beside 60F."""
    stated = [one for season in seasons for one in (season.ambient_c, season.night_ambient_c) if one is not None]
    return any(one % 1 for one in stated) and not any(round(to_fahrenheit(one), 6) % 1 for one in stated)


def _season(season: Season, in_fahrenheit: bool) -> dict[str, Any]:
    stated = {"ambient": season.ambient_c, "night_ambient": season.night_ambient_c}
    ambients = {key: _degrees(celsius, in_fahrenheit) for key, celsius in stated.items()}
    return {"name": season.name, "start": show_day(season.start), **ambients}
