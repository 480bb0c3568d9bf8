"""Reads a company's profile from TOML. Whatever it leaves out is as in `pjm`; an unknown key is refused."""

import math
import os
import re
import tomllib
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from pjmrate import units
from pjmrate.assumptions.profile import LIMIT_CLASSES, PJM, SURFACES, TITLE_BLOCK, Profile, Rating, Season
from pjmrate.assumptions.settings import SETTINGS, parse_day, parse_in_range, parse_settings
from pjmrate.errors import InputError, located, unknown
from pjmrate.readers.cells.source import Source
from pjmrate.readers.rated_as import read_classes
from pjmrate.thermal.conditions import check_range
from pjmrate.thermal.short_time import Gauge

MOST_AMBIENT_ROWS = 500
MOST_CHARACTERS = 1_000_000
_AS_TYPED = str.maketrans(dict.fromkeys("\xa0\u2007\u2009\u202f\u3000", " ") | {"“": '"', "”": '"', "\u200b": ""})
_SECTIONS = ("weather", "site", "surface")
_TOP = (
    "name",
    "provider",
    "ambient",
    "conductor",
    "ratings",
    "extra_ratings",
    "seasons",
    "names",
    "document",
    "rated_as",
    *_SECTIONS,
)
_KEYS = [key for key in SETTINGS if key != "night"]


def load_profile(name_or_path: str | os.PathLike[str]) -> Profile:
    if str(name_or_path).lower() == PJM.name:
        return PJM
    if not Path(name_or_path).exists():
        raise InputError(f'profile "{name_or_path}" is neither the built-in "pjm" nor a file.')
    source = Source.open(name_or_path)
    text = source.text()
    with located(source.name):
        return parse_profile(text, Path(source.name).stem)


def parse_profile(text: str, default_name: str) -> Profile:
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"a profile is limited to {MOST_CHARACTERS:,} characters.")
    try:
        return _profile(_parsed(re.sub("\r\n?", "\n", text)), default_name)
    except InputError:
        raise
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        written = text.splitlines()[int(line[1]) - 1 :][:1] if line else text.splitlines()[-1:]
        unquoted = any(re.search(r"=\s*[-+]?[\w.]", one) for one in written) and "overwrite" not in str(error)
        cure = ' Put quotes around a word or a value with a unit, like "2fps".' if unquoted else ""
        raise InputError(f"not valid TOML: {error}.{cure}") from None
    except RecursionError:
        raise InputError("its tables or lists are nested too deeply for a profile.") from None
    except (ValueError, OverflowError):
        raise InputError("it holds a number with too many digits.") from None


def _parsed(text: str) -> dict[str, Any]:
    """Text pasted from Word or a web page has spaces and quotation marks that TOML does not know."""
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(text.translate(_AS_TYPED))


def _texts(value: Any, allowed: Collection[str] | None = None) -> dict[str, str]:
    table = _table(value, allowed)
    if nested := [key for key, item in table.items() if isinstance(item, dict | list)]:
        raise InputError(f'"{nested[0]}" must be one text. Put quotes around a name that holds a period.')
    return {key: str(item) for key, item in table.items()}


