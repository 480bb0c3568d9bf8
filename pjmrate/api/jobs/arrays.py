"""Makes plain arrays of what NumPy and pandas users pass, pairing pandas arguments by their labels."""

import sys
from collections.abc import Mapping
from datetime import timedelta
from functools import reduce
from typing import Any

import numpy as np

from pjmrate.errors import InputError, warn


def aligned(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], Any]:
    """The arguments on common labels, in the order of the first that has any, and the rows' labels or None.

    A label that an argument lacks gets NaN. As in pandas, a Series beside a DataFrame goes with its columns, unless
    its labels are those of the rows.
    """
    result = {name: _with_masks(value) for name, value in arguments.items()}
    pandas = sys.modules.get("pandas")  # If it was never imported, no argument comes from it.
    labeled = {k: v for k, v in arguments.items() if pandas and isinstance(v, pandas.Series | pandas.DataFrame)}
    if not labeled:
        return result, None
    first = next((value for value in labeled.values() if value.ndim == 2), None)
    across = {name: value for name, value in labeled.items() if value.ndim == 1 and _goes_across(value, first)}
    rows = _union({name: value.index for name, value in labeled.items() if name not in across})
    frames = {name: value.columns for name, value in labeled.items() if value.ndim == 2}
    columns = _union(frames | {name: value.index for name, value in across.items()}) if frames else None
    for name, value in labeled.items():
        # Where night is not known, the day's lower rating holds.
        fill = False if name == "night" else np.nan
        value = _on(value, columns if name in across else rows, "index", fill)
        if value.ndim == 2:
            value = _on(value, columns, "columns", fill)
        result[name] = value.to_frame() if frames and value.ndim == 1 and name not in across else value
    return result, rows


def _goes_across(series: Any, frame: Any) -> bool:
    return frame is not None and (series.index.isin(frame.columns).any() or not series.index.isin(frame.index).any())


def _on(value: Any, labels: Any, axis: str, fill: Any) -> Any:
    if labels is None or getattr(value, axis).equals(labels):
        return value
    return value.reindex(**{axis: labels}, fill_value=fill)


def _union(labels: Mapping[str, Any]) -> Any:
    """None where the arguments share no label, and so can only go by position."""
    first, *others = labels.values()
    if all(first.equals(other) for other in others):
        return first
    if repeated := [name for name, own in labels.items() if not own.is_unique]:
        raise InputError(f"{repeated[0]} has repeated labels, so it cannot be paired with arguments in another order.")
    if any(not own.isin(first).any() for own in others):
        warn(f"{' and '.join(labels)} have no label in common, so they are paired by position.")
        return None
    return reduce(lambda whole, own: whole.append(own[~own.isin(whole)]), others, first)


def _with_masks(value: Any) -> Any:
    """NumPy would drop the masks of arrays in a list."""
    nested = isinstance(value, list | tuple) and any(isinstance(item, np.ma.MaskedArray) for item in value)
    return np.ma.array(value) if nested else value


def in_seconds(value: Any) -> Any:
    """Durations as seconds, and times as seconds from the first. NumPy would take either as a count of its own unit."""
    times = np.asarray(value)
    if times.dtype.kind == "O" and times.size and not isinstance(times.flat[0], int | float | None):
        try:
            is_duration = isinstance(times.flat[0], timedelta)
            times = np.asarray(value, "timedelta64[us]" if is_duration else "datetime64[us]")
        except (TypeError, ValueError):
            return value
    if times.dtype.kind not in "mM":
        return value
    return ((times - times.flat[0] if times.dtype.kind == "M" else times) / np.timedelta64(1, "s"))[()]
