"""Finds conductors by forgiving names, and never guesses between two."""

import copy
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import find_material, is_unsupported
from pjmrate.conductors.names.bundles import Bundle, bundled, split_bundle
from pjmrate.conductors.names.matching import Fit, Index, temper_doubts, words_of_kind
from pjmrate.conductors.names.mentions import mentions
from pjmrate.conductors.names.sections import section_named
from pjmrate.conductors.names.words import MATERIAL_WORDS, name_key, trade_words, words_of
from pjmrate.conductors.rows import lying_flat
from pjmrate.conductors.shapes import SHAPE_KINDS, Bars, Strand
from pjmrate.conductors.tempers import in_temper, possible_tempers
from pjmrate.errors import InputError, by_cause, located, warn

__all__ = ["BadRow", "Catalog", "name_key"]

MOST_CANDIDATES = 15
LONGEST_NAME = 200


@dataclass(frozen=True)
class BadRow:
    """A row of the user's catalog that gives no conductor. It stops only a run that may need it."""

    name: str
    material: str
    problems: tuple[str, ...]  # each with its place

    @cached_property
    def words(self) -> Counter[str]:
        """All that it might have answered to. A material that cannot be read might be any."""
        try:
            material = words_of_kind("", find_material(self.material))
        except InputError:
            material = words_of(self.material) if is_unsupported(self.material) else Counter(MATERIAL_WORDS)
        return words_of(self.name) | trade_words(self.name) | material | Counter(SHAPE_KINDS)

    def refusal(self, query: str) -> InputError:
        return InputError(f'"{query}" fits a row that cannot be used. {" ".join(self.problems)}', "conductor")


