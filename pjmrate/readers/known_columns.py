"""Every column that `--column` may name, whichever of a command's files it is meant for."""

from pjmrate.ratings.profile import PJM
from pjmrate.readers.catalogs import CATALOG_COLUMNS
from pjmrate.readers.element_tables import amps_columns
from pjmrate.readers.facilities import FACILITY_COLUMNS
from pjmrate.readers.legacy import LEGACY_COLUMNS
from pjmrate.readers.measurements import ANNEALING_COLUMNS, LOAD_COLUMNS, SPHERE_COLUMNS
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
