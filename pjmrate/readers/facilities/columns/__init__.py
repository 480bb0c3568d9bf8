"""The columns of a facility list, and the kinds of column that it may not leave unread."""

import re

from pjmrate import units
from pjmrate.assumptions.profile import Profile, Rating
from pjmrate.readers.cells.columns import Column, Concern, Unclaimed
from pjmrate.readers.cells.table import PLAUSIBLE_AMPS
from pjmrate.studies.facilities.order import next_longer
from pjmrate.thermal.conditions import RANGES

PLAUSIBLE_MVA = (0.5, 20_000.0)
KV = Column("kv", "voltage,nominal voltage,nominal kv,base kv", units.KILOVOLTS, (0.1, 1200))
SITE_COLUMNS = (
    Column("latitude", "lat", units.LATITUDE, (-90, 90)),
    Column("longitude", "lon,long,lng", units.LONGITUDE, (-180, 180)),
    Column("elevation", "altitude,elev", units.LENGTH, RANGES["elevation_m"][1:3]),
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


def names_of(rating: Rating) -> list[str]:
    return [name.replace(",", "") for name in (rating.name, rating.trolie_name) if name]


def amps_or_mva(keys: tuple[str, str], synonyms: str = "", mva_synonyms: str = "") -> Column:
    mva = Column(keys[1], mva_synonyms, units.MVA, PLAUSIBLE_MVA)
    return Column(keys[0], synonyms, units.CURRENT, PLAUSIBLE_AMPS, alternatives=(mva,))


def amps_columns(profile: Profile) -> list[Column]:
    columns = []
    for rating, keys in zip(profile.ratings, rating_keys(profile), strict=True):
        names = names_of(rating)
        synonyms = [form for name in names for form in (name, f"amps {name}", f"{name} rating")]
        if rating is profile.ratings[0]:
            synonyms += ["rating", "current", "ampacity", "amperes", "fixed amps"]
        column = amps_or_mva(keys, ",".join(synonyms), ",".join(f"mva {name}" for name in names))
        columns += [column, *column.alternatives]
    return columns


def rating_concerns(profile: Profile) -> list[Concern]:
    # An emergency rating of unknown duration is safe only as the shortest.
    shortest = rating_keys(profile)[[0, *next_longer(profile.ratings)][-1]][0]
    emergency = r"emergency|emerg|lte|ste|dal|load dump|\d+ ?(?:h|hr|hour|min|minute)s?"
    rating = "ratings?|rated|ampacity|limits?|nameplate|continuous|normal|capacity|summer|winter|spring|fall|day|night"
    return [
        Concern("an emergency rating", emergency, numeric=True, key=shortest),
        Concern("a rating", units=(units.CURRENT, units.MVA, units.MW), numeric=True, key="amps"),
        Concern("a rating", holds=lambda column: _has(column, rating) and not _has(column, _NO_RATING), numeric=True),
    ]


def _has(column: Unclaimed, words: str) -> bool:
    return bool(re.search(rf"\b(?:{words})\b", column.words))


def _is_ratio(column: Unclaimed) -> bool:
    return any(re.match(r"\d{3,4} ?[/:] ?[15]\b", str(cell)) for cell in column.sample)


_NO_RATING = "date|year|id|no|number|rev|revision|ref|reference|doc|drawing|source|basis|notes?|remarks?|comments?"
_TEMPERATURES = "mot|temp|temperature|ambient|sag"
CONCERNS = (
    Concern("a temperature limit", _TEMPERATURES, (units.TEMPERATURE,), numeric=True, key="limit_c"),
    Concern("a rating factor", "rf", numeric=True, key="rating_factor"),
    Concern("a de-rating factor", "de ?rat(?:e|ed|ing)|factor", numeric=True, key="derating"),
    Concern("a count of conductors", "bundled?|per phase|subconductors", numeric=True, key="count"),
    Concern("a CT's ratio", holds=lambda column: _has(column, "cts?|ratio|tap") and _is_ratio(column)),
    Concern("a voltage", "kv|voltage", numeric=True, key="kv"),
    Concern("an elevation", "elevation|elev|altitude", numeric=True),
    Concern("a coordinate", "lat|latitude|lon|longitude|gps|coordinates", numeric=True),
    Concern("a time zone", "time zone|timezone|utc offset", key="timezone"),
    Concern("an assumption of this element's own", "wind|emissivity|absorptivity", (units.SPEED,), numeric=True),
)
