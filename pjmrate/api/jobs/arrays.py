"""Pairs pandas arguments by their labels, never by position."""

import sys
from collections.abc import Mapping
from functools import reduce
from typing import Any

from pjmrate.errors import InputError


def aligned(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], Any]:
    """The arguments on common labels, in the order of the first that has any, and that index or None.

    A label that an argument lacks gets NaN. A Series beside a DataFrame runs down its rows.
    """
    pandas = sys.modules.get("pandas")  # If it was never imported, no argument comes from it.
    labeled = {k: v for k, v in arguments.items() if pandas and isinstance(v, pandas.Series | pandas.DataFrame)}
    if not labeled:
        return dict(arguments), None
    index = _union({name: value.index for name, value in labeled.items()})
    frames = {name: value.columns for name, value in labeled.items() if value.ndim == 2}
    result = dict(arguments)
    for name, value in labeled.items():
        # Where night is not known, the day's lower rating holds.
        fill = {"fill_value": False} if name == "night" else {}
        value = value if value.index.equals(index) else value.reindex(index, **fill)
        if value.ndim == 2 and not value.columns.equals(columns := _union(frames)):
            value = value.reindex(columns=columns, **fill)
        result[name] = value.to_frame() if frames and value.ndim == 1 else value
    return result, index


def _union(labels: Mapping[str, Any]) -> Any:
    first, *others = labels.values()
    if all(first.equals(other) for other in others):
        return first
    if repeated := [name for name, own in labels.items() if not own.is_unique]:
        raise InputError(f"{repeated[0]} has repeated labels, so it cannot be paired with arguments in another order.")
    union = reduce(lambda whole, own: whole.append(own[~own.isin(whole)]), others, first)
    if len(union) == sum(map(len, labels.values())):
        raise InputError(f"{' and '.join(labels)} have no label in common. To pair by position, pass `.to_numpy()`.")
    return union
