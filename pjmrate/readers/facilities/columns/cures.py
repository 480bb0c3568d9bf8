"""The options that make a column of a facility list read as what it seems to be."""

import re
from collections.abc import Sequence

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.facilities.columns import rating_keys
from pjmrate.readers.facilities.columns.devices import PREFIX, as_written, naming_words, without_rating
from pjmrate.readers.facilities.columns.durations import USUAL_MINUTES, minutes_in, served_by
from pjmrate.readers.facilities.columns.ratings import prefix_of, rating_of
from pjmrate.readers.facilities.columns.words import COOLER, EMERGENCY, full_header, has
from pjmrate.studies.facilities.order import next_longer


class Cures:
    """Offers each of our columns once, so the lowest figures are to be asked for first."""

    def __init__(self, table: Table, profile: Profile) -> None:
        self._table, self._profile = table, profile
        self._rated = [found for found in table.header.found if rating_of(found, profile) is not None]
        self._taken = {(prefix_of(found), rating_of(found, profile)) for found in self._rated}
        self._has_devices = any(key.startswith(PREFIX) for key in table.keys)

    def header(self, position: int) -> str:
        return full_header(self._table.sheet, self._table.header, position)

    def ignore(self, position: int) -> str:
        label, table = self._label(position), self._table
        alone = label == self._labels().get(position) and not table.reading.names_a_sheet(label)
        return f'--ignore "{label}"' if alone else table.sheet.ignore_column_cure(position)

    def mapping(self, position: int, key: str, device: str) -> str:
        return f'--column "{key}{device and "_of_"}{device}={self._label(position)}"'

    def device_name(self, position: int) -> str:
        header = self.header(position)
        rest = re.sub(
            rf"\b(?:{EMERGENCY}|{COOLER}|day|ratio)\b", " ", without_rating(words_of(header), self._profile)[1]
        )
        return as_written(naming_words(rest), header)

    def spare_name(self, position: int) -> str:
        return self.device_name(position) or self._table.sheet.column_name(position).title()

    def as_rating(self, position: int, stated: Sequence[str]) -> str:
        """How to read a column of ratings, given the units that it states; empty if no rating is left for it."""
        words, device = words_of(self.header(position)), self.device_name(position)
        if has(words, EMERGENCY) or without_rating(words, self._profile)[0]:
            device = device if (f"{PREFIX}{words_of(device)}:", 0) in self._taken else ""
            ratings = self._emergency_ratings(position) if (self._prefix(device), 0) in self._taken else []
        else:
            device, ratings = "" if self._is_the_rows_own(position) else self._free_name(position), [0]
        rating = next((at for at in ratings if (self._prefix(device), at) not in self._taken), None)
        if rating is None:
            return ""
        self._taken.add((self._prefix(device), rating))
        return self.in_its_unit(position, rating, device, stated)

    def _is_the_rows_own(self, position: int) -> bool:
        """Whether it is the one rating of the elements that it is filled in for."""
        table = self._table
        if ("", 0) in self._taken or "element" not in table.keys or self._has_devices:
            return False
        others = [found.position for found in table.header.found if found.column.key in ("conductor", "table")]
        rows = (table.sheet.rows[index] for index in table.body.data)
        return not any(
            row[position] not in table.blanks and row[at] not in table.blanks for row in rows for at in others
        )

    def in_its_unit(self, position: int, rating: int, device: str, stated: Sequence[str] = ()) -> str:
        amps, mva = (self.mapping(position, key, device) for key in rating_keys(self._profile)[rating])
        if any(unit in units.MVA.scales for unit in stated):
            return mva
        others_in_amps = self._rated and all(found.read_as.kind is units.CURRENT for found in self._rated)
        if others_in_amps or any(unit in units.CURRENT.scales for unit in stated):
            return amps
        return f"{amps} if it holds amperes, or {mva} if MVA"

    def _emergency_ratings(self, position: int) -> list[int]:
        """One of unknown duration is safe only as the shortest."""
        header = self.header(position)
        usual = [minutes for name, minutes in USUAL_MINUTES.items() if has(words_of(header), name)]
        if stated := minutes_in(header):
            return served_by(min(stated), self._profile)
        if named := without_rating(words_of(header), self._profile)[0]:
            return [named]
        return served_by(min(usual), self._profile) if usual else [*next_longer(self._profile.ratings)][-1:]

    def _prefix(self, device: str) -> str:
        return device and f"{PREFIX}{words_of(device)}:"

    def _free_name(self, position: int) -> str:
        name = self.spare_name(position)
        return f"{name} {self._table.sheet.letters(position)}" if (self._prefix(name), 0) in self._taken else name

    def _labels(self) -> dict[int, str]:
        header = self._table.header
        return header.ignored | {found.position: found.label for found in header.found}

    def _label(self, position: int) -> str:
        """What names this column alone: its label, that with its group's, or its letter."""
        sheet, header, labels = self._table.sheet, self._table.header, self._labels()
        label, group = labels.get(position, ""), str(sheet.rows[header.label_rows[0]][position])
        alike = [at for at, other in labels.items() if units.compact(other) == units.compact(label)]
        if len(alike) > 1:
            groups = [str(sheet.rows[header.label_rows[0]][at]) for at in alike]
            label = f"{group} {label}" if group not in ("", label) and groups.count(group) == 1 else ""
        return label if units.compact(label) and '"' not in label else sheet.column_name(position)
