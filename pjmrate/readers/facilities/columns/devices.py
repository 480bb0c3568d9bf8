"""Lists with a column for each device: "Breaker (A)", "CT LTE (A)", "Jumper"."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column, Unclaimed, words_of
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.facilities.columns import KV, amps_columns, amps_or_mva, rating_keys
from pjmrate.readers.facilities.columns.durations import names_of
from pjmrate.readers.facilities.columns.ratings import header_of, prefix_of, put
from pjmrate.readers.facilities.columns.words import (
    COOLER,
    DURATION,
    EMERGENCY,
    NO_RATING,
    OF_RATING,
    UNITS,
    has,
    holds_conductors,
    is_amperes,
    primary_amps,
)
from pjmrate.readers.facilities.voltage_words import is_lower, side_in, voltages_in

PREFIX = "device:"
SIDE_KV = "side:"
_CONDUCTORS = "bus|buswork|jumpers?|risers?|leads?|drops?|conductors?|wires?|span"
_DEVICES = (
    "breakers?|bkr|cb|switch(?:es)?|switchers?|disconnects?|disc|cts?|traps?|wavetraps?|relays?|relaying|"
    f"transformers?|xfmr|reactors?|bushings?|meters?|metering|cables?|regulators?|fuses?|reclosers?|"
    f"gis|mod|lbs|[gov]cb|switchgear|potheads?|devices?|{_CONDUCTORS}"
)
# With any other word, only a unit in the header shows that a column holds ratings.
_QUALIFIERS = (
    r"\d{1,2}|circuit|wave|line|side|main|current|series|strain|rigid|high|low|hv|lv|from|to|end|local|remote|"
    "loadability|terminal|tie|air|break|power|overhead|underground|size|type"
)
# These make it something else than a continuous rating, and it is then the user's to judge.
_OTHER_CURRENTS = rf"{NO_RATING}|{EMERGENCY}|{COOLER}|short|secondary|day|new|\d* ?(?:h|hr|hours?|min|minutes?|s)"
_MOST_CONTINUOUS_KA = 6.3
_NOT_IN_AMPS = rf"\d+|{_CONDUCTORS}|cables?|transformers?|xfmr|reactors?|regulators?"  # kcmil or kVA, perhaps
_STANDARD_AMPS = frozenset(map(str, (400, 600, 630, 800, 1200, 1250, 1600, 2000, 2500, 3000, 3150, 4000, 5000)))


class Device(NamedTuple):
    name: str
    keys: dict[str, str]  # ours, by those of its columns
    side: str = ""  # of a transformer
    kv: float | None = None  # that its header states

    def stated_in(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """A row's values for this device, as if it had a row of its own."""
        stated = {ours: values[theirs] for theirs, ours in self.keys.items() if theirs in values}
        if ratio := stated.pop("ratio", None):
            if (amps := primary_amps(ratio)) is None:
                raise InputError(f'{self.name}: "{ratio}" is not one ratio. Write the tap in use, like 800:5.')
            stated["amps"] = min(amps, stated.get("amps", amps))
        return stated and stated | {"kv": self._voltage(values, stated)}

    def _voltage(self, values: Mapping[str, Any], stated: Mapping[str, Any]) -> float:
        """A higher voltage in a header may be the class of the equipment, so it never raises the row's."""
        if (of_side := values.get(f"{SIDE_KV}{self.side}")) is not None:
            units.within("kv", of_side, *KV.plausible)
            return float(of_side)
        if self.kv is not None:
            return self.kv if is_lower(self.kv, values["kv"]) else float(values["kv"])
        if self.side in ("low", "tertiary") and not all(key.startswith("mva") for key in stated):
            column = "LV kV" if self.side == "low" else "Tertiary kV"
            raise InputError(f'{self.name} has no voltage of its own. State it in a column "{column}".')
        return float(values["kv"])


def mapped_columns(names: Iterable[str], profile: Profile) -> list[Column]:
    """The devices' columns that --column or --set names: `amps_of_MOD`, `conductor_of_Tap`, `ratio_of_CT`."""
    columns = []
    for name in (name.rpartition("!")[2] for name in names):
        ours, _, device = name.partition("_of_")
        prefix = f"{PREFIX}{words_of(device)}:"
        known = [Column(f"{prefix}conductor", vital=True), Column(f"{prefix}ratio", vital=True)]
        for keys in rating_keys(profile, prefix):
            amps = replace(amps_or_mva(keys), unit="a")
            known += [amps, replace(amps.alternatives[0], unit="mva")]
        fitting = [one for one in known if units.compact(one.key.removeprefix(prefix)) == units.compact(ours)]
        columns += [replace(one, synonyms=units.compact(name)) for one in fitting if words_of(device)]
    return columns


def without_rating(words: str, profile: Profile) -> tuple[int, str]:
    """The position of the rating that a header names, and its other words."""
    for position, rating in enumerate(profile.ratings):
        for name in names_of(rating, profile):
            pattern = r"\b" + " ?".join(map(re.escape, re.findall(r"\d+|[^\W\d_]+", name.casefold()))) + r"\b"
            if re.search(pattern, words):
                rest = re.sub(pattern, " ", words)
                return position, re.sub(rf"\b{DURATION}\b", " ", rest) if position else rest
    return 0, words


def naming_words(words: str) -> list[str]:
    """Those of a header that name a device."""
    return [word for word in words.split() if not re.fullmatch(f"{OF_RATING}|{UNITS}|summer", word)]


def as_written(words: Iterable[str], header: str) -> str:
    written = {words_of(word): word for word in re.findall(r"[^\W_]+", header)}
    return " ".join(written.get(word, word.upper() if len(word) < 3 else word.title()) for word in words)


