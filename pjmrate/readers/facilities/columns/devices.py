"""Lists with a column for each device: "Breaker (A)", "CT LTE (A)", "Jumper"."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog
from pjmrate.readers.cells.columns import Column, Unclaimed, words_of
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.facilities.columns import amps_or_mva, names_of, rating_keys

PREFIX = "device:"
_NAMES_TRIED = 10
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
_OTHER_CURRENTS = re.compile(
    r"\b(?:interrupt\w*|fault|short|momentary|withstand|peak|load|loading|flow|pickup|secondary|duty|margin|emergency|"
    r"emerg|lte|ste|summer|winter|spring|fall|day|night|old|new|future|previous|\d* ?(?:h|hr|hours?|min|minutes?|s))\b"
)
_OF_RATING = "rating|rated|ampacity|limit|nameplate|continuous|thermal"
_UNITS = "a|amps?|amperes|ka|mva|kva|in"
_CONDUCTOR_NAME = re.compile(
    r"\d.*\b(?:acsr|acss|aac|aaac|acar|accr|kcmil|mcm|cu|copper|al|aluminum|6063|6061|6101|ips|sps)\b"
    r"|\w (?:acsr|acss|aac)\b",
    re.IGNORECASE,
)


class Device(NamedTuple):
    name: str
    conductor_key: str
    rating_keys: list[tuple[str, str]]


@dataclass
class Devices:
    """Claims the columns of devices as the table reader meets them, and remembers which device each belongs to."""

    profile: Profile
    catalog: Catalog
    _by_key: dict[str, Device] = field(default_factory=dict)

    def claim(self, column: Unclaimed) -> Column | None:
        position, rest = self._rating_in(column.words)
        words = [word for word in rest.split() if not re.fullmatch(f"{_OF_RATING}|{_UNITS}", word)]
        if not (column.cells and any(re.fullmatch(_DEVICES, word) for word in words)):
            return None
        has_unit = any(unit in units.CURRENT.scales or unit in units.MVA.scales for unit in column.units)
        is_plain = all(re.fullmatch(f"{_DEVICES}|{_QUALIFIERS}", word) for word in words)
        if not (is_plain or has_unit) or _OTHER_CURRENTS.search(rest):
            return None
        device = self._device(words, column.label)
        if self._holds_conductors(column, words):
            claimed = Column(device.conductor_key, vital=True)
        elif len(words) < len(column.words.split()) or any(map(_is_amperes, column.sample)):
            claimed = amps_or_mva(device.rating_keys[position])
        else:
            return None
        self._by_key[claimed.key] = device
        return claimed

    def of(self, table: Table) -> list[Device]:
        found = [self._by_key[one.column.key] for one in table.header.found if one.column.key in self._by_key]
        return list({device.conductor_key: device for device in found}.values())

    def _holds_conductors(self, column: Unclaimed, words: list[str]) -> bool:
        describes_the_rows_own = "conductor" in column.keys and set(words) <= {"conductor", "wire", "size", "type"}
        if describes_the_rows_own or not any(re.fullmatch(_CONDUCTORS, word) for word in words):
            return False
        texts = list(dict.fromkeys(text_of(cell)[:200] for cell in column.sample))
        return any(map(_CONDUCTOR_NAME.search, texts)) or any(map(self.catalog.mentioned_in, texts[:_NAMES_TRIED]))

    def _rating_in(self, words: str) -> tuple[int, str]:
        """The position of the rating that a header names, and its other words."""
        for position, rating in enumerate(self.profile.ratings):
            for name in names_of(rating):
                pattern = r"\b" + " ?".join(map(re.escape, re.findall(r"\d+|[^\W\d_]+", name.casefold()))) + r"\b"
                if re.search(pattern, words):
                    return position, re.sub(pattern, " ", words)
        return 0, words

    def _device(self, words: list[str], label: str) -> Device:
        as_written = {words_of(word): word for word in re.findall(r"[^\W_]+", label)}
        prefix = f"{PREFIX}{' '.join(words)}:"
        name = " ".join(as_written.get(word, word.upper() if len(word) < 3 else word.title()) for word in words)
        return Device(name, f"{prefix}conductor", rating_keys(self.profile, prefix))


def _is_amperes(cell: object) -> bool:
    number, unit = units.CURRENT.split(text_of(cell))
    plain = re.fullmatch(r"\d{1,2},?\d{3}|\d{3}", number) if not unit else len(number + unit) > 3
    return bool(plain) and (unit in units.CURRENT.scales or unit in units.MVA.scales)


def without_units(table: Table) -> list[str]:
    """A bare 1201 under "Breaker" may be its number as well as its amperes."""
    problems = []
    for found in table.header.found:
        if not (found.column.key.startswith(PREFIX) and found.column.kind) or found.unit or found.unit_position:
            continue
        cells = [text_of(cell) for cell in table.cells_of(found) if cell not in table.blanks]
        stated = re.search(rf"\b(?:{_OF_RATING}|{_UNITS}|normal|lte|ste)\b", words_of(found.label))
        if not stated and not all(units.CURRENT.split(cell)[1] for cell in cells):
            problems.append(
                f'{table.sheet.place()}: column "{found.label}" may hold ratings, but states no unit. Head it '
                f'"{found.label} (A)", or leave it out with {table.sheet.ignore_column_cure(found.position)}.'
            )
    return problems
