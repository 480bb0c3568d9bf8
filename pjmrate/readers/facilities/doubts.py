"""What a facility list leaves in doubt stops the run, except in the plainest lists, which may well be right."""

from collections.abc import Sequence

from pjmrate.errors import by_cause, refuse_all, warn
from pjmrate.readers.cells.table import Table
from pjmrate.readers.facilities.columns.words import full_header

_PLAIN_KEYS = frozenset(
    {"facility", "element", "conductor", "table", "count", "derating", "application", "kv", "owner", "source"}
    | {"latitude", "longitude", "elevation", "station", "timezone"}
)


class Doubts:
    def __init__(self, tables: Sequence[Table]) -> None:
        self.has_one_table = len(tables) == 1
        # One table, a row for each element, amperes and no classes: such lists have always been read.
        self.is_plain = self.has_one_table and all(key in _PLAIN_KEYS or key[:4] == "amps" for key in tables[0].keys)
        self._problems: list[str] = []
        self._warnings: list[str] = []

    def add(self, message: str, stops: bool = False) -> None:
        (self._problems if stops else self._warnings).append(message)

    def of_column(self, table: Table, position: int, cause: str, cure: str, stops: bool, is_read: bool = False) -> None:
        header, place = full_header(table.sheet, table.header, position), table.column_place(position)
        column = f'column "{header}"' if header else table.sheet.column_name(position)
        unread = "" if is_read or stops else "is not read, but "
        self.add(f"{table.sheet.place()}: {column} {unread}{cause}. {cure}", stops)
        table.note(("doubt" if is_read else "column", position), place, is_read, cause, place)

    def of_rows(self, table: Table, indices: Sequence[int], cause: str, cure: str, stops: bool = False) -> None:
        """For rows that are read all the same."""
        where = table.sheet.list_rows(indices)
        self.add(f"{table.sheet.place()}, {where}: {cause}. {cure}", stops)
        table.note(("doubt", cause), where, True, cause, cause)

    def settle(self) -> None:
        refuse_all(self._problems)
        for warning in by_cause(self._warnings):
            warn(warning)
        self._warnings.clear()
