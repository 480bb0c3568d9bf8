"""The accounts of a run's files, and its record, as parts of a document."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pjmrate.assumptions.account import Account, Entry
from pjmrate.assumptions.records.record import Record
from pjmrate.reports.render.document import Block, Column, Heading, Table, Text

MOST_LISTED = 40  # of catalog rows, and of files; the record itself holds all
_LEFT_FILL = "#fff2cc"


def _in_brief(entries: Sequence[Entry]) -> str:
    return "; ".join(f"{entry.place}: {entry.remark.rstrip('.')}" for entry in entries)


def left_in_brief(account: Account) -> str:
    left = [entry for entry in account.entries if not entry.used]
    return f"{account.file}, not used: {_in_brief(left)}." if left else ""


def account_in_brief(account: Account) -> Text:
    used, left = ([entry for entry in account.entries if entry.used is wanted] for wanted in (True, False))
    rest = f"Not used: {_in_brief(left)}." if left else "Nothing was left."
    return Text(f"{account.file} was read as {account.kind}. Used: {_in_brief(used) or 'nothing'}. {rest}", "note")


def account_table(account: Account) -> Table:
    rows = [(entry.place, "used" if entry.used else "left", entry.remark) for entry in account.entries]
    fills = {(index, 1): _LEFT_FILL for index, entry in enumerate(account.entries) if not entry.used}
    columns = [Column("Place"), Column("Taken"), Column("As what, or why not")]
    return Table(f"{account.file}, read as {account.kind}", columns, rows, fills)


def accounts_section(accounts: Sequence[Account]) -> list[Block]:
    """Past the first files, only what was left is shown."""
    tables: list[Block] = [account_table(account) for account in accounts[:MOST_LISTED] if account.entries]
    rest = [Text(left, "note") for account in accounts[MOST_LISTED:] if (left := left_in_brief(account))]
    return [Heading("Input files"), *tables, *rest] if tables else []


def first_rows_table(account: Account) -> Table:
    keys = list(dict.fromkeys(key for row in account.first_rows for key in row))
    rows = [[row.get(key, "") for key in keys] for row in account.first_rows]
    return Table("The first rows, as understood", [Column(key) for key in keys], rows)


def record_section(record: Record) -> list[Block]:
    content = record.content
    rows = [("Run", "Version", content["version"]), ("Run", "Command", content["command"])]
    rows.append(("Run", "Digest", record.digest))
    rows += [("Input", name, _shown(value)) for name, value in content["inputs"].items() if value is not False]
    rows += _first("File", [(file["name"], f"SHA-256 {file['sha256'][:16]}") for file in content["files"]])
    rows += [("Option", name, _shown(content["settings"][name])) for name in content["options"]]
    rows += [("Profile", key, _shown(value)) for key, value in _flattened(tomllib.loads(content["profile"]))]
    rows += [("Profile", "not used by this run", part) for part in content["unused_profile_parts"]]
    rows += _first("Conductor", [(str(number), _shown(row)) for number, row in enumerate(content["catalog_rows"], 1)])
    how = (
        "This file carries its whole record: `pjmrate reproduce FILE` repeats the run and says whether anything "
        "differs. Of the profile, only what differs from pjm is listed."
    )
    return [Heading("Record"), Text(how, "note"), Table("", [Column("Part"), Column("Item"), Column("Value")], rows)]


def _first(part: str, items: Sequence[tuple[str, str]]) -> list[tuple[str, str, str]]:
    more = [(part, "", f"and {len(items) - MOST_LISTED} more")] if len(items) > MOST_LISTED else []
    return [*((part, *item) for item in items[:MOST_LISTED]), *more]


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for item in value:
                yield f"{key}: {item['name']}", {name: part for name, part in item.items() if name != "name"}
        else:
            yield f"{prefix}{key}", value


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        if value.get("$type") in ("file", "Conductor"):
            return str(value["name"])
        return "; ".join(f"{key} = {_shown(item)}" for key, item in value.items() if key != "$type")
    if isinstance(value, list | tuple):
        more = [f"and {len(value) - MOST_LISTED} more"] if len(value) > MOST_LISTED else []
        return "; ".join([*map(_shown, value[:MOST_LISTED]), *more])
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.8g}" if isinstance(value, float) else str(value)


def inspection_blocks(accounts: Sequence[Account]) -> list[Block]:
    blocks: list[Block] = []
    for account in accounts:
        blocks += [account_table(account)] if account.entries else []
        blocks += [first_rows_table(account)] if account.first_rows else []
    return blocks
