"""Lets long work say how far it is, to whichever door cares to show it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

_Item = TypeVar("_Item")
Listener: TypeAlias = Callable[[str, int, int], None]  # of the work's label, the steps done, and all its steps
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def steps(items: Collection[_Item], label: str) -> Iterator[_Item]:
    listener = _listener.get() or (lambda *_: None)
    for done, item in enumerate(items):
        listener(label, done, len(items))
        yield item
    listener(label, len(items), len(items))


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
