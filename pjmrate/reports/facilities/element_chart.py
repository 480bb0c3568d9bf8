"""Every element against ambient, written straight as SVG: a plotting library is too slow for thousands of these."""

import math

import numpy as np

from pjmrate.reports.render import svg
from pjmrate.reports.render.charts import COLORS
from pjmrate.reports.render.document import Figure
from pjmrate.studies.facilities.facility import Facility
from pjmrate.units import Array

_WIDTH, _HEIGHT = 526, 176  # points
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 484, 17, 148
_LABEL_PITCH = 7
_LONGEST_NAME = 45
_MOST_TIMES_THE_FACILITY = 2.5  # a far stronger element leaves the chart, so that the close ones can be told apart


def _line(x: Array, y: Array, look: str) -> str:
    return f'<polyline points="{svg.points(x.tolist(), y.tolist())}" {look}/>'


def _color(element: int) -> str:
    return COLORS[element % len(COLORS)]


def _numbers(heights: Array) -> list[str]:
    """Each element's number beside the end of its line, moved apart; many go in several columns."""
    order = np.argsort(-heights, kind="stable").tolist()
    columns = min(-(-len(order) * _LABEL_PITCH // (_BOTTOM - _TOP)), 3)
    order = order[: columns * ((_BOTTOM - _TOP) // _LABEL_PITCH)]
    labels = []
    for column in range(columns):
        own, y = order[column::columns], math.inf
        for count, element in enumerate(own):
            y = max(min(heights[element], y - _LABEL_PITCH), _TOP + (len(own) - count - 1) * _LABEL_PITCH)
            look = f' fill="{_color(element)}" font-size="7" font-weight="bold"'
            labels.append(svg.text(_RIGHT + 4 + 12 * column, y + 2.5, str(element + 1), "start", look))
    return labels


def element_chart(fahrenheit: Array, amps: Array, facility: Facility, rating_title: str) -> Figure:
    """`amps` is indexed [element, ambient]."""
    lowest = amps.min(axis=0)
    top = 1.05 * max(min(amps.max(), _MOST_TIMES_THE_FACILITY * lowest.max()), 1)
    cold, hot = fahrenheit[0], max(fahrenheit[-1], fahrenheit[0] + 1)

    def across(degrees: Array) -> Array:
        return _LEFT + (degrees - cold) / (hot - cold) * (_RIGHT - _LEFT)

    def down(values: Array) -> Array:
        return _BOTTOM - values / top * (_BOTTOM - _TOP)

    frame, airs, levels = svg.Frame(_LEFT, _TOP, _RIGHT, _BOTTOM), svg.ticks(cold, hot, 12), svg.ticks(0, top, 6)
    grid = frame.grid(across(airs), map("{:zg}".format, airs), down(levels), levels)
    x, middle = across(fahrenheit), (_TOP + _BOTTOM) / 2
    lines = [_line(x, down(lowest), 'stroke="#ffe08a" stroke-width="5"')]
    lines += [_line(x, down(own), f'stroke="{_color(element)}"') for element, own in enumerate(amps)]
    name = facility.name[:_LONGEST_NAME] + "…" * (len(facility.name) > _LONGEST_NAME)
    title = f"{name}: {rating_title} rating by day. The yellow band is the facility's."
    texts = [
        svg.text(_LEFT, 10, title, "start"),
        svg.text((_LEFT + _RIGHT) / 2, _HEIGHT - 5, "Ambient (°F)"),
        svg.text(10, middle, f"Amperes at {facility.kv:g} kV", look=f' transform="rotate(-90 10 {middle})"'),
        *_numbers(np.maximum(down(amps[:, -1]), _TOP)),
    ]
    plot = f'<rect x="{_LEFT}" y="{_TOP}" width="{_RIGHT - _LEFT}" height="{_BOTTOM - _TOP}"/>'
    drawn = [
        f'<defs><clipPath id="plot">{plot}</clipPath></defs>',
        *grid,
        f'<g clip-path="url(#plot)" fill="none" stroke-width="1.1">{"".join(lines)}</g>',
        frame.axes(),
    ]
    return svg.figure("Each element's rating against ambient", _WIDTH, _HEIGHT, [*drawn, *texts])
