"""One description of a document, from which the terminal, the page, both PDF engines and Excel all render."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal, NamedTuple, TypeAlias

Value: TypeAlias = str | float | None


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
    filterable: bool = False  # in Excel
    dense: bool = False  # small type, which a wide or long table of numbers has anyway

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

    def as_data(self) -> dict[str, Any]:
        is_text, cells = self.text_columns(), self.cells()
        return {
            "kind": "table",
            "title": self.title,
            "groups": self.groups(),
            "labels": [column.label for column in self.columns],
            "is_text": is_text,
            "is_short": [text and all(len(row[index]) <= 20 for row in cells) for index, text in enumerate(is_text)],
            "rows": cells,
            "pitch": 0,  # characters to a column, where each row is one fixed-width line
            "fills": {f"{row},{column}": color for (row, column), color in self.fills.items()},
            "dense": self.dense or len(self.columns) > 9 or (len(self.rows) > 10 and not any(is_text)),
        }


@dataclass(frozen=True)
class Heading:
    """Starts a section: a bookmark in a PDF, a sheet in Excel."""

    text: str
    new_page: bool = False

    def as_data(self) -> dict[str, Any]:
        return {"kind": "heading", **vars(self)}


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["plain", "note", "caution", "code"] = "plain"

    def as_data(self) -> dict[str, Any]:
        return {"kind": "text", **vars(self)}


@dataclass(frozen=True)
class Figure:
    description: str
    draw: Callable[[Any], None] | str  # onto a matplotlib figure, only when a picture is wanted; or ready-made SVG
    size: tuple[float, float] = (7.3, 3.0)  # inches

    def as_data(self, picture: "Callable[[Figure], str]") -> dict[str, Any]:
        return {"kind": "figure", "picture": picture(self), "description": self.description, "size": self.size}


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

    def as_data(self, picture: Callable[[Figure], str]) -> dict[str, Any]:
        """Plain strings and lists for the page's template. `picture` gives a figure's address."""
        return vars(self) | {"record": "", "blocks": [_block_data(block, picture) for block in self.blocks]}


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


def _block_data(block: Block, picture: Callable[[Figure], str]) -> dict[str, Any]:
    if isinstance(block, SideBySide):
        return {"kind": "pair", "parts": [_block_data(part, picture) for part in (block.left, block.right)]}
    return block.as_data(picture) if isinstance(block, Figure) else block.as_data()