def _table(value: Any, allowed: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError("expected a table of keys and values.")
    if allowed is not None and (strays := [key for key in value if key not in allowed]):
        raise unknown("key", strays[0], allowed)
    return value


def _tables(document: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(tables := document.get(key, []), list):
        raise InputError(f"write each of the {key} as [[{key}]].")
    return tables


def _settings(values: dict[str, Any]) -> dict[str, Any]:
    return parse_settings({key: str(value) for key, value in values.items() if key in SETTINGS}, str)


def _profile(document: dict[str, Any], default_name: str) -> Profile:
    settings = _settings(_table(document, (*_TOP, *_KEYS)))
    for section in _SECTIONS:
        with located(f"[{section}]"):
            allowed = [key for key in _KEYS if SETTINGS[key].section == section]
            if section == "surface":
                allowed += SURFACES
            settings |= _settings(_table(document.get(section, {}), allowed))
    surfaces, conductors = {}, {}
    for name in [name for name in SURFACES if name in document.get("surface", {})]:
        with located(f"[surface.{name}]"):
            surfaces[name] = _settings(_table(document["surface"][name], ("emissivity", "absorptivity")))
            if twice := surfaces[name].keys() & settings.keys():
                raise InputError(f"{min(twice)} is also set for all conductors. Keep one of the two.")
    with located("[conductor]"):
        for name, values in _table(document.get("conductor", {})).items():
            own = _table(values, ("conductivity", "skin_factor"))
            conductors[name] = {key: units.PERCENT.parse(str(value)) for key, value in own.items()}
    with located("[ambient]"):
        grids = _table(document.get("ambient", {}), ("fahrenheit", "celsius"))
        ambient_f = _grid(grids.get("fahrenheit", list(PJM.ambient_f)), "f")
        ambient_c = _grid(grids.get("celsius", list(PJM.ambient_c)), "c")
    with located("[names]"):
        names = _texts(document.get("names", {}))
    with located("[document]"):
        title_block = _texts(document.get("document", {}), TITLE_BLOCK)
    ratings = _ratings(document)
    return Profile(
        name=str(document.get("name", default_name)),
        settings=settings,
        ratings=ratings,
        ambient_f=ambient_f,
        ambient_c=ambient_c,
        surfaces=surfaces,
        conductors=conductors,
        seasons=_seasons(document),
        provider=str(document.get("provider", "")),
        names=names,
        document=title_block,
        rated_as=read_classes(document.get("rated_as", {}), ratings),
    )


def _grid(given: Any, unit: str) -> tuple[float, ...]:
    if isinstance(given, dict):
        start, stop, step = (
            units.NUMBER.parse(str(_table(given, ("from", "to", "step")).get(key))) for key in ("from", "to", "step")
        )
        if step <= 0 or (stop - start) / step >= MOST_AMBIENT_ROWS:
            raise InputError(f"the step must be positive, and give at most {MOST_AMBIENT_ROWS} rows.")
        given = [round(start + index * step, 9) for index in range(math.floor((stop - start) / step + 1e-9) + 1)]
    if not isinstance(given, list) or not 0 < len(given) <= MOST_AMBIENT_ROWS:
        raise InputError(
            f"give 1 to {MOST_AMBIENT_ROWS} temperatures as a list, or {{ from = 0, to = 100, step = 5 }}."
        )
    degrees = sorted({units.NUMBER.parse(str(value)) for value in given})
    for value in degrees:
        check_range("ambient_c", units.TEMPERATURE.to_si(value, unit))
    return tuple(degrees)


def _temperature(values: dict[str, Any], key: str, kind: str) -> float | None:
    if key not in values:
        return None
    with located(key):
        return parse_in_range(str(values[key]), units.TEMPERATURE, kind)


def _name(values: dict[str, Any]) -> str:
    if not units.compact(name := str(values.get("name", ""))):
        raise InputError("name is missing.")
    return name.strip()


def _ratings(document: dict[str, Any]) -> tuple[Rating, ...]:
    ratings = [] if "ratings" in document else list(PJM.ratings)
    for key in ("ratings", "extra_ratings"):
        for number, values in enumerate(_tables(document, key), 1):
            with located(f"[[{key}]] number {number}"):
                ratings.append(_rating(values, ratings))
    if not 0 < len(ratings) <= 11 or len({units.compact(rating.name) for rating in ratings}) < len(ratings):
        raise InputError("give 1 to 11 ratings, each with its own name.")
    if ratings[0].duration:
        raise InputError("the first rating is the normal one, so it cannot have a duration.")
    for rating in ratings[1:]:
        if lower := [kind for kind in LIMIT_CLASSES if rating.limits[kind] < ratings[0].limits[kind]]:
            raise InputError(f'rating "{rating.name}": its {lower[0]} limit is below that of "{ratings[0].name}".')
    return tuple(ratings)


def _rating(given: Any, earlier: list[Rating]) -> Rating:
    keys = ("name", "like", "limit", "trolie_name", "minutes", "duration", "preload", "limit_at", *LIMIT_CLASSES)
    values = _table(given, keys)
    name = _name(values)
    same_name = next((rating for rating in PJM.ratings if rating.name == name), Rating(name, {}))
    known = replace(PJM, ratings=(*PJM.ratings, *earlier))
    base = known.rating(str(values["like"])) if "like" in values else same_name
    limits = dict(base.limits)
    for kind in LIMIT_CLASSES:
        if (limit := _temperature(values, kind if kind in values else "limit", "limit_c")) is not None:
            limits[kind] = limit
        if kind not in limits:
            raise InputError(f'no limit for {kind}. Give {kind}, one limit for all, or like = "1h".')
    rating = replace(
        same_name,
        limits=limits,
        minutes=base.minutes,
        trolie_name=str(values.get("trolie_name", same_name.trolie_name)),
    )
    if "duration" in values:
        with located("duration"):
            seconds = parse_in_range(str(values["duration"]), units.DURATION, "duration_s")
        with located("preload"):
            units.within("preload", preload := units.FRACTION.parse(str(values.get("preload", 1))), 0, 1, "%", 0.01)
        place = Gauge(str(values.get("limit_at", "surface"))).location
        rating = replace(rating, duration=seconds, preload=preload, limit_at=place, minutes=int(seconds // 60))
    elif values.keys() & {"preload", "limit_at"}:
        raise InputError("preload and limit_at belong to a short-time rating: give its duration too.")
    if "minutes" in values:
        with located("minutes"):
            rating = replace(rating, minutes=int(units.NUMBER.parse(str(values["minutes"]))))
    return rating


def _seasons(document: dict[str, Any]) -> tuple[Season, ...]:
    seasons = []
    for number, given in enumerate(_tables(document, "seasons"), 1):
        with located(f"[[seasons]] number {number}"):
            values = _table(given, ("name", "start", "ambient", "night_ambient"))
            ambients = (_temperature(values, key, "ambient_c") for key in ("ambient", "night_ambient"))
            seasons.append(Season(_name(values), parse_day(str(values.get("start", ""))), *ambients))
    seasons.sort(key=lambda season: season.start)
    if any(a.start == b.start for a, b in pairwise(seasons)) or len({s.name.casefold() for s in seasons}) < len(
        seasons
    ):
        raise InputError("each season needs its own name and its own start.")
    return tuple(seasons) or PJM.seasons
