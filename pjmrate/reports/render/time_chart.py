"""Long series against time, written straight as SVG: a plotting library takes longer to load than they to compute."""

from collections.abc import Sequence

import numpy as np

from pjmrate.reports.render import svg
from pjmrate.reports.render.charts import COLORS, Line, Panel
from pjmrate.reports.render.document import Figure
from pjmrate.units import Array, Times
from pjmrate.weather.clock import SECOND

_WIDTH, _LEFT, _RIGHT = 526, 48, 506  # points
_TOP, _PANEL, _BETWEEN, _FOOT = 22, 138, 26, 48
_COLUMNS_OF_DOTS = 500  # as wide as a line
_MOST_TICKS = 9
_LONGEST_TITLE = 100
# NumPy's unit, the multiples of it that make round ticks, and how those are written
_STEPS = (
    ("s", (1, 5, 15, 30), "%H:%M:%S"),
    ("m", (1, 2, 5, 10, 15, 30), "%H:%M"),
    ("h", (1, 2, 3, 6, 12), "%H:%M"),
    ("D", (1, 2, 4, 7, 14), "%b %d"),
    ("M", (1, 2, 3, 6), "%b %Y"),
    ("Y", (1, 2, 5, 10, 50, 2000), "%Y"),
)


def time_ticks(first: np.datetime64, last: np.datetime64) -> tuple[Times, list[str]]:
    for unit, multiples, form in _STEPS:
        low, high = (int(np.array(moment, f"M8[{unit}]").astype(int)) for moment in (first, last))
        if step := next((step for step in multiples if high - low <= step * _MOST_TICKS), 0):
            ticks = np.arange(low - low % step, high + 1, step).astype(f"M8[{unit}]").astype("M8[s]")
            ticks = ticks[ticks >= first]
            labels = [f"{tick:{form}}" for tick in ticks.tolist()]
            return ticks, [
                f"{tick:%b %d}" if label == "00:00" else label
                for tick, label in zip(ticks.tolist(), labels, strict=True)
            ]
    raise AssertionError("the last step spans the calendar")


def thinned(x: Array, y: Array) -> tuple[Array, Array]:
    """Of points that share a column of dots, only the lowest, the highest and a gap can be seen."""
    if len(y) < 4 * _COLUMNS_OF_DOTS:
        return x, y
    column = np.maximum.accumulate((x - x[0]) / np.ptp(x) * _COLUMNS_OF_DOTS).astype(int)
    starts = np.flatnonzero(np.diff(column, prepend=-1))
    counts, gaps = np.diff(starts, append=len(y)), np.isnan(y)
    kept = np.diff(gaps, prepend=not gaps[0]) | np.diff(gaps, append=not gaps[-1])
    for extreme in (np.fmin, np.fmax):
        found = np.flatnonzero(y == np.repeat(extreme.reduceat(y, starts), counts))
        kept[found[np.diff(column[found], prepend=-1) > 0]] = True
    return x[kept], y[kept]


def _look(line: Line) -> str:
    dashes = ' stroke-dasharray="5 2"' if line.dashed else ""
    return f'stroke="{COLORS[line.color % len(COLORS)]}" fill="none" stroke-linejoin="bevel"{dashes}'


def _strokes(line: Line, x: Array, y: Array) -> list[str]:
    """One for each stretch between gaps."""
    few_x, few_y = thinned(x, y)
    if line.stepped and len(few_y) == len(y):
        few_x, few_y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    ends = np.flatnonzero(np.diff(~np.isnan(few_y), prepend=False, append=False)).reshape(-1, 2)
    return [
        f'<polyline points="{svg.points(few_x[start:stop].tolist(), few_y[start:stop].tolist())}" {_look(line)}/>'
        for start, stop in ends
    ]


def _panel(panel: Panel, top: float, first: np.datetime64, last: np.datetime64) -> list[str]:
    values = np.concatenate([np.asarray(line.y, float) for line in panel.lines])
    low, high, bottom = 0.0 if panel.from_zero else float(np.nanmin(values)), float(np.nanmax(values)), top + _PANEL
    room = max(0.05 * (high - low), 0.5)
    low, high = low - room * (not panel.from_zero), high + room

    def across(time: Times) -> Array:
        return _LEFT + (time - first) / (last - first) * (_RIGHT - _LEFT)

    def down(values: Array) -> Array:
        return bottom - (values - low) / (high - low) * _PANEL

    frame, middle = svg.Frame(_LEFT, top, _RIGHT, bottom), top + _PANEL / 2
    (times, labels), levels = time_ticks(first, last), svg.ticks(low, high, 7)
    grid = frame.grid(across(times), labels, down(levels), levels)
    texts = [
        svg.text(_WIDTH / 2, top - 8, panel.title[:_LONGEST_TITLE]),
        svg.text(_WIDTH / 2, bottom + 24, panel.x_label),
        svg.text(14, middle, panel.y_label, look=f' transform="rotate(-90 14 {middle})"'),
    ]
    lines = [
        stroke
        for line in panel.lines[::-1]
        for stroke in _strokes(line, across(line.x), down(np.asarray(line.y, float)))
    ]
    return [*grid, *lines, frame.axes(), *texts]


def time_chart(description: str, panels: Sequence[Panel]) -> Figure:
    """Panels one above another, with one legend under them. A panel's first line is drawn on top."""
    height = _TOP + len(panels) * (_PANEL + _BETWEEN) - _BETWEEN + _FOOT
    time = panels[0].lines[0].x
    drawn = [f'<rect width="{_WIDTH}" height="{height}" fill="white"/>']
    for position, panel in enumerate(panels):
        drawn += _panel(panel, _TOP + position * (_PANEL + _BETWEEN), time.min(), max(time.max(), time.min() + SECOND))
    legend = {line.label: line for panel in panels for line in panel.lines}
    for position, (label, line) in enumerate(legend.items()):
        x = _LEFT + position * (_RIGHT - _LEFT) / len(legend)
        drawn += [f'<path d="M{x:.1f} {height - 11}h16" {_look(line)}/>', svg.text(x + 20, height - 8, label, "start")]
    return svg.figure(description, _WIDTH, height, drawn)
