"""A table of readings in anyone's layout, read a column at a time."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pjmrate.errors import InputError, located, refuse_all
from pjmrate.readers.cells.columns import Column, Unclaimed, words_of
from pjmrate.readers.cells.headers import Found, Header
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.cells.times.choice import note_column
from pjmrate.readers.cells.times.columns import OFFSET_LABEL, sample_of, time_column
from pjmrate.readers.cells.times.moments import DAY
from pjmrate.readers.cells.times.statements import warn_of_other_zone
from pjmrate.readers.cells.times.table import Timing, in_utc_by_group, table_times
from pjmrate.readers.cells.values import agree
from pjmrate.readers.series.collapse import refuse_collapsed
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.series.mixtures import refuse_interleaved, refuse_twelve_hours
from pjmrate.readers.series.numbers import read_quantities
from pjmrate.readers.series.quality import QUALITY, are_truths, flags_by_column, quality_column
from pjmrate.readers.series.settings import TAG
from pjmrate.units import Array, Indices, compact
from pjmrate.weather.clock import optional_zone

Respell = Callable[[Found, list[Cell]], list[Cell]]


def claim_time_or_quality(unclaimed: Unclaimed) -> Column | None:
    return time_column(unclaimed) or quality_column(unclaimed)


def _check_shape(table: Table, width: int) -> None:
    """Only rows that begin with # or reach past the header are in doubt."""
    grid, indices = table.sheet.rows, table.data_indices()
    longer = [index for index in indices if any(grid[index][width:])] if width < len(grid[0]) else []
    rows = [Row(index, {}, []) for index in sorted({*longer, *table.body.hashed})]
    table.check_shape(rows)
    refuse_all([problem for row in rows for problem in table.problems(row)])


def _with_valid_as_a_flag(table: Table) -> Header:
    """ "Valid" heads the times in some files, and yes or no in others, where it gave way to the times."""
    header = table.header
    displaced = {at: header.ignored[at] for at, reason in header.reasons.items() if reason.endswith("is read as time")}
    found = {one.position: one for one in header.found}
    for at, label in (displaced | {at: one.label for at, one in found.items()}).items():
        if compact(label) == "valid":
            cells = table.cells_of(flag := Found(Column(f"{QUALITY}{at}", raw=True), at, "", label))
            if are_truths(cells) or not any(re.search(r"\d", text_of(cell)) for cell in sample_of(cells)):
                found[at] = flag
    return replace(header, found=[found[at] for at in sorted(found)])


def unread_positions(table: Table) -> list[int]:
    taken = {at for found in table.header.found for at in (found.position, found.unit_position)}
    return [at for at in range(len(table.sheet.rows[0])) if at not in taken and at not in table.header.reasons]


def _keep_rows_of_tag(table: Table) -> None:
    """Leaves out the rows of other series than the one that --set "tag=..." names."""
    name = next((name for name in table.reading.values if compact(name) == TAG.key), None)
    if name is None:
        return
    tag, grid = table.reading.values[name].strip(), table.sheet.rows
    phases = [found.position for found in table.header.found if found.column.key == "phase"]
    for position in (*unread_positions(table), *phases):
        if kept := [index for index in table.body.data if text_of(grid[index][position]).casefold() == tag.casefold()]:
            if others := set(table.body.data).difference(kept):
                table.note("tag", table.sheet.list_rows(others), False, f'of another tag than "{tag}"')
            table.body.data = kept
            table.reading.take("set", name)
            table.note("data", table.sheet.list_rows(kept), True, f'{len(kept):,} rows of "{tag}"', table.sheet.name)
            table.note(("column", position), table.column_place(position), True, "tells the series apart")
            return


