"""The columns that say under what conditions the ratings of a row hold."""

from collections.abc import Mapping, Sequence
from typing import Any

from pjmrate import units
from pjmrate.errors import unknown
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, Column
from pjmrate.readers.cells.sheets import Cell
from pjmrate.readers.cells.table import AMBIENT_COLUMN, PLAUSIBLE_AMPS
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.statements import Facts, key_of, only_unit_of_limits, unit_of
from pjmrate.thermal.conditions import check_range

NO_VALUE = BLANKS | NOT_APPLICABLE
HOTTEST_AIR_C = 75  # as a bare number, anything above it is in °F
_MVA = Column("mva", "", units.MVA, (1, 20_000))
LEGACY_COLUMNS = (
    AMBIENT_COLUMN,
    Column("amps", "ampacity,current,rating,amperes,legacy", units.CURRENT, PLAUSIBLE_AMPS, alternatives=(_MVA,)),
    _MVA,
    Column(
        "limit",
        "conductor,conductor temperature,conductor temp,max temp,tc,mot,max operating temp,"
        "maximum operating temperature,max conductor temp,operating temperature,temperature limit",
        units.TEMPERATURE,
        (30, 300),
    ),
    Column("rating", "rating type,rating name,type,duration,condition,case"),
    Column("period", "day/night,day or night,day night,time of day"),
    Column("season"),
    Column("conductor", "name,conductor name,conductor type,code word,code name,bus,wire", fill_down=True),
    Column("wind", "wind speed,wind velocity", units.SPEED, (0, 50)),
    Column("wind_angle", "", units.ANGLE),
    Column("elevation", "elev,altitude", units.LENGTH, (-400, 6000)),
    Column("latitude", "lat", units.LATITUDE),
    Column("azimuth", "", units.ANGLE),
    Column("emissivity", "", units.FRACTION),
    Column("absorptivity", "absorption,solar absorptivity", units.FRACTION),
    Column("parallel", "conductors per phase,number per phase,no per phase,per phase,bundle", units.NUMBER),
    Column("kv", "voltage,nominal kv,base kv,nominal voltage", units.KILOVOLTS, (0.1, 1500)),
)
FILED_COLUMNS = (
    *(
        column
        for column in LEGACY_COLUMNS
        if column.key in ("ambient", "amps", "mva", "rating", "period", "season", "kv")
    ),
    Column("facility", "facility name,facility id,line,line name,circuit,branch,resource id,name", fill_down=True),
    Column("limiting", "limiting element,limiting equipment,most limiting element,limited by,mlse"),
)
_FIELDS = {"wind": "wind_mps", "elevation": "elevation_m", "conductor": "name", "facility": "name"}
_RANGES = {"ambient": "ambient_c", "limit": "limit_c"}


def facts_of(values: Mapping[str, Any]) -> Facts:
    """A row's values, by column, as what they state."""
    facts = {_FIELDS.get(key, key): value for key, value in values.items() if key not in ("amps", "mva", "period")}
    for key, value in facts.items():
        if key == "kv":
            units.within("voltage", value, 0.1, 1500, "kV")
        elif key == "parallel":
            units.within("conductors per phase", value, 1, 12)
        elif not isinstance(value, str):
            check_range(_RANGES.get(key.partition(":")[0], key), value)
    if "period" in values:
        word = labels.words(values["period"])
        if (night := {"d": False, "n": True}.get(word, labels.night_in(word))) is None:
            raise unknown("period", word, ("day", "night"))
        facts["night"] = night
    return facts


def condition_named(label: str, columns: Sequence[Column]) -> tuple[Column, str] | None:
    """The column and unit of a heading that has more words than our names, such as "Design wind (fps)"."""
    text = labels.words(label)
    key = key_of(text)
    found = [column for column in columns if key and _FIELDS.get(column.key, column.key) == key]
    return (found[0], unit_of(key, text)) if key and found else None


def only_possible_unit(key: str, cells: Sequence[Cell], ambient_unit: str | None) -> str | None:
    """For a column of temperatures that states none."""
    values = [labels.size_of(cell) for cell in cells if labels.is_number(cell)]
    if not values or key not in _RANGES:
        return None
    if key == "limit":
        return only_unit_of_limits(values)
    return ambient_unit or ("f" if max(values) > HOTTEST_AIR_C else None)