class Catalog:
    """Conductors by name. Of two with one name, the later wins, and the user's own come last."""

    def __init__(self, conductors: Iterable[Conductor], own: Iterable[Conductor | BadRow] = ()) -> None:
        self._own = {name_key(row.name) or str(number): row for number, row in enumerate(own)}
        rows = {name_key(conductor.name): conductor for conductor in conductors} | self._own
        self._by_name = {key: row for key, row in rows.items() if isinstance(row, Conductor)}
        self._bad_rows = [row for row in self._own.values() if isinstance(row, BadRow)]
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
        """All of them, with a warning of any rows that are left out."""
        self._warn_of_bad_rows()
        return list(self._by_name.values())

    @property
    def own(self) -> list[Conductor]:
        """The user's."""
        return [row for row in self._own.values() if isinstance(row, Conductor)]

    def _warn_of_bad_rows(self) -> None:
        if problems := by_cause(problem for row in self._bad_rows for problem in row.problems):
            warn(f"Catalog rows that cannot be used are left out:{_listed(problems)}")

    @cached_property
    def _index(self) -> Index:
        return Index(self._by_name.values())

    def search(self, query: str) -> list[Conductor]:
        """Those whose name, shape and material hold every word."""
        self._warn_of_bad_rows()
        for number, wanted in enumerate(self._index.readings(query)):
            if (wanted or not number) and (entries := self._index.holding(wanted)):
                return [entry.conductor for entry in entries]
        return []

    def mentioned_in(self, text: str) -> list[Conductor]:
        """The conductors that a title or a file's name names: all that it could mean, or none."""
        return mentions(text, self._named_exactly, self._candidates)

    def _named_exactly(self, text: str) -> list[Conductor]:
        key = name_key(text)
        return self._candidates(text) if key in self._company_names or key in self._by_name else []

    def _candidates(self, text: str) -> list[Conductor]:
        with suppress(InputError):
            return self._fit(text, self._company_names).conductors
        return []

    def find(self, query: str) -> Conductor:
        fit = self._fit(query, self._company_names)
        conductor = self._only(query, fit)
        if (
            re.search(r"\bflat +bar", query, re.IGNORECASE)
            and _stands_on_edge(conductor)
            and "flat" not in conductor.name.lower()
        ):
            warn(f'"{query}" is taken as the name of the stock, standing on edge. If it lies flat, end it with "flat".')
        for doubt in fit.doubts:
            warn(f'"{query}" is taken as {conductor.name}, {doubt}')
        return conductor

    def _only(self, query: str, fit: Fit) -> Conductor:
        if len(fit.conductors) == 1:
            return fit.conductors[0]
        if names := [one.name for one in fit.conductors]:
            raise InputError(f'"{query}" fits {len(names)} conductors. Name one:{_listed(names)}', "conductor")
        near = [one.name for one in self._index.nearest(query)]
        hint = f" The nearest are:{_listed(near)}" if near else ""
        self._warn_of_bad_rows()
        raise InputError(f'no conductor is named "{query}". `pjmrate conductors` lists them.{hint}', "conductor")

    def _fit(self, query: str, company_names: Mapping[str, str]) -> Fit:
        key = name_key(query)
        if (ours := company_names.get(key)) is not None:
            with located(f'the profile\'s [names], "{query}"'):
                fit = self._fit(ours, {})
                return Fit([self._only(ours, fit)], fit.doubts)
        if exact := self._by_name.get(key):
            return Fit([exact])
        if len(key) > LONGEST_NAME:
            raise InputError(f'"{query[:40]}..." is too long for the name of a conductor.', "conductor")
        self._refuse_bad_rows(query)
        bundle = split_bundle(query)
        if (fit := self._as_a_whole(query, bundle)).conductors:
            return fit
        if (upright := re.sub(r"\bflat\b(?! +bar)", "", query, flags=re.IGNORECASE)) != query:
            fit = self._fit(upright, company_names)
            return fit._replace(conductors=[lying_flat(fit.conductors[0])]) if len(fit.conductors) == 1 else fit
        return self._as_a_bundle(bundle, company_names) if bundle else fit

    def _refuse_bad_rows(self, query: str) -> None:
        if not self._bad_rows:
            return
        readings = [wanted for wanted in self._index.readings(query) if wanted]
        for row in self._bad_rows:
            if name_key(row.name) == name_key(query) or any(wanted <= row.words for wanted in readings):
                raise row.refusal(query)

    def _as_a_whole(self, query: str, bundle: Bundle | None) -> Fit:
        """The name with no count split off: `4 x 1/4 copper bar` is one bar, and a row may be named `Twin Drake`."""
        fit = self._index.fit(query)
        if bundle and fit.conductors and all(_is_one_wire(one, bundle) for one in fit.conductors):
            if bundle.unmistakable:
                return Fit([])
            if bundle.size > 1:
                fit = Fit(fit.conductors, (*fit.doubts, f'one to a phase. For more, begin with "{bundle.size} x".'))
        if not fit.conductors and (section := section_named(query)):
            fit = Fit([self._as_listed(section)])
        if len(fit.conductors) != 1:
            return fit
        found = fit.conductors[0]
        doubts = (*fit.doubts, *temper_doubts(query, found), *self._own_rows_passed_over(found))
        tempers = [temper for temper in possible_tempers(query) if temper not in possible_tempers(found.name)]
        return Fit([in_temper(found, tempers)], doubts)

    def _as_a_bundle(self, bundle: Bundle, company_names: Mapping[str, str]) -> Fit:
        fit = self._fit(bundle.rest, company_names)
        if len(fit.conductors) != 1:
            round_ones = all(one.shape.kind in ("strand", "tube") and one.parallel == 1 for one in fit.conductors)
            return Fit([bundled(one, bundle) for one in fit.conductors]) if round_ones else fit
        unnumbered = ('two to a phase. State the number, as in "2 x".',) if bundle.form == "unnumbered" else ()
        return Fit([self._as_listed(bundled(fit.conductors[0], bundle))], fit.doubts + unnumbered)

    def _as_listed(self, built: Conductor) -> Conductor:
        """The catalog's row for a section that was built from its name, if there is one."""
        key = name_key(built.name)
        if isinstance(row := self._own.get(key), BadRow):
            raise row.refusal(built.name)
        listed = self._by_name.get(key)
        if listed is None or built.parallel > 1:
            return built
        # A stack of the user's own bars keeps their figures.
        same = all(
            getattr(listed, figure) == getattr(built, figure) for figure in ("shape", "conductivity", "derating")
        )
        return replace(listed, named_count=built.named_count) if same or key in self._own else built

    def _own_rows_passed_over(self, found: Conductor) -> tuple[str, ...]:
        """The name "795 ACSR Drake" fits the built-in row, where the user's own is just "Drake"."""
        if not self._own or name_key(found.name) in self._own:
            return ()
        words = words_of(found.name) | words_of_kind(found.shape.kind, found.material)
        return tuple(
            f'which is built in, and not as your catalog\'s "{row.name}".'
            for row in self._own.values()
            if _same_material(row, found) and Counter() < trade_words(row.name) <= words
        )


def _same_material(row: Conductor | BadRow, found: Conductor) -> bool:
    if isinstance(row, BadRow):
        return words_of(found.material.name) <= row.words
    return row.material == found.material


def _stands_on_edge(conductor: Conductor) -> bool:
    return isinstance(conductor.shape, Bars) and not conductor.shape.flat


def _is_one_wire(conductor: Conductor, bundle: Bundle) -> bool:
    """Whether the count fitted this row as its gauge or stranding, and not as a count in the row's own name."""
    if not isinstance(conductor.shape, Strand) or not re.search("AWG|kcmil", conductor.name):
        return False
    own = split_bundle(conductor.name)
    return own is None or own.size != bundle.size


def _listed(lines: list[str]) -> str:
    shown = lines[:MOST_CANDIDATES]
    if len(lines) > len(shown):
        shown.append(f"and {len(lines) - len(shown)} more")
    return "".join(f"\n  {line}" for line in shown)
