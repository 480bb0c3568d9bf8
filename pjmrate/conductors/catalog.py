"""Finds conductors by forgiving names, and never guesses between two."""

import copy
import difflib
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import lying_flat
from pjmrate.errors import InputError, located
from pjmrate.units import plain_number, tidy_number

MOST_CANDIDATES = 15
_TOKEN = re.compile(r"\d\d?[ -](?:1/2|[13]/4|[1357]/8|\d+/16)\b|\d+/\d+|\d*\.\d+|\d+|[^\W\d_]+")
_FILLER = {"in", "inch", "inches", "x", "by", "ips", "nps", "kcmil", "mcm", "awg", "on", "edge", "lying", "single"}
_METALS = {"aluminum", "copper"}
_SAME = {"al": "aluminum", "aluminium": "aluminum", "cu": "copper", "pipe": "tube", "stranded": "strand"}
_SAME |= {"schedule": "sch", "sched": "sch", "wire": "strand", "reg": "regular", "uab": "angle"}


def _tokens(text: str) -> Counter[str]:
    plain = re.sub(r"-t\d+\b", "", tidy_number(text).casefold().replace("×", " x "))
    plain = re.sub(r"(?<=\d)(?=[a-z])", " ", plain)
    plain = re.sub(r"\bsch(?:ed(?:ule)?)?[. ]*(40|80)\b", lambda m: "schforty" if m[1] == "40" else "scheighty", plain)
    plain = re.sub(
        r"\b([2-4]) (bar|angle)s\b", lambda m: f"{('double', 'triple', 'quad')[int(m[1]) - 2]} {m[2]}", plain
    )
    tokens = []
    for word in _TOKEN.findall(plain):
        number = plain_number(word)
        tokens.append(_SAME.get(word, word) if number is None else f"{number:g}")
    return Counter(token for token in tokens if token not in _FILLER)


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name."""
    return " ".join(name.casefold().split())


class Catalog:
    """Conductors by name. Of two with one name, the later wins."""

    def __init__(self, conductors: Iterable[Conductor]) -> None:
        self._by_name = {name_key(conductor.name): conductor for conductor in conductors}
        self._company_names: dict[str, str] = {}

    def with_names(self, names: Mapping[str, str]) -> "Catalog":
        """This catalog with a company's own names, each for any name of ours. A bad one is refused when it is used."""
        if not names:
            return self
        named = copy.copy(self)
        named._company_names = self._company_names | {name_key(theirs): ours for theirs, ours in names.items()}
        return named

    @property
    def conductors(self) -> list[Conductor]:
        return list(self._by_name.values())

    @cached_property
    def _index(self) -> list[tuple[Conductor, Counter[str]]]:
        """Each conductor with the words of its name, shape and material."""
        return [
            (one, _tokens(one.name) | _tokens(f"{one.shape.kind} {one.material.name} {one.material.metal.name}"))
            for one in self.conductors
        ]

    def search(self, query: str) -> list[Conductor]:
        wanted = _tokens(query)
        return [conductor for conductor, words in self._index if wanted.keys() <= words.keys() and wanted <= words]

    def mentioned_in(self, text: str) -> list[Conductor]:
        """The conductors that a title or a file's name names: all that it could mean, or none."""
        words = _tokens(text)
        return [one for one in self.conductors if (_tokens(one.name) - words).keys() <= {*_METALS, "tube"}]

    def find(self, query: str) -> Conductor:
        if (ours := self._company_names.get(name_key(query))) is None:
            return self._find(query)
        with located(f'the profile\'s [names], "{query}"'):
            return self._find(ours)

    def _find(self, query: str) -> Conductor:
        if exact := self._by_name.get(name_key(query)):
            return exact
        wanted = _tokens(query)
        matches = self.search(query) if wanted else []
        # A name given in full, but for its metal, wins over longer names that contain it.
        in_full = [conductor for conductor in matches if (_tokens(conductor.name) - wanted).keys() <= _METALS]
        for candidates in (in_full, matches):
            if len(candidates) == 1:
                return candidates[0]
        if matches:
            raise InputError(f'"{query}" fits {len(matches)} conductors. Name one:{_listed(matches)}', "conductor")
        if (upright := re.sub(r"\bflat\b(?! +bar)", "", query, flags=re.IGNORECASE)) != query:
            return lying_flat(self._find(upright))
        hint = f" The nearest are:{_listed(near)}" if (near := self._nearest(wanted)) else ""
        raise InputError(f'no conductor is named "{query}". `pjmrate conductors` lists them.{hint}', "conductor")

    def _nearest(self, wanted: Counter[str]) -> list[Conductor]:
        vocabulary = sorted({word for _, words in self._index for word in words})
        mended = {
            close for word in list(wanted)[:12] for close in difflib.get_close_matches(word[:40], vocabulary, 1, 0.75)
        }
        scored = sorted(self._index, key=lambda entry: -len(mended & entry[1].keys()))
        return [conductor for conductor, words in scored[:5] if mended & words.keys()]


def _listed(conductors: list[Conductor]) -> str:
    names = [conductor.name for conductor in conductors[:MOST_CANDIDATES]]
    if len(conductors) > len(names):
        names.append(f"and {len(conductors) - len(names)} more")
    return "".join(f"\n  {name}" for name in names)
