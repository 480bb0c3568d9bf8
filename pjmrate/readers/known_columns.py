"""Every column that `--column` may name, whichever of a command's files it is meant for."""

from collections.abc import Iterable

from pjmrate.assumptions.profile import PJM, Profile
from pjmrate.readers.catalogs import CATALOG_COLUMNS
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.check import LEGACY_COLUMNS
from pjmrate.readers.facilities.columns import FACILITY_COLUMNS, amps_columns
from pjmrate.readers.facilities.columns.devices import mapped_columns
from pjmrate.readers.loads import LOAD_COLUMNS
from pjmrate.readers.measurements import ANNEALING_COLUMNS, SPHERE_COLUMNS
from pjmrate.readers.weather.table import WEATHER_COLUMNS

ALL_COLUMNS = (
    *CATALOG_COLUMNS,
    *FACILITY_COLUMNS,
    *amps_columns(PJM),
    *LEGACY_COLUMNS,
    *WEATHER_COLUMNS,
    *LOAD_COLUMNS,
    *SPHERE_COLUMNS,
    *ANNEALING_COLUMNS,
)


def columns_known(profile: Profile, names: Iterable[str]) -> list[Column]:
    """With the profile's own ratings, and the devices that the names themselves bring."""
    return [*ALL_COLUMNS, *amps_columns(profile), *mapped_columns(names, profile)]
