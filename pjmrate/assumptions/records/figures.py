"""A few figures for each column of a result, by which a record knows it again without holding it whole."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

Columns = Mapping[str, Any]  # each a list or an array
_BLOCK = 8192
_TOLERANCE = {"rel_tol": 1e-6, "abs_tol": 1e-4}  # wider than the solvers' own, far under anything that is printed


def columns_of(rows: Iterable[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """Nested objects and lists of rows become columns with dotted names. Notes are words, not results."""
    columns = defaultdict(list)
    for row in rows:
        for name, value in _leaves(row, ""):
            columns[name].append(value)
    return columns


def _leaves(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            if key not in ("note", "notes"):
                yield from _leaves(item, f"{name}.{key}" if name else str(key))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _leaves(item, name)
    else:
        yield name, value


def summarize(columns: Columns) -> dict[str, dict[str, Any]]:
    return {name: _summary(values) for name, values in columns.items()}


def _summary(values: Any) -> dict[str, Any]:
    if not isinstance(values, np.ndarray) and any(isinstance(value, str) for value in values):
        digest = hashlib.sha256("\n".join(map(str, values)).encode()).hexdigest()[:16]
        return {"count": len(values), "text": values[0] if len(set(values)) == 1 else f"SHA-256 {digest}"}
    numbers = np.asarray(values, float).ravel()
    known = np.isfinite(numbers)
    if not known.all():
        numbers = numbers[known]
    if not len(numbers):
        return {"count": 0}
    # The running total weighs early rows more, so that values that change places are noticed.
    in_order = _sum_of_running_totals(numbers) / (len(numbers) * (len(numbers) + 1) / 2)
    figures = {"lowest": numbers.min(), "highest": numbers.max(), "mean": numbers.mean(), "ordered_mean": in_order}
    if len(numbers) == 1:
        figures = {"value": numbers[0]}
    # Rounded, so that another processor's last bits give the same digest.
    return {"count": len(numbers), **{name: float(f"{round(value, 5):z.8g}") for name, value in figures.items()}}


def _sum_of_running_totals(numbers: np.ndarray) -> float:
    """Block by block, as there may be many millions."""
    weights, total = np.arange(_BLOCK, dtype=float), 0.0
    for start in range(0, len(numbers), _BLOCK):
        block = numbers[start : start + _BLOCK]
        total += (len(numbers) - start) * block.sum() - block @ weights[: len(block)]
    return total


def differences(then: Mapping[str, Mapping[str, Any]], now: Mapping[str, Mapping[str, Any]]) -> list[tuple[str, ...]]:
    """The column, the figure, and its two values. A column that is new since then is no difference."""
    return [
        (name, figure.replace("_", " "), str(old), str(new))
        for name, figures in then.items()
        for figure, old in figures.items()
        if not _same(old, new := now.get(name, {}).get(figure, "none"))
    ]


def _same(old: Any, new: Any) -> bool:
    return math.isclose(old, new, **_TOLERANCE) if isinstance(old, float) and isinstance(new, float) else old == new