def is_interrupting(column: Unclaimed) -> bool:
    """Tens of kiloamperes are what a breaker interrupts."""
    if "ka" not in column.units or has(column.words, "continuous"):
        return False
    numbers = [units.plain_number(units.CURRENT.split(text_of(cell))[0]) or 0 for cell in column.sample]
    return max(numbers, default=0) > _MOST_CONTINUOUS_KA


@dataclass
class Devices:
    """Claims the columns that are plainly of devices, as the table reader meets them."""

    profile: Profile
    catalog: Catalog
    mapped: Iterable[str] = ()  # the names in --column and --set
    _names: dict[str, str] = field(default_factory=dict)  # by prefix

    def claim(self, column: Unclaimed) -> Column | None:
        if not column.cells or is_interrupting(column):
            return None
        position, rest = without_rating(column.words, self.profile)
        words = naming_words(rest)
        if not words:
            return self._of_summer(column, position)
        if not any(re.fullmatch(_DEVICES, word) for word in words):
            return _voltage_of_a_side(column)
        has_unit = any(unit in units.CURRENT.scales or unit in units.MVA.scales for unit in column.units)
        is_plain = all(re.fullmatch(f"{_DEVICES}|{_QUALIFIERS}", word) for word in words)
        if not (is_plain or has_unit) or has(rest, _OTHER_CURRENTS):
            return None
        prefix = f"{PREFIX}{' '.join(words)}:"
        self._names.setdefault(prefix, as_written(words, column.label))
        if not has_unit and describes_the_rows_conductor(column):
            return None
        if any(re.fullmatch(_CONDUCTORS, word) for word in words) and holds_conductors(column, self.catalog):
            return Column(f"{prefix}conductor", vital=True)
        if len(words) < len(column.words.split()) or any(map(is_amperes, column.sample)):
            return amps_or_mva(rating_keys(self.profile, prefix)[position])
        return None

    def _of_summer(self, column: Unclaimed, position: int) -> Column | None:
        """A fixed rating holds all year, so it is summer's. A class wants the nameplate instead."""
        keys = rating_keys(self.profile)[position]
        if not (has(column.words, "summer") and column.numeric) or {"rated_as", *keys} & set(column.keys):
            return None
        return next(known for known in amps_columns(self.profile) if known.key == keys[0])

    def of(self, table: Table) -> list[Device]:
        self._part_namesakes(table)
        headers: dict[str, list[str]] = {}
        for found in table.header.found:
            headers.setdefault(prefix_of(found), []).append(header_of(table, found))
        for given in table.set_values:
            headers.setdefault("".join(given.key.rpartition(":")[:2]), [])
        return [self._device(prefix, " ".join(own)) for prefix, own in headers.items() if prefix.startswith(PREFIX)]

    def _part_namesakes(self, table: Table) -> None:
        """Two columns headed "Switch (A)" are two switches."""
        seen = Counter[str]()
        for found in table.header.found:
            seen[key := found.read_as.key] += 1
            if key.startswith(PREFIX) and seen[key] > 1:
                prefix = f"{prefix_of(found)[:-1]} ({seen[key]}):"
                self._names[prefix] = f"{self._name(prefix_of(found))} ({seen[key]})"
                put(table, found._replace(column=_renamed(found.column, prefix)))

    def _name(self, prefix: str) -> str:
        typed = (name.partition("_of_")[2].strip() for name in self.mapped)
        return self._names.get(prefix) or next(name for name in typed if f"{PREFIX}{words_of(name)}:" == prefix)

    def _device(self, prefix: str, headers: str) -> Device:
        ours = ["conductor", "ratio", *(key for keys in rating_keys(self.profile) for key in keys)]
        name, keys = self._name(prefix), {f"{prefix}{key}": key for key in ours}
        return Device(name, keys, side_in(f"{name} {headers}"), min(voltages_in(headers), default=None))


def describes_the_rows_conductor(column: Unclaimed) -> bool:
    return "conductor" in column.keys and set(column.words.split()) <= {"conductor", "wire", "size", "type"}


def _renamed(column: Column, prefix: str) -> Column:
    alternatives = tuple(_renamed(one, prefix) for one in column.alternatives)
    return replace(column, key=prefix + column.key.rpartition(":")[2], alternatives=alternatives)


def _voltage_of_a_side(column: Unclaimed) -> Column | None:
    """Such as "LV kV", where the row itself is no element."""
    sides = "hv|lv|high|low|primary|secondary|tertiary|side|nominal|kv|voltage"
    is_voltage = has(column.words, "kv|voltage") and all(re.fullmatch(sides, word) for word in column.words.split())
    side = side_in(re.sub(r"\b(high|low|primary|secondary)\b", r"\1 side", column.words))
    if not (is_voltage and side and column.numeric) or {"conductor", "table", "amps", "mva"} & set(column.keys):
        return None
    return KV if side == "high" and "kv" not in column.keys else replace(KV, key=f"{SIDE_KV}{side}", synonyms="")


def lacks_a_unit(table: Table, found: Found) -> bool:
    """A bare 1201 under "Breaker" may be its number as well as its amperes."""
    if not (found.column.key.startswith(PREFIX) and found.column.kind and found.is_bare) or found.mapped:
        return False
    cells = [text_of(cell) for cell in table.cells_of(found) if cell not in table.blanks]
    stated = has(words_of(found.label), f"{OF_RATING}|{UNITS}|normal|lte|ste")
    if stated or all(units.CURRENT.split(cell)[1] for cell in cells):
        return False
    beside_amperes = any(one.unit in ("a", "amps", "amperes") for one in table.header.found)
    return not (beside_amperes and _STANDARD_AMPS.issuperset(cells) and not has(words_of(found.label), _NOT_IN_AMPS))
