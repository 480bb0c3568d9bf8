"""Keeps an account short: what is said alike of many sheets is one entry."""

from collections.abc import Hashable

from pjmrate.assumptions.account import Account, Entry

_MOST_NAMED = 4
Group = tuple[bool, str, str]  # used, remark and topic


class Ledger:
    def __init__(self, account: Account) -> None:
        self.account = account
        self._group_of: dict[Hashable, Group] = {}
        self._places: dict[Group, dict[Hashable, tuple[str, str]]] = {}
        self._entries: dict[Group, Entry] = {}

    def put(self, thing: Hashable, sheet: str, detail: str, used: bool, remark: str, topic: str = "") -> None:
        """Says something of a thing, in place of what was said of it before. Only things of one topic are merged."""
        group = (used, remark, topic)
        earlier = self._group_of.get(thing, group)
        position = self._remove(thing) if earlier != group else None
        self._group_of[thing] = group
        self._places.setdefault(group, {})[thing] = (sheet, detail)
        self._write(group, position)

    def drop(self, thing: Hashable) -> None:
        if thing in self._group_of:
            self._remove(thing)

    def _remove(self, thing: Hashable) -> int | None:
        """Returns where its entry stood."""
        group = self._group_of.pop(thing)
        del self._places[group][thing]
        position = self._position(group)
        if self._places[group]:
            self._write(group, None)
        elif position is not None:
            del self.account.entries[position], self._entries[group]
        return position

    def _position(self, group: Group) -> int | None:
        entry = self._entries.get(group)
        return next((at for at, other in enumerate(self.account.entries) if other is entry), None) if entry else None

    def _write(self, group: Group, position: int | None) -> None:
        entries, own = self.account.entries, self._position(group)
        self._entries[group] = Entry(_joined(list(dict.fromkeys(self._places[group].values()))), *group[:2])
        if own is not None:
            entries[own] = self._entries[group]
        else:
            entries.insert(len(entries) if position is None else position, self._entries[group])


def _joined(places: list[tuple[str, str]]) -> str:
    more = f" and {len(places) - _MOST_NAMED:,} more" if len(places) > _MOST_NAMED else ""
    if len(places) > 1 and len({detail for _, detail in places}) == 1:
        names = ", ".join(f'"{sheet}"' for sheet, _ in places[:_MOST_NAMED])
        return ", ".join(filter(None, (f"sheets {names}{more}", places[0][1])))
    shown = [", ".join(filter(None, (sheet and f'sheet "{sheet}"', detail))) for sheet, detail in places[:_MOST_NAMED]]
    return "; ".join(shown) + more
