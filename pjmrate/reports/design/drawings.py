"""The sketch of a span with its loads, and the chart of the longest span against fault current."""

from typing import Any

import numpy as np

from pjmrate.mechanical import beam
from pjmrate.reports.design.amounts import amount
from pjmrate.reports.render.charts import COLORS
from pjmrate.reports.render.document import Figure
from pjmrate.studies.design import inputs
from pjmrate.studies.design.span import Span

_INK, _METAL = "#333333", "#b9c2cb"
_DOWN, _ACROSS, _TOTAL = COLORS[0], COLORS[2], COLORS[3]
_SPANS_DRAWN = {beam.TWO_SPANS: 2, beam.MORE_SPANS: 3}
_CLAMPED_ENDS = {beam.FIXED: (0, 1), beam.FIXED_PINNED: (0,)}


def span_sketch(span: Span, supports: beam.Supports, system: str) -> Figure:
    def draw(canvas: Any) -> None:
        along = canvas.add_axes((0, 0, 0.54, 1), xlim=(-0.08, 1.08), ylim=(-1.35, 1.25))
        across = canvas.add_axes((0.56, 0, 0.44, 1), xlim=(-1.9, 1.9), ylim=(-1.35, 1.25))
        along.set_axis_off()
        across.set_axis_off()
        _elevation(along, span, supports, system)
        _section(across, span, system)

    return Figure("The span and its loads, not to scale", draw, (7.3, 2.2))


def _load(name: str, value: float | None, system: str) -> str:
    return f"{name} not given" if value is None else f"{name} {amount(value, inputs.LOAD, system)}"


def _length(name: str, value: float | None, system: str) -> str:
    return f"{name} not given" if value is None else f"{name} {amount(value, inputs.LONG, system)}"


def _arrow(axes: Any, start: tuple[float, float], end: tuple[float, float], color: str, heads: str = "-|>") -> None:
    style = {"arrowstyle": heads, "color": color, "linewidth": 0.9, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style)


def _elevation(axes: Any, span: Span, supports: beam.Supports, system: str) -> None:
    count = _SPANS_DRAWN.get(supports, 1)
    axes.text(0.5, 1.1, f"From the side: {supports.description}", ha="center", va="center", weight="bold")
    loads = f"{_load('weight', span.weight, system)} + {_load('ice', span.ice, system)}"
    axes.text(0.5, 0.62, loads, ha="center", color=_DOWN)
    for x in np.linspace(0, 1, 13):
        _arrow(axes, (x, 0.5), (x, 0.1), _DOWN)
    axes.plot([0, 1], [0.5, 0.5], color=_DOWN, linewidth=0.9)
    axes.plot([0, 1], [0, 0], color=_METAL, linewidth=6, solid_capstyle="projecting")
    along = np.linspace(0, 1, 121)
    axes.plot(along, -0.2 * _sag_shape(along, supports, count), color=_INK, linewidth=0.6, linestyle="--")
    for index in range(count + 1):
        x = index / count
        axes.plot([x, x], [-0.15, -0.72], color="#8a6a4a", linewidth=5, linestyle=(0, (0.45, 0.2)))
        clamped = index in _CLAMPED_ENDS.get(supports, ())
        axes.plot(x, 0 if clamped else -0.12, marker="s" if clamped else "^", markersize=9, color=_INK)
    axes.plot([-0.05, 1.05], [-0.74, -0.74], color=_INK, linewidth=0.8)
    _arrow(axes, (0, -0.95), (1 / count, -0.95), _INK, "<|-|>")
    axes.text(0.5 / count, -1.05, _length("span L", span.requirement.span_m, system), ha="center", va="top")
    if span.sag is not None:
        axes.text(0.5 / count, -0.3, f"sag {amount(span.sag, inputs.SHORT, system)}", ha="center", va="top")


def _sag_shape(along: Any, supports: beam.Supports, count: int) -> Any:
    """Only a likeness: level at a clamp, and free to turn at a pin."""
    wave = np.abs(np.sin(np.pi * count * along))
    if supports == beam.PINNED:
        return wave
    level = np.where(along > 1 - 0.5 / count, supports == beam.FIXED, (along > 0.5 / count) | (count == 1))
    return np.where(level, wave**2, wave)


def _section(axes: Any, span: Span, system: str) -> None:
    axes.text(0, 1.1, "Along the bus (not to scale)", ha="center", va="center", weight="bold")
    axes.plot([-1.6, 0, 1.6], [0, 0, 0], "o", markersize=13, color=_METAL, markeredgecolor=_INK, markeredgewidth=0.6)
    axes.plot([-1.6, 0, 1.6], [0, 0, 0], "o", markersize=8, color="white", markeredgecolor=_INK, markeredgewidth=0.4)
    _arrow(axes, (0.14, 0), (1.15, 0), _ACROSS)
    loads = f"{_load('fault', span.fault, system)}\n+ {_load('wind', span.wind, system)}"
    axes.text(0.7, 0.2, loads, ha="center", color=_ACROSS)
    _arrow(axes, (0, -0.14), (0, -0.6), _DOWN)
    axes.text(-0.1, -0.45, _load("down", span.vertical, system), ha="right", color=_DOWN)
    if not span.lacking_loads:
        _arrow(axes, (0.12, -0.07), (1.15, -0.6), _TOTAL)
        axes.text(1.1, -0.68, _load("total", span.total, system), ha="center", va="top", color=_TOTAL)
    _arrow(axes, (-1.6, -0.95), (0, -0.95), _INK, "<|-|>")
    axes.text(-0.8, -1.05, _length("spacing a", span.requirement.spacing_m, system), ha="center", va="top")


def longest_spans(span: Span, fault_amps: float) -> tuple[Any, dict[str, Any]]:
    """Fault currents up to 1.6 times the required one, and the longest span at each by every check."""
    currents = np.linspace(inputs.NUMBERS["fault_amps"].low, 1.6 * fault_amps, 81)
    currents = np.minimum(currents, inputs.NUMBERS["fault_amps"].high)
    found = [span.at_fault(float(amps)).longest for amps in currents]
    return currents, {name: np.array([one[name] for one in found]) for name in span.longest}


def span_chart(span: Span, fault_amps: float, withstand_amps: float | None, system: str) -> Figure:
    """`withstand_amps` is the symmetrical current at which fault heating reaches its limit."""
    unit, required = inputs.LONG.unit(system), span.requirement.span_m

    def draw(canvas: Any) -> None:
        axes = canvas.add_axes((0.075, 0.16, 0.66, 0.75))
        currents, spans = longest_spans(span, fault_amps)
        least = np.min(list(spans.values()), axis=0)
        for color, (name, lengths) in zip(COLORS, spans.items(), strict=False):
            axes.plot(currents / 1000, lengths / unit.size, color=color, label=f"By {name.lower()}")
        stands = currents <= (withstand_amps or np.inf)
        axes.fill_between(
            currents / 1000, least / unit.size, where=stands, color="#d9ead3", label="Within these limits"
        )
        if withstand_amps and not stands.all():
            axes.axvline(withstand_amps / 1000, color=COLORS[4], label="By fault heating")
        if required:
            axes.plot(fault_amps / 1000, required / unit.size, "o", color="black", label="This bus")
        axes.set(
            title="Longest span against fault current",
            xlabel="Symmetrical fault current (kA)",
            ylabel=f"Span ({unit.name})",
            xlim=(0, currents[-1] / 1000),
            ylim=(0, 1.6 * max(least[0], required or 0) / unit.size),
        )
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))

    return Figure("Longest span against fault current", draw, (7.3, 2.7))
