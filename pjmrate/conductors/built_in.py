"""The conductors that come with the program. Their files have fixed headers, so no table reader is needed."""

import csv
from functools import cache
from typing import Any

from pjmrate import units
from pjmrate.conductors.catalog import Catalog
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import conductor_from_row
from pjmrate.resources import CATALOGS

_TEXTS = ("name", "shape", "material", "source")
_SCALES = {"_in": units.INCH, "_ohm_per_mi": 1 / units.MILE, "_lb_per_kft": units.LB_PER_KFT, "_iacs": 1.0, "": 1.0}


@cache
def built_in() -> Catalog:
    files = (path.read_text(encoding="utf-8").splitlines() for path in sorted(CATALOGS.glob("*.csv")))
    return Catalog(_conductor(row) for lines in files for row in csv.DictReader(lines))


@cache
def _key_and_scale(header: str) -> tuple[str, float]:
    suffix = next(suffix for suffix in _SCALES if header.endswith(suffix))
    return header.removesuffix(suffix), _SCALES[suffix]


def _conductor(row: dict[str, str]) -> Conductor:
    written = {header: text for header, text in row.items() if text}
    values: dict[str, Any] = {}
    for header, text in written.items():
        key, scale = _key_and_scale(header)
        values[key] = text if key in _TEXTS else float(text) * scale
    return conductor_from_row(values, written)
