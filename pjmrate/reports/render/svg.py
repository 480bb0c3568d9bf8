"""The pieces of a figure that is written straight as SVG, where a plotting library is too slow. Lengths are points."""

import math
from collections.abc import Iterable
from html import escape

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


def ticks(low: float, high: float, most: int) -> Array:
    rough = (high - low) / most
    decade = 10 ** math.floor(math.log10(rough))
    step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= rough)
    return np.arange(math.ceil(low / step), math.floor(high / step) + 1) * float(step)