class Readings:
    def __init__(self, table: Table) -> None:
        table.header = _with_valid_as_a_flag(table)
        labels = table.header.ignored | {found.position: found.label for found in table.header.found}
        _check_shape(table, max(labels) + 1)
        _keep_rows_of_tag(table)
        width = range(len(table.sheet.rows[0]))
        self.table = table
        self.fields = Fields(
            table.sheet, [labels.get(at, "") for at in width], table.body.data, table.account, table.reading
        )

    def found(self, *keys: str) -> list[Found]:
        """A key that ends in a colon stands for all that start so."""
        prefixes = tuple(key for key in keys if key.endswith(":"))
        return [f for f in self.table.header.found if f.column.key in keys or f.column.key.startswith(prefixes)]

    def note(self, found: Found, used: bool, remark: str) -> None:
        note_column(self.table, found, used, remark)

    def quantities(self, columns: Sequence[Found], respell: Respell | None = None) -> dict[str, Array]:
        """In SI by key, with NaN for readings that are missing or flagged. Two columns of one key must agree."""
        qualities = self.found(QUALITY)
        bad = flags_by_column(self.fields, [f.position for f in qualities], [f.position for f in columns])
        for found in qualities:
            self.note(found, True, "quality flags; a reading that is not good is missing")
        values: dict[str, Array] = {}
        for found in columns:
            cells = self.table.cells_of(found)
            read = read_quantities(self.fields, found, respell(found, cells) if respell else cells, bad[found.position])
            for key, numbers in (read or {found.read_as.key: np.full(len(cells), math.nan)}).items():
                values[key] = self._merged(found, values[key], numbers) if key in values else numbers
        return values

    def _merged(self, found: Found, earlier: Array, later: Array) -> Array:
        both = np.flatnonzero(~np.isnan(earlier + later) & (earlier != later)).tolist()
        if clashing := [row for row in both if not agree(found.column, earlier[row], later[row])]:
            raise InputError(
                f"{self.fields.place(clashing)}: {found.label} disagrees with the other {found.read_as.key} column. "
                f"Correct one, or add {self.table.sheet.ignore_column_cure(found.position)}."
            )
        return np.where(np.isnan(earlier), later, earlier)

    def given(self, key: str) -> Cell | None:
        """What --set gives a column that the table lacks."""
        for one in self.table.set_values:
            if one.key == key:
                self.table.reading.take("set", one.name)
                self.table.note(("set", one.name), "", True, f'{key} in every row, from --set "{one.name}={one.text}"')
                return one.value
        return None

    def names(self, key: str) -> list[Cell] | None:
        """Of each row's station or phase."""
        if not (found := self.found(key)):
            return None
        cells = self.table.cells_of(found[0])
        if "" in cells and any(cells):
            rows = [row for row, cell in enumerate(cells) if cell == ""]
            raise InputError(f"{self.fields.place(rows)}: the {key} is missing.")
        return cells if any(cells) else None

    def times(self, groups: Sequence[Indices], values: Sequence[Array], group_key: str) -> Timing:
        timing, unread = table_times(self.table, groups), unread_positions(self.table)
        refuse_collapsed(self.fields, timing.wall, groups, values, [*unread, *timing.unread], group_key)
        refuse_twelve_hours(self.fields, timing.wall, groups)
        refuse_interleaved(self.fields, timing.time, groups, values, unread, group_key)
        if not (timing.wall.astype("int64") % DAY).any():
            self._refuse_unread_clock(unread)
        if not timing.zone:
            self._refuse_unread_offset(unread)
        return timing

    def in_zone_asked_for(self, timing: Timing, groups: Sequence[Indices], origin: str) -> Timing:
        """For a download that may well be in UTC, and does not say."""
        place, found = self.table.sheet.place(), self.found("time", "date", "time:", "day")[0]
        if not (zone := optional_zone(self.table.reading.timezone)):
            raise InputError(
                f"{place}: this is {origin}, which does not say its zone. For UTC, add "
                f'--column "time_utc={found.label}"; for local time, a zone, like --set "timezone=America/New_York".'
            )
        warn_of_other_zone(self.table, zone, "UTC")
        self.note(found, True, f"time, in {zone}, as --timezone says")
        with located(place):
            return timing._replace(time=in_utc_by_group(timing.time, zone, groups), zone=zone)

    def _refuse_unread_offset(self, unread: Sequence[int]) -> None:
        """Next to the times, it is less likely a sensor's."""
        clocks = [found.position for found in self.found("time", "time:", "hour")]
        for position in unread:
            if position - 1 in clocks and OFFSET_LABEL.fullmatch(words_of(self.fields.labels[position])):
                is_zero = set(map(text_of, self.fields.cells(position))) == {"0"}
                zone = '"timezone=UTC"' if is_zero else "timezone=ZONE"
                raise InputError(
                    f"{self.table.sheet.place()}: {self.fields.name(position)} is not read, but may be the time zone. "
                    f"Give the zone with --set {zone}, or add {self.table.sheet.ignore_column_cure(position)}."
                )

    def _refuse_unread_clock(self, unread: Sequence[int]) -> None:
        for position in unread:
            sample, label = sample_of(self.fields.cells(position)), self.fields.labels[position]
            of_an_event = re.search(r"sunrise|sunset|max|min|peak", label, re.IGNORECASE)
            if sample and not of_an_event and all(re.match(r"\d\d?:\d\d", text_of(cell)) for cell in sample):
                name = label or self.table.sheet.column_name(position)
                raise InputError(
                    f"{self.table.sheet.place()}: the dates have no time of day, and {self.fields.name(position)} was "
                    f'not read. Add --column "hour={name}", or {self.table.sheet.ignore_column_cure(position)}.'
                )
