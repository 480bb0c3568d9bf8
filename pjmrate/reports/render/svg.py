"""The pieces of a figure that is written straight as SVG, where a plotting library is too slow. Lengths are points."""

import math
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

import numpy as np

from pjmrate.reports.render.document import Figure
from pjmrate.units import Array

POINTS_PER_INCH = 72


def figure(description: str, width: float, height: float, elements: Iterable[str]) -> Figure:
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" width="{width:g}pt" '
        f'height="{height:g}pt" font-family="Arial, Liberation Sans, DejaVu Sans, sans-serif" font-size="8">'
        f"{''.join(elements)}</svg>"
    )
    return Figure(description, drawing, (width / POINTS_PER_INCH, height / POINTS_PER_INCH))


def text(x: float, y: float, words: str, anchor: str = "middle", look: str = "") -> str:
    printable = "".join(filter(str.isprintable, words))
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {look}>{escape(printable)}</text>'


def points(x: Iterable[float], y: Iterable[float]) -> str:
    return " ".join(f"{across:.2f},{down:.2f}" for across, down in zip(x, y, strict=True))


def path(moves: str, color: str = "#333") -> str:
    return f'<path d="{moves}" stroke="{color}" stroke-width="0.7" fill="none"/>'


class Frame(NamedTuple):
    """The edges of a chart's plot."""

    left: float
    top: float
    right: float
    bottom: float

    def axes(self) -> str:
        return path(f"M{self.left} {self.top}V{self.bottom}H{self.right}")

    def grid(self, x: Array, x_labels: Iterable[str], y: Array, y_values: Array) -> list[str]:
        """A line and a label at each tick."""
        moves = [f"M{at:.1f} {self.top}V{self.bottom}" for at in x] + [
            f"M{self.left} {at:.1f}H{self.right}" for at in y
        ]
        below = [text(at, self.bottom + 11, label) for at, label in zip(x, x_labels, strict=True)]
        beside = [text(self.left - 4, at + 2.5, f"{value:zg}", "end") for at, value in zip(y, y_values, strict=True)]
        return [path("".join(moves), "#e2e5e9"), *below, *beside]


def ticks(low: float, high: float, most: int) -> Array:
    rough = (high - low) / most
    decade = 10 ** math.floor(math.log10(rough))
    step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= rough)
    return np.arange(math.ceil(low / step), math.floor(high / step) + 1) * float(step)
