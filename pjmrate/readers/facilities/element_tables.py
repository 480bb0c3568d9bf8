"""Reads the amperes that users state for equipment: fixed, or as a table against ambient."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError, refuse_all, unknown
from pjmrate.readers.cells.headers import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import is_workbook, sheet_names
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import AMBIENT_COLUMN, PLAUSIBLE_AMPS, read_table
from pjmrate.studies.facilities.facility import OwnTable
from pjmrate.studies.tables.rating_table import PERIODS


def amps_columns(profile: Profile) -> list[Column]:
    """`amps` for the normal rating, and `amps_24h` and so on for the others."""
    normal, *others = (rating.name.replace(",", "") for rating in profile.ratings)
    return [
        Column(
            "amps", f"rating,current,ampacity,amperes,fixed amps,{normal},amps {normal}", units.CURRENT, PLAUSIBLE_AMPS
        ),
        *(Column(f"amps_{name}", name, units.CURRENT, PLAUSIBLE_AMPS) for name in others),
    ]


def amps_by_rating(values: Mapping[str, Any], keys: list[str], least: float = 1.0) -> tuple[float, ...]:
    """An emergency rating that is left empty is the normal one."""
    if "amps" not in values:
        raise InputError("amps, the normal rating, is missing.")
    amps = tuple(values.get(key, values["amps"]) for key in keys)
    units.within("amps", min(amps), least, PLAUSIBLE_AMPS[1], "A")
    units.within("amps", max(amps), least, PLAUSIBLE_AMPS[1], "A")
    if min(amps) < amps[0]:
        raise InputError(f"an emergency rating of {min(amps):g} A is below the normal rating, {amps[0]:g} A.")
    return amps


def read_own_table(name: str, facilities: Source, profile: Profile) -> OwnTable:
    """`name` is a sheet of the facility workbook, or a file beside it."""
    if is_workbook(facilities) and name.casefold() in map(str.casefold, sheet_names(facilities)):
        source, reading = facilities, Reading(sheet=name)
    elif facilities.folder is None:
        raise InputError(f'table "{name}": an uploaded list can only name sheets of its own workbook.')
    else:
        source, reading = Source.open(facilities.folder / name.replace("\\", "/")), Reading()
    columns = amps_columns(profile)
    table = read_table(
        source,
        [AMBIENT_COLUMN, Column("period", "day/night"), *columns],
        ("ambient", "amps"),
        "a table of rating against ambient",
        reading,
    )
    table.check_ignored()
    points: dict[str, dict[float, tuple[float, ...]]] = {period: {} for period in PERIODS}
    problems = []
    for row in table.rows():
        try:
            if not row.problems:
                _add_point(points, row.values, [column.key for column in columns])
        except InputError as error:
            row.problems.append(str(error))
        problems += table.problems(row)
    refuse_all(problems)
    if not points["day"]:
        raise InputError(f"{table.sheet.place()}: has no ratings for the day.")
    day, night = sorted(points["day"].items()), sorted((points["night"] or points["day"]).items())
    if any(
        np.greater(warmer, np.multiply(cooler, 1.5)).any()
        for rows in (day, night)
        for (_, cooler), (_, warmer) in pairwise(rows)
    ):
        raise InputError(
            f"{table.sheet.place()}: a rating jumps up by half as the air warms. Check for a mistyped row."
        )
    ambients, amps = ([np.array([point[part] for point in rows]) for rows in (day, night)] for part in (0, 1))
    return OwnTable(
        f"{name} ({source.fingerprint})" if source is facilities else source.fingerprint,
        (ambients[0], ambients[1]),
        (amps[0], amps[1]),
    )


def _add_point(points: dict[str, dict[float, tuple[float, ...]]], values: dict[str, Any], keys: list[str]) -> None:
    period, amps = values.get("period", "").lower(), amps_by_rating(values, keys, least=0)
    if period not in ("", *PERIODS):
        raise unknown("period", period, PERIODS)
    if "ambient" not in values:
        raise InputError("the ambient is missing.")
    for own in [period] if period else PERIODS:
        if points[own].setdefault(values["ambient"], amps) != amps:
            raise InputError("this ambient is listed twice, with different ratings.")
