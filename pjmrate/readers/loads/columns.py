"""The columns of a load, and those that may not go unread beside them."""

import re
from dataclasses import replace

from pjmrate import units
from pjmrate.readers.cells.columns import Column, Concern, TableKind, Unclaimed
from pjmrate.readers.cells.times.columns import NEEDS_TIME, TIME_COLUMNS
from pjmrate.readers.cells.times.zones import spaced
from pjmrate.readers.series.readings import claim_time_or_quality
from pjmrate.readers.series.settings import SERIES_SETTINGS

WHAT = "a load table"
OF_EACH_HOUR = "Hourly load"  # our header for readings that stood in a column for each hour
OTHER_CURRENT = "current:"  # the start of the key of a column of currents that has none of our names
PHASE = re.compile(r"(?:^|[\s.:/-])(?:ph(?:ase)?|[ilø])? ?([abc123n]|neutral)(?:ph|ø|-n)?(?=$|[\s.:/-])")
_AMPERES = (-1e5, 1e5)
_POWER = (-2e4, 2e4)
_NO_LOAD = re.compile(
    r"\b(rating|limit|ampacity|capacity|neutral|ground|residual|n|min|minimum|loss|losses|"
    r"thd|tdd|harmonics?|distortion|unbalance|imbalance|angle)\b"
)
_OF_THREE_PHASES = re.compile(r"\b3 ?(ph|phase|ø|φ)\b(?! [abc123]\b)")
_OTHER_COLORS = ("r", "y", "w", "red", "yellow", "white")  # beside B for blue
_PHASE_WORDS = re.compile(r"\b(amps?|amperes|current|phase|ph|load|rms|line)\b|[øφ∅]")
_POWER_WORDS = re.compile(r"\b([km](w|va|vars?)|power|real|reactive|apparent|active|p|q)\b")
_DIRECTIONS = {
    "in": re.compile(r"\b(rec|received|in(?! [km](w|va))|import(ed)?|reverse|rev|lead(ing)?)\b"),
    "out": re.compile(r"\b(del|delivered|out|export(ed)?|forward|fwd|lag(ging)?)\b"),
}

MVA_COLUMN = Column("mva", "apparent power", units.MVA, _POWER)
MW_COLUMN = Column("mw", "real power,active power", units.MW, _POWER)
MVAR_COLUMN = Column("mvar", "mvars,mx,mvr,reactive power", units.MVAR, _POWER)
KV_COLUMN = Column("kv", "voltage,bus voltage,line voltage", units.KILOVOLTS, (0, 1300))
POWER_FACTOR_COLUMN = Column("power_factor", "pf,cos phi,cos φ", units.FRACTION, (-1, 1))
SCALE_COLUMN = Column("scale_by", raw=True)
POWERS = (MVA_COLUMN, MW_COLUMN, MVAR_COLUMN)


def _phase(letter: str, number: int) -> Column:
    names = [
        f"{stem} {phase}"
        for stem in ("amps", "current", "phase", "i", "load")
        for phase in (letter, number, f"l{number}")
    ]
    return Column(
        f"amps_{letter}", ",".join([*names, f"l{number}", f"phase {letter} amps", letter]), units.CURRENT, _AMPERES
    )


PHASES = {letter: _phase(letter, number) for number, letter in enumerate("abc", 1)}
CURRENTS = (
    *PHASES.values(),
    Column("amps", f"current,load,amperes,i,{OF_EACH_HOUR}", units.CURRENT, _AMPERES, alternatives=POWERS),
)
OF_POWER = (*POWERS, KV_COLUMN, POWER_FACTOR_COLUMN)
_COLUMNS = (*TIME_COLUMNS, *CURRENTS, *OF_POWER, Column("phase", "ph"), SCALE_COLUMN)
LOAD_COLUMNS = (*_COLUMNS, *SERIES_SETTINGS)


def phase_named(label: str) -> str:
    """The letter in such as `A phase current (A)`, `AØ Amps` or `MW B`; "" if the label says anything more."""
    words = re.sub(r"\s*[(\[].*", "", spaced(label)).casefold()
    if "line" in words.split() and _POWER_WORDS.search(words):
        return ""  # Line A may be a circuit, whose power is that of three phases.
    rest = _POWER_WORDS.sub("", _PHASE_WORDS.sub(" ", words)).strip(" -")
    return rest if rest in PHASES else ""


def _power_in(unclaimed: Unclaimed) -> Column | None:
    stated = {*unclaimed.units, *("mvar" for _ in re.findall(r"\b(mx|mvr)$", unclaimed.words))}
    return next((column for column in POWERS if stated & column.by_unit.keys()), None)


def _claim(unclaimed: Unclaimed) -> Column | None:
    """Power of one phase, or in one direction, gets a key such as `mw:a` or `mw:out`."""
    if column := claim_time_or_quality(unclaimed):
        return column
    phase, power = phase_named(unclaimed.label), _power_in(unclaimed)
    if phase and not (power or _POWER_WORDS.search(unclaimed.words)) and PHASES[phase].key not in unclaimed.keys:
        return PHASES[phase]
    if not unclaimed.numeric or _NO_LOAD.search(unclaimed.words):
        return None
    if not power:
        is_a_color = "".join(_PHASE_WORDS.sub(" ", unclaimed.words).split()) in _OTHER_COLORS
        if is_a_color and "amps_b" in unclaimed.keys and not {"amps_a", "amps_c"} <= set(unclaimed.keys):
            return Column(f"{OTHER_CURRENT}{unclaimed.position}", raw=True)
        if {"pct", "percent"} & set(unclaimed.units) and "amps" in unclaimed.keys:
            return None
        is_current = Concern("", words="amps|amperes|current", units=(units.CURRENT,)).fits(unclaimed)
        is_weather = re.search(r"\b(temp|temperature|ambient|wind)\b", unclaimed.words)
        return Column(f"{OTHER_CURRENT}{unclaimed.position}", raw=True) if is_current and not is_weather else None
    ways = [way for way, pattern in _DIRECTIONS.items() if pattern.search(unclaimed.words)]
    if part := phase or "".join(ways[:1]):
        return replace(power, key=f"{power.key}:{part}", synonyms="")
    words = _OF_THREE_PHASES.sub("", unclaimed.words.replace(" in ", " "))
    return None if power.key in unclaimed.keys or PHASE.search(words) else power


def _unread_power(column: Column, words: str) -> Concern:
    """Beside amperes, power adds nothing; a rating or a loss is no load."""

    def holds(unclaimed: Unclaimed) -> bool:
        by_current = any(phase.key in unclaimed.keys for phase in PHASES.values()) or (
            "amps" in unclaimed.keys and not any(power.key in unclaimed.keys for power in POWERS)
        )
        if by_current or _NO_LOAD.search(unclaimed.words):
            return False
        return Concern("", words=words, units=[column.kind or units.NUMBER]).fits(unclaimed)

    return Concern(f"the three phases' total in {units.spelled(column.key)}", holds=holds, numeric=True, key=column.key)


LOAD = TableKind(
    WHAT,
    _COLUMNS,
    (NEEDS_TIME, f"amps|mw|mva|amps_*|mw*|mva*|{OTHER_CURRENT}*"),
    concerns=(
        _unread_power(MVAR_COLUMN, "mvars?|mx|mvr?|vars?|q|reactive"),
        _unread_power(MW_COLUMN, "mw"),
        _unread_power(MVA_COLUMN, "mva"),
    ),
    claim=_claim,
    one_value_serves=False,
)
