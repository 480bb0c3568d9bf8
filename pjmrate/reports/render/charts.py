"""Charts and section drawings."""

import io
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from pjmrate.conductors.shapes import Round, Shape, Strand, Tube
from pjmrate.reports.render.document import Figure
from pjmrate.reports.render.typesetter import svg_as_png
from pjmrate.units import INCH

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


def section_drawing(shape: Shape, copper: bool) -> Figure:
    def draw(canvas: Any) -> None:
        axes = canvas.add_axes((0, 0, 1, 1), aspect="equal")
        axes.set_axis_off()
        for patch in _section_patches(
            shape, {"facecolor": "#d08a56" if copper else "#b9c2cb", "edgecolor": "#333", "linewidth": 0.6}
        ):
            axes.add_patch(patch)
        width, height = shape.box
        size = max(width, height)
        off, line = 0.08 * size, {"color": "#333", "linewidth": 0.6, "markersize": 5, "markeredgewidth": 0.6}
        axes.plot([0, width], [-off, -off], marker="|", **line)
        axes.text(width / 2, -1.5 * off, f"{width / INCH:.4g} in", ha="center", va="top")
        if not isinstance(shape, Round):
            axes.plot([width + off] * 2, [0, height], marker="_", **line)
            axes.text(width + 1.5 * off, height / 2, f"{height / INCH:.4g} in", va="center")
        schematic = isinstance(shape, Strand) and not shape.solid
        axes.text(
            width / 2,
            height + off,
            "Section to scale" + ("; wires not drawn" if schematic else ""),
            ha="center",
            color="#555",
            size=7,
        )
        axes.set(
            xlim=(width / 2 - 0.95 * size, width / 2 + 0.95 * size),
            ylim=(height / 2 - 0.75 * size, height / 2 + 0.7 * size),
        )

    return Figure("Cross-section, to scale", draw, (2.9, 2.2))


def _section_patches(shape: Shape, metal: dict[str, Any]) -> list[Any]:
    from matplotlib.patches import Circle, Polygon, Rectangle

    if isinstance(shape, Round):
        radius = shape.diameter / 2
        bore, fill = (
            (radius - shape.thickness, "white")
            if isinstance(shape, Tube)
            else (getattr(shape, "core_diameter", 0) / 2, "#5d6670")
        )
        return [
            Circle((radius, radius), radius, **metal),
            Circle((radius, radius), bore, **metal | {"facecolor": fill}),
        ]
    if shape.kind == "bar":
        return [Rectangle((x, y), width, height, **metal) for x, y, width, height in shape.rectangles]
    leg, t, side = shape.width, shape.thickness, shape.box[0]
    corners = [(0, 0), (leg, 0), (leg, t), (t, t), (t, leg), (0, leg)]
    return [
        Polygon(outline, **metal) for outline in (corners, [(side - x, side - y) for x, y in corners])[: shape.count]
    ]
