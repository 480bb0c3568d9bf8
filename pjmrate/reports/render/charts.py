"""Charts drawn by matplotlib, and any figure as a picture."""

import io
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from pjmrate.reports.render.document import Figure
from pjmrate.reports.render.typesetter import svg_as_png

COLORS = ("#1f4e79", "#c77700", "#b3261e", "#2e7d32", "#6a3d9a", "#00838f", "#795548", "#555555")
_STYLE = {
    "font.size": 8,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "axes.formatter.useoffset": False,
    "grid.color": "#e2e5e9",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "svg.hashsalt": "pjmrate",
    "text.parse_math": False,  # a $ in a user's name is not mathematics
}
_DOTS_PER_INCH = 150
_LEGEND_CHARACTERS = 115  # across a chart
_STYLE_LOCK = threading.Lock()  # matplotlib's style is global


@dataclass(frozen=True)
class Line:
    label: str
    x: Any
    y: Any
    color: int = 0
    dashed: bool = False
    stepped: bool = False


@dataclass(frozen=True)
class Panel:
    x_label: str
    y_label: str
    lines: Sequence[Line]
    title: str = ""
    from_zero: bool = False


def render(figure: Figure, kind: str = "svg") -> bytes:
    if isinstance(figure.draw, str):
        return figure.draw.encode() if kind == "svg" else svg_as_png(figure.draw, figure.size[0], _DOTS_PER_INCH)
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    picture = io.BytesIO()
    with _STYLE_LOCK, matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")
        canvas = Canvas(figsize=figure.size)
        figure.draw(canvas)
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type")) if kind == "svg" else None
        canvas.savefig(picture, format=kind, dpi=_DOTS_PER_INCH, metadata=metadata)
    return picture.getvalue()


def chart(description: str, panels: Sequence[Panel], across: int = 1, height: float = 3.0) -> Figure:
    """Panels in a grid, with one legend under them."""

    def draw(canvas: Any) -> None:
        grid = canvas.subplots(-(-len(panels) // across), across, squeeze=False).flat
        legend: dict[str, Any] = {}
        for axes, panel in zip(grid, panels, strict=False):
            _plot(axes, panel)
            legend |= {line.label: drawn for line, drawn in zip(panel.lines, axes.lines, strict=True) if line.label}
        widths = sorted((len(label) + 7 for label in legend), reverse=True)
        columns = max(1, sum(total <= _LEGEND_CHARACTERS for total in accumulate(widths)))
        if legend:
            canvas.legend(legend.values(), legend.keys(), loc="lower center", ncols=columns, columnspacing=1.2)
        # Fixed margins, in inches: an automatic layout would draw everything twice.
        top, bottom = 0.28 if panels[0].title else 0.1, 0.58 + 0.17 * -(-len(legend) // columns)
        canvas.subplots_adjust(0.095, bottom / height, 0.965, 1 - top / height, wspace=0.27, hspace=0.42)

    return Figure(description, draw, (7.3, height))


def _plot(axes: Any, panel: Panel) -> None:
    for order, line in enumerate(panel.lines):
        style = {"linestyle": "--" if line.dashed else "-", "drawstyle": "steps-post" if line.stepped else "default"}
        axes.plot(line.x, line.y, color=COLORS[line.color % len(COLORS)], zorder=3 - order / 100, **style)
    axes.set(xlabel=panel.x_label, ylabel=panel.y_label, title=panel.title)
    axes.margins(x=0)
    if panel.from_zero:
        axes.set_ylim(0, axes.get_ylim()[1] * 1.03)
    if getattr(panel.lines[0].x, "dtype", None) is not None and panel.lines[0].x.dtype.kind == "M":
        from matplotlib.dates import ConciseDateFormatter

        axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator(), show_offset=False))
