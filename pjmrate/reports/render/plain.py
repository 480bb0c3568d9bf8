"""Terminal text and CSV."""

import csv
import io
import math
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any

from pjmrate.reports.render.document import Document, Heading, Table, Text

LINE = 110
_SYMBOLS = str.maketrans(
    {
        "°": " deg",
        "×": "x",
        "−": "-",
        "–": "-",
        "µ": "u",
        "Ω": "ohm",
        "²": "2",
        "³": "3",
        "±": "+/-",
        "≥": ">=",
        "≤": "<=",
        "√": "sqrt",
        "·": "*",
    }
)


def in_ascii_symbols(text: str) -> str:
    """Our own symbols as every code page has them. Users' letters are left alone."""
    return re.sub("°(?=[CF])", "", text).translate(_SYMBOLS)


def as_text(document: Document, ascii_symbols: bool = False) -> str:
    spelled = in_ascii_symbols if ascii_symbols else str
    parts = [f"{document.title}\n{document.subtitle}".strip()]
    for block in document.flattened():
        if isinstance(block, Table):
            parts.append(_table(block, spelled))
        elif isinstance(block, Heading):
            parts.append(f"{block.text}\n{'=' * len(block.text)}")
        elif isinstance(block, Text):
            text = f"Caution: {block.text}" if block.style == "caution" else block.text
            parts.append(text if block.style == "code" else textwrap.fill(text, LINE, break_on_hyphens=False))
    return spelled("\n\n".join(filter(None, [*parts, document.stamp])))


def _table(table: Table, spelled: Callable[[str], str]) -> str:
    """Columns are never cut to fit the window: a truncated number is a wrong number."""
    lines = [list(map(spelled, line)) for line in ([column.label for column in table.columns], *table.cells())]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    upper, start = [], 0
    for label, span in [(spelled(label), span) for label, span in table.groups()]:
        widths[start] += max(0, len(label) - sum(widths[start : start + span]) - 2 * (span - 1))
        room = sum(widths[start : start + span]) + 2 * (span - 1)
        upper.append(f" {label} ".center(room, "-") if label and room > len(label) + 3 else label.center(room))
        start += span
    pads = [str.ljust if is_text else str.rjust for is_text in table.text_columns()]
    body = ["  ".join(pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True)) for line in lines]
    return "\n".join(line.rstrip() for line in [table.title, "  ".join(upper), *body] if line)


def inert(text: str) -> str:
    """Excel would run a CSV field that starts like a formula; an apostrophe keeps it text."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def csv_field(text: str) -> str:
    text = inert(text)
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',"\r\n') else text


def csv_decimals(name: str) -> int:
    return 0 if "amps" in name else 1 if "mva" in name else 4


def csv_value(name: str, value: Any) -> Any:
    if isinstance(value, str):
        return inert(value)
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return ""
    decimals = csv_decimals(name)
    return f"{value:z.{decimals}f}" if decimals < 4 else f"{round(value, decimals):z.10g}"


def as_csv(records: Iterable[Mapping[str, Any]], stamp: str = "") -> str:
    """Amperes are rounded to whole numbers. The stamp goes in a last column, so that it travels with the rows."""
    rows, text = iter(records), io.StringIO()
    if (first := next(rows, None)) is None:
        return ""
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*first, *(["record"] if stamp else [])])
    writer.writerows([*map(csv_value, row, row.values()), *([stamp] if stamp else [])] for row in chain([first], rows))
    return text.getvalue()
