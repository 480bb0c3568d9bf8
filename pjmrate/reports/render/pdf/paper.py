"""A document as data for the two PDF templates, fitted to the page. Lengths are in points."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from pjmrate.reports.render import title_block
from pjmrate.reports.render.document import Block, Document, Figure, Heading, SideBySide, Table, Text
from pjmrate.reports.render.fitting import BOLD, Needs, broken, column_widths, ems

PAGE_WIDTH = 7.3 * 72
ROWS_TO_A_PAGE = 62  # of a dense table
_LINES_KEPT_TOGETHER = 36  # of any other
_GUTTER = 10
_BODY, _DENSE, _HEADING, _TITLE = 9, 7, 12, 18  # sizes of type
_FIXED_LETTER = 0.602 * 6.88
_TITLE_BLOCK_SHARES = ((0.28, 0.32, 0.18, 0.09, 0.13), (0.28, 0.22, 0.28, 0.22))
Data = dict[str, Any]


class Paging(NamedTuple):
    """Where a part stands in a longer document."""

    first: int
    total: int


def paper_data(document: Document, picture: Callable[[Figure], str], paging: Paging | None = None) -> Data:
    reference = title_block.reference(document.title_block)
    return {
        "title": document.title,
        "shown_title": broken(document.title, PAGE_WIDTH / _TITLE / BOLD),
        "subtitle": broken(document.subtitle, PAGE_WIDTH / _BODY),
        "running_title": _shortened(document.title, 38 if reference else 62),
        "reference": _shortened(reference, 24),
        "first_page": paging.first if paging else 1,
        "pages": paging.total if paging else None,
        "stamp": document.stamp,
        "title_block": _title_block(document.title_block) if document.title_block else [],
        "blocks": [_block(block, picture, PAGE_WIDTH) for block in document.blocks],
    }


def _shortened(text: str, room: float) -> str:
    text = kept = " ".join(text[:300].split())
    while ems(kept) > room:
        kept = kept[:-1]
    return text if kept == text else f"{kept}…"


def _title_block(items: Mapping[str, str]) -> list[list[Data]]:
    return [
        [
            {"label": label, "text": broken(text, (share * PAGE_WIDTH - 9) / _BODY), "width": share * PAGE_WIDTH}
            for (label, text), share in zip(boxes, shares, strict=True)
        ]
        for boxes, shares in zip(title_block.rows(items), _TITLE_BLOCK_SHARES, strict=True)
    ]


def _block(block: Block, picture: Callable[[Figure], str], width: float) -> Data:
    if isinstance(block, SideBySide):
        half = (width - _GUTTER) / 2
        return {"kind": "pair", "parts": [_block(part, picture, half) for part in (block.left, block.right)]}
    if isinstance(block, Table):
        return _table(block, width)
    data = block.as_data(picture) if isinstance(block, Figure) else block.as_data()
    if isinstance(block, Heading):
        data["text"] = broken(block.text, width / _HEADING / BOLD)
    elif isinstance(block, Text):
        data["text"] = broken(block.text, 0.95 * width / _BODY)
    return data


def _table(table: Table, width: float) -> Data:
    data = table.as_data()
    cells, is_text, count = data["rows"], data["is_text"], len(table.columns)
    pitch = int(width / _FIXED_LETTER) // count
    if (
        len(cells) > 10
        and not (any(is_text) or table.fills)
        and all(len(cell) < pitch for row in cells for cell in row)
    ):
        # A PDF engine sets a fixed-width line in the time that it takes over one cell.
        lines = [["".join(cell.rjust(pitch) for cell in row)] for row in cells]
        data |= {"rows": lines, "pitch": pitch, "size": _DENSE, "padding": 0, "widths": [pitch * _FIXED_LETTER] * count}
    else:
        data |= _fitted(table, cells, is_text, width, _DENSE if data["dense"] else _BODY)
    rooms = [(one - 2 * data["padding"]) / data["size"] + 1e-3 for one in data["widths"]]
    if any(is_text):
        data["rows"] = [
            [broken(cell, room) if text else cell for cell, room, text in zip(row, rooms, is_text, strict=True)]
            for row in cells
        ]
    return data | {
        "title": broken(table.title, width / _BODY / BOLD),
        "labels": [broken(label, room / BOLD) for label, room in zip(data["labels"], rooms, strict=True)],
        "groups": _groups(table, data["widths"], data["size"]),
        "whole": _fits_a_page(cells, rooms if any(is_text) else [], data["dense"]),
    }


def _fitted(table: Table, cells: Sequence[Sequence[str]], is_text: Sequence[bool], width: float, size: float) -> Data:
    """Where even the numbers do not fit, the type shrinks until they do."""
    lone_groups = {label for label, span in table.groups() if span == 1}
    needs = [
        Needs.of([column.label, *({column.group} & lone_groups)], (row[index] for row in cells), is_text[index])
        for index, column in enumerate(table.columns)
    ]
    padding = 0.36 if size == _DENSE else 0.44  # ems, on each side
    # The columns with the longest text take up the slack; a table of numbers has even columns.
    longest = max((one.cells for one, text in zip(needs, is_text, strict=True) if text), default=0)
    stretching = [not longest or (text and one.cells >= longest / 2) for one, text in zip(needs, is_text, strict=True)]
    inner = column_widths(needs, stretching, width / size - 2 * padding * len(needs))
    size = min(size, width / (sum(inner) + 2 * padding * len(needs)))
    return {"size": size, "padding": padding * size, "widths": [(one + 2 * padding) * size for one in inner]}


def _groups(table: Table, widths: Sequence[float], size: float) -> list[tuple[str, int]]:
    groups, start = [], 0
    for label, span in table.groups():
        groups.append((broken(label, (sum(widths[start : start + span]) - 1) / size / BOLD), span))
        start += span
    return groups


def _fits_a_page(cells: Sequence[Sequence[str]], rooms: Sequence[float], dense: bool) -> bool:
    """Errs toward no: a table that is kept whole and is taller than the page would lose its last rows."""
    most = ROWS_TO_A_PAGE if dense else _LINES_KEPT_TOGETHER
    if len(cells) > most or not rooms:
        return len(cells) <= most
    return sum(max(map(_most_lines, row, rooms)) for row in cells) <= most


def _most_lines(text: str, room: float) -> int:
    return text.count("\n") + (1 if ems(text) <= room else math.ceil(1.5 * ems(text) / room))
