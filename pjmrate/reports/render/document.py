"""One description of a document, from which the terminal, the page, both PDF engines and Excel all render."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal, NamedTuple, TypeAlias

Value: TypeAlias = str | float | None
ROWS_TO_A_PAGE = 62


class Column(NamedTuple):
    label: str
    decimals: int | None = 0  # None for as many as the number needs
    group: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)  # color by row and column

    def groups(self) -> list[tuple[str, int]]:
        """The upper header row, as labels and the number of columns under each; empty if there is none."""
        spans = [(label, len(list(run))) for label, run in groupby(column.group for column in self.columns)]
        return spans if any(label for label, _ in spans) else []

    def cells(self) -> list[list[str]]:
        return [
            [show(value, column.decimals) for value, column in zip(row, self.columns, strict=True)] for row in self.rows
        ]

    def text_columns(self) -> list[bool]:
        return [
            any(isinstance(row[index], str) and row[index] for row in self.rows) for index in range(len(self.columns))
        ]


@dataclass(frozen=True)
class Heading:
    """Starts a section: a bookmark in a PDF, a sheet in Excel."""

    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["plain", "note", "caution", "code"] = "plain"


@dataclass(frozen=True)
class Figure:
    description: str
    draw: Callable[[Any], None]  # onto a matplotlib figure, only when a picture is wanted
    size: tuple[float, float] = (7.3, 3.0)  # inches


@dataclass(frozen=True)
class SideBySide:
    left: Table | Figure
    right: Table | Figure


Block: TypeAlias = Heading | Text | Table | Figure | SideBySide


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]
    stamp: str = ""  # the version and digest, on every page
    title_block: Mapping[str, str] = field(default_factory=dict)
    record: str = ""  # as JSON, to be carried inside the file

    def flattened(self) -> list[Heading | Text | Table | Figure]:
        return [
            part
            for block in self.blocks
            for part in ((block.left, block.right) if isinstance(block, SideBySide) else (block,))
        ]

    def as_data(self, picture: Callable[[Figure], str], line: int = 0) -> dict[str, Any]:
        """Plain strings and lists for a template. `picture` gives a figure's SVG or address.

        With the characters to a `line`, long tables of numbers come as fixed-width lines: a PDF engine sets a line
        in the time it takes over one cell.
        """
        return vars(self) | {"record": "", "blocks": [_block_data(block, picture, line) for block in self.blocks]}


def show(value: Value, decimals: int | None) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if not math.isfinite(value):
        return "n/a"
    if decimals is None:
        return f"{value:.0f}" if abs(value) >= 1e4 else f"{value:.5g}"
    return f"{value:z.{decimals}f}"


def facts(title: str, rows: Sequence[tuple[str, Value, str]], decimals: int | None = None) -> Table:
    return Table(title, [Column("Item"), Column("Value", decimals), Column("Unit")], rows)


def _block_data(block: Block, picture: Callable[[Figure], str], line: int) -> dict[str, Any]:
    if isinstance(block, SideBySide):
        return {
            "kind": "pair",
            "parts": [_block_data(part, picture, line // 2 - 2) for part in (block.left, block.right)],
        }
    if isinstance(block, Figure):
        return {"kind": "figure", "picture": picture(block), "description": block.description, "size": block.size}
    if not isinstance(block, Table):
        return {"kind": type(block).__name__.lower(), **vars(block)}
    is_text, cells, pitch = block.text_columns(), block.cells(), line // len(block.columns)
    packed = (
        len(cells) > 10
        and not any(is_text)
        and not block.fills
        and all(len(cell) < pitch for row in cells for cell in row)
    )
    dense = len(block.columns) > 9 or (len(block.rows) > 10 and not any(is_text))
    return {
        "kind": "table",
        "title": block.title,
        "groups": block.groups(),
        "labels": [column.label for column in block.columns],
        "is_text": is_text,
        "is_short": [all(len(row[index]) <= 20 for row in cells) for index in range(len(is_text))],
        "rows": [["".join(cell.rjust(pitch) for cell in row)] for row in cells] if packed else cells,
        "pitch": pitch * packed,
        "fills": {f"{row},{column}": color for (row, column), color in block.fills.items()},
        "dense": dense,
        "whole": len(block.rows) <= (ROWS_TO_A_PAGE if dense else 30),
    }
