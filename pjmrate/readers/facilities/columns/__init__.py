"""The columns of a facility list, and the kinds of column that it may not leave unread."""

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.columns import Column, Concern, Unclaimed
from pjmrate.readers.cells.table import PLAUSIBLE_AMPS
from pjmrate.readers.facilities.columns.durations import names_in_full, names_of
from pjmrate.readers.facilities.columns.words import EMERGENCY, has, holds_numbers, is_a_second_voltage
from pjmrate.readers.facilities.voltage_words import voltages_in
from pjmrate.thermal.conditions import RANGES

PLAUSIBLE_MVA = (0.5, 20_000.0)
KV = Column(
    "kv",
    "voltage,nominal voltage,nominal kv,base kv",
    units.KILOVOLTS,
    (0.1, 1200),
    stands_above=True,
    in_sheet_name=voltages_in,
)
SITE_COLUMNS = (
    Column("latitude", "lat", units.LATITUDE, (-90, 90), stands_above=True),
    Column("longitude", "lon,long,lng", units.LONGITUDE, (-180, 180), stands_above=True),
    Column("elevation", "altitude,elev", units.LENGTH, RANGES["elevation_m"][1:3], stands_above=True),
    Column("station", "weather station"),
    Column("timezone", "zone,tz"),
)
FACILITY_COLUMNS = (
    Column("facility", "facility name,facility id,circuit,line", fill_down=True),
    Column("element", "element name,equipment,component", vital=True),
    Column("conductor", "conductor name", vital=True),
    Column("table", "rating table", vital=True),
    Column("count", "conductors per phase,parallel,quantity,qty", units.NUMBER, (1, 12)),
    Column("derating", "derating factor,derate", units.FRACTION, (0.1, 1)),
    Column("application"),
    KV,
    *SITE_COLUMNS,
    Column("rated_as", vital=True),
    Column("rating_factor", "thermal rating factor,trf", units.NUMBER, (0.1, 8)),
    # A bare "Limit" is as often a remark or a current.
    Column("limit_c", "", units.TEMPERATURE, (20, 400), unit="c"),
    Column("limit_f", "", units.TEMPERATURE, (20, 400), unit="f"),
    Column("azimuth", "", units.ANGLE, (-360, 360)),
    Column("owner"),
    Column("source"),
)


def rating_keys(profile: Profile, prefix: str = "") -> list[tuple[str, str]]:
    """For each rating, the keys of its amperes and its MVA: `amps` and `mva`, `amps_24h` and `mva_24h`, and so on."""
    suffixes = ["", *(f"_{rating.name.replace(',', '')}" for rating in profile.ratings[1:])]
    return [(f"{prefix}amps{suffix}", f"{prefix}mva{suffix}") for suffix in suffixes]


def amps_or_mva(keys: tuple[str, str], synonyms: str = "", mva_synonyms: str = "") -> Column:
    mva = Column(keys[1], mva_synonyms, units.MVA, PLAUSIBLE_MVA)
    return Column(keys[0], synonyms, units.CURRENT, PLAUSIBLE_AMPS, alternatives=(mva,))


def amps_columns(profile: Profile) -> list[Column]:
    columns = []
    for rating, keys in zip(profile.ratings, rating_keys(profile), strict=True):
        names = [*names_of(rating, profile), *names_in_full(rating, profile)]
        synonyms = [form for name in names for form in (name, f"amps {name}", f"{name} rating")]
        if rating is profile.ratings[0]:
            synonyms += ["rating", "current", "ampacity", "amperes", "fixed amps"]
        column = amps_or_mva(keys, ",".join(synonyms), ",".join(f"mva {name}" for name in names))
        columns += [column, *column.alternatives]
    return columns


def _is_named_as_a_rating(column: Unclaimed) -> bool:
    return has(column.words, RATING_WORDS) and not has(column.words, _ABOUT_A_RATING)


def _is_a_temperature(column: Unclaimed) -> bool:
    return has(column.words, f"{_TEMPERATURES}|ambient") and not has(column.words, _ABOUT_A_RATING)


def _is_a_limit(column: Unclaimed) -> bool:
    if has(column.words, _AIR) or not holds_numbers(column, 40, 750):
        return False
    if column.units:
        return any(unit in units.TEMPERATURE.scales for unit in column.units)
    return has(column.words, f"{_TEMPERATURES}|sag")


def _is_a_count(column: Unclaimed) -> bool:
    return has(column.words, "bundled?|per phase|subconductors") and not has(column.words, "spacing|separation")


def _is_a_voltage(column: Unclaimed) -> bool:
    return has(column.words, "kv|voltage") and not is_a_second_voltage(column)


def _is_the_only_place(column: Unclaimed) -> bool:
    return has(column.words, "gps|coordinates") and not {"latitude", "longitude"} <= set(column.keys)


RATING_WORDS = (
    "ratings?|rated|rate [a1]|ampacity|loadability|limits?|nameplate|continuous|normal|capacity|"
    "summer|winter|spring|fall|day|night"
)
_ABOUT_A_RATING = "date|year|id|no|number|rev|revision|ref|reference|doc|drawing|source|basis|notes?|remarks?|comments?"
_TEMPERATURES = "mc?oc?t|temp|temperature"
_AIR = "amb|ambient|air|rise"
RATING_CONCERNS = (
    Concern("an emergency rating", EMERGENCY, numeric=True),
    Concern("a rating", units=(units.CURRENT, units.MVA, units.MW), numeric=True),
    Concern("a rating", holds=_is_named_as_a_rating, numeric=True),
)
CONCERNS = (
    Concern("a temperature limit", holds=_is_a_limit, numeric=True, key="limit_c"),
    Concern("a temperature", units=(units.TEMPERATURE,), holds=_is_a_temperature, numeric=True),
    Concern("a rating factor", "rf", numeric=True, key="rating_factor"),
    Concern("a de-rating factor", "de ?rat(?:e|ed|ing)|factor", numeric=True, key="derating"),
    Concern("a count of conductors", holds=_is_a_count, numeric=True, key="count"),
    Concern("a voltage", holds=_is_a_voltage, numeric=True, key="kv"),
    Concern(
        "an elevation",
        "elevation|elev|altitude|alt ft|alt m|asl|msl|amsl|masl|sea level",
        numeric=True,
        key="elevation",
    ),
    Concern("a coordinate", "lat|latitude|lon|longitude", holds=_is_the_only_place, numeric=True),
    Concern("a time zone", "time zone|timezone|utc offset", key="timezone"),
    Concern("an assumption of this element's own", "wind|emissivity|absorptivity", (units.SPEED,), numeric=True),
)
