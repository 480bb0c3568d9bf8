"""Sections that many documents share: assumptions, cautions and the record."""

import json
from collections.abc import Iterable, Sequence

from pjmrate.assumptions.basis import DISCLAIMER, assumptions, cautions, settings_in_use
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.settings import INFERRED, USER
from pjmrate.assumptions.study import Study
from pjmrate.reports.render.document import Block, Column, Heading, Table, Text, Value

AMBIENT_COLUMNS = (Column("°F", None, "Ambient"), Column("°C", None, "Ambient"))
BASIS_FILLS = {INFERRED: "#fff2cc", USER: "#ddebf7"}
PASS_FILL, FAIL_FILL = "#d9ead3", "#f8cbc4"
MOST_ROWS_RECORDED = 40
OWN_SETTINGS = ("emissivity", "absorptivity", "application", "still_air_floor")  # they differ between conductors


def ambient_cells(fahrenheit: float, celsius: float) -> list[float]:
    return [round(float(fahrenheit), 1), round(float(celsius), 1)]


def caution_texts(studies: Iterable[Study]) -> list[Text]:
    return [Text(note, "caution") for note in dict.fromkeys(note for study in studies for note in cautions(study))]


def settings_line(study: Study, without: Iterable[str] = ()) -> Text:
    """The assumptions in brief, for the terminal."""
    listed = [
        f"{setting.key.replace('_', ' ')} {setting.show(value)}{'*' if basis == INFERRED else ''}"
        for setting, value, basis in settings_in_use(study)
        if setting.key not in without and (setting.key != "high_wind_exponent" or basis == USER)
    ]
    return Text(f"Profile {study.profile.name}: {', '.join(listed)} (*inferred: not stated in the PJM guide).", "note")


def basis_fills(rows: Sequence[Sequence[Value]]) -> dict[tuple[int, int], str]:
    """For rows that end in a basis."""
    return {
        (index, len(row) - 1): BASIS_FILLS[str(row[-1])] for index, row in enumerate(rows) if row[-1] in BASIS_FILLS
    }


def assumption_section(study: Study, title: str = "") -> list[Block]:
    rows = assumptions(study)
    table = Table(title, [Column("Assumption"), Column("Value"), Column("Basis")], rows, basis_fills(rows))
    return [Heading("Assumptions", new_page=True), table, Text(DISCLAIMER, "note")]


def record_section(record: Record) -> list[Block]:
    content = record.content
    rows = [("Version", content["version"]), ("Digest", record.digest)]
    rows += [(name.replace("_", " ").capitalize(), _shown(value)) for name, value in content["inputs"].items()]
    catalog = content["catalog_rows"]
    rows += [("Catalog row", _shown(row)) for row in catalog[:MOST_ROWS_RECORDED]]
    if len(catalog) > MOST_ROWS_RECORDED:
        rows.append(("Catalog row", f"{len(catalog) - MOST_ROWS_RECORDED} more, which --record writes out"))
    return [
        Heading("Record"),
        Text(
            "This version, given these inputs and the profile below, reproduces these results and this digest.", "note"
        ),
        Table("", [Column("Item"), Column("Value")], rows),
        Text(f"# Profile: only what differs from pjm\n{content['profile']}".strip(), "code"),
    ]


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key} = {_shown(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return "; ".join(map(_shown, value))
    return value if isinstance(value, str) else f"{value:.8g}" if isinstance(value, float) else json.dumps(value)
