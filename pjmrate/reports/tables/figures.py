"""A conductor's section and its ratings against ambient, as SVG: a catalog's reports need hundreds of each."""

from collections.abc import Sequence

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import COPPER
from pjmrate.conductors.shapes import Bars, Flat, Round, Strand, Tube
from pjmrate.reports.render import svg
from pjmrate.reports.render.charts import COLORS
from pjmrate.reports.render.document import Figure
from pjmrate.reports.render.fitting import ems
from pjmrate.studies.tables.rating_table import PERIODS, RatingTable
from pjmrate.units import INCH, Array

_DRAWING_WIDTH, _DRAWING_HEIGHT, _SECTION_SIZE = 209, 158, 108
_CHART_WIDTH, _LEFT, _RIGHT, _TOP = 525, 48, 515, 18
_LEGEND_LINE = 12


def section_drawing(conductor: Conductor) -> Figure:
    shape = conductor.shape
    scale = _SECTION_SIZE / max(shape.box)
    width, height = (side * scale for side in shape.box)
    left, top = (_DRAWING_WIDTH - width) / 2, (_DRAWING_HEIGHT - height) / 2 - 4
    right, bottom = left + width, top + height
    metal = "#d08a56" if conductor.material.metal is COPPER else "#b9c2cb"
    parts = _circles(shape, scale) if isinstance(shape, Round) else _polygons(shape, scale)
    schematic = isinstance(shape, Strand) and not shape.solid
    caption = "Section to scale" + ("; wires not drawn" if schematic else "")
    elements = [
        f'<g transform="translate({left:.2f} {bottom:.2f}) scale(1 -1)" fill="{metal}" stroke="#333" '
        f'stroke-width="0.6">{parts}</g>',
        svg.text(left + width / 2, top - 8, caption, look='fill="#555" font-size="7"'),
        svg.path(f"M{left:.2f} {bottom + 6:.2f}v6m0 -3H{right:.2f}m0 -3v6"),
        svg.text(left + width / 2, bottom + 21, f"{shape.box[0] / INCH:.4g} in"),
    ]
    if not isinstance(shape, Round):
        elements.append(svg.path(f"M{right + 6:.2f} {top:.2f}h6m-3 0V{bottom:.2f}m-3 0h6"))
        elements.append(svg.text(right + 14, top + height / 2 + 3, f"{shape.box[1] / INCH:.4g} in", "start"))
    return svg.figure("Cross-section, to scale", _DRAWING_WIDTH, _DRAWING_HEIGHT, elements)


def _circles(shape: Tube | Strand, scale: float) -> str:
    radius = scale * shape.diameter / 2
    center = f'cx="{radius:.2f}" cy="{radius:.2f}"'
    if isinstance(shape, Tube):
        inner = f'r="{max(0, radius - scale * shape.thickness):.2f}" fill="white"'
    else:
        inner = f'r="{scale * shape.core_diameter / 2:.2f}" fill="#5d6670"'
    return f'<circle {center} r="{radius:.2f}"/><circle {center} {inner}/>'


def _polygons(shape: Flat, scale: float) -> str:
    if isinstance(shape, Bars):
        outlines = [[(x, y), (x + w, y), (x + w, y + h), (x, y + h)] for x, y, w, h in shape.rectangles]
    else:
        leg, t, side = shape.width, shape.thickness, shape.box[0]
        corners = [(0, 0), (leg, 0), (leg, t), (t, t), (t, leg), (0, leg)]
        outlines = [corners, [(side - x, side - y) for x, y in corners]][: shape.count]
    return "".join(
        f'<polygon points="{svg.points((scale * x for x, _ in outline), (scale * y for _, y in outline))}"/>'
        for outline in outlines
    )


def rating_chart(table: RatingTable, scale: str = "F", inches: float = 3.0) -> Figure:
    rows, ratings = table.grid.rows(scale), table.study.profile.ratings
    degrees, amps = table.grid.degrees(scale)[rows], table.amps[rows]
    curves = [(index, night) for index in range(len(ratings)) for night in range(len(PERIODS))]
    labels = [f"{ratings[index].title[:40]}, {PERIODS[night]}" for index, night in curves]
    looks = [_look(index, night) for index, night in curves]
    bottom = round(inches * svg.POINTS_PER_INCH) - 42
    cold, hot, most = degrees.min(), max(degrees.max(), degrees.min() + 1), 1.05 * max(amps.max(), 1)

    def across(values: Array) -> Array:
        return _LEFT + (values - cold) / (hot - cold) * (_RIGHT - _LEFT)

    def down(values: Array) -> Array:
        return bottom - values / most * (bottom - _TOP)

    frame, airs, levels = svg.Frame(_LEFT, _TOP, _RIGHT, bottom), svg.ticks(cold, hot, 12), svg.ticks(0, most, 7)
    grid = frame.grid(across(airs), map("{:zg}".format, airs), down(levels), levels)
    lines = [
        f'<polyline points="{svg.points(across(degrees), down(amps[:, night, index]))}" {look}/>'
        for (index, night), look in reversed(list(zip(curves, looks, strict=True)))
    ]
    center, middle = (_LEFT + _RIGHT) / 2, (_TOP + bottom) / 2
    texts = [
        svg.text(center, 10, "Rating against ambient", look='font-size="9"'),
        svg.text(center, bottom + 23, f"Ambient (°{scale})"),
        svg.text(10, middle, "Rating (A)", look=f'transform="rotate(-90 10 {middle})"'),
    ]
    legend, end = _legend(labels, looks, bottom + 37)
    elements = [*grid, *lines, frame.axes(), *texts, *legend]
    return svg.figure("Rating against ambient", _CHART_WIDTH, end + 5, elements)


def _look(rating: int, night: int) -> str:
    dashes = ' stroke-dasharray="4.5 2"' if night else ""
    return f'fill="none" stroke="{COLORS[rating % len(COLORS)]}" stroke-width="1.3"{dashes}'


def _legend(labels: Sequence[str], looks: Sequence[str], y: float) -> tuple[list[str], float]:
    """Its elements, and the height of its last line."""
    elements, x = [], float(_LEFT)
    for label, look in zip(labels, looks, strict=True):
        width = 32 + 8 * ems(label)
        if x + width > _CHART_WIDTH:
            x = _LEFT
            y += _LEGEND_LINE
        elements += [f'<path d="M{x:.1f} {y - 3}h17" {look}/>', svg.text(x + 21, y, label, "start")]
        x += width
    return elements, y
