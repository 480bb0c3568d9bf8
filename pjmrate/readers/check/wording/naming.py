"""Finds the conductor that a table or a row rates, and never guesses between two."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pjmrate.conductors.catalog import Catalog
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import is_unsupported, materials_in
from pjmrate.errors import InputError, warn
from pjmrate.readers.check.wording.clauses import without_the_past
from pjmrate.readers.check.wording.labels import says, words
from pjmrate.readers.check.wording.properties import describes_another
from pjmrate.readers.check.wording.remarks import Remark
from pjmrate.readers.check.wording.surroundings import Surroundings
from pjmrate.readers.check.wording.unread import has_other_words

_MOST_REMARKS, _MOST_LISTED = 12, 4
_A_PART_OF_A_NAME = (
    r"((conductor|bus|pipe|nominal) )?(size|schedule|alloy|material|type|stranding|shape|code word)( \(\w+\.?\))?:?"
)


class Named(NamedTuple):
    conductor: Conductor | None
    how: str  # where it is named; without a conductor, why there is none
    remark: Remark | None = None


@dataclass
class Namer:
    """One serves all the files of a run."""

    catalog: Callable[[], Catalog]
    given: Conductor | None = None  # by --conductor
    arranged: Callable[[Conductor], Conductor] = lambda conductor: conductor
    stand_in: Conductor | None = None  # for a table that names none, where nothing is rated
    _mentioned: dict[str, list[Conductor]] = field(default_factory=dict)
    _found: dict[str, Conductor | None] = field(default_factory=dict)

    def mentioned_in(self, text: str) -> list[Conductor]:
        if text not in self._mentioned:
            present = without_the_past(text)
            self._mentioned[text] = self.catalog().mentioned_in(present) if says(r"[^\W\d]", present) else []
        return self._mentioned[text]

    def of_table(self, around: Surroundings, fallback: str | None) -> Named:
        """Every title and name that speaks of conductors must allow the one that is taken."""
        if self.given:
            self._warn_of_another(around.own[:2], self.given)
            return Named(self.given, "--conductor")
        said = self._statements(around)
        if not said:
            missing = Named(self.stand_in, "no title, sheet name or file name names a conductor")
            named = self.of_row(fallback, "", around, False) if fallback else missing
            return named._replace(how="--set") if fallback and named.conductor else named
        nearest, candidates = said[0]
        for remark, found in said[1:]:
            if not (common := [one for one in candidates if one.name in {other.name for other in found}]):
                both = f"{nearest.place} names {_listed(candidates)}, but {remark.place} {_listed(found)}"
                return Named(None, both)
            candidates = common
        if len(candidates := _of_the_material(candidates, around)) > 1:
            return Named(None, f"{nearest.place} could mean {_listed(candidates)}")
        for remark in around.own:
            if not self.mentioned_in(remark.text) and _names_another_strand(remark.text, candidates[0]):
                return Named(None, f'{remark.place}, "{remark.text[:60]}", names a conductor that is not known')
        for remark in around.title if nearest not in around.own else ():
            if _may_name_another(remark, candidates[0], nearest in around.heads_another):
                text = f"{remark.text} {remark.value}".strip()[:60]
                return Named(None, f'{remark.place}, "{text}", may name a conductor that is not known')
        return Named(self.arranged(candidates[0]), nearest.place, nearest)

    def _statements(self, around: Surroundings) -> list[tuple[Remark, list[Conductor]]]:
        levels = [around.own, *around.above, around.closing]
        said = next(filter(None, map(self._in_remarks, levels)), [])
        *sheet_name, file_name = around.names
        said += self._in_name(sheet_name, bool(said))
        said = said or next(filter(None, map(self._in_remarks, around.workbook)), [])
        return said + self._in_name([file_name], bool(said))

    def _in_remarks(self, remarks: Sequence[Remark]) -> list[tuple[Remark, list[Conductor]]]:
        texts = [one for one in remarks if not (one.is_label or one.is_clerical) and len(one.text) > 2][:_MOST_REMARKS]
        said = [(one, found) for one in texts if (found := self.mentioned_in(one.text))]
        parts = [one for one in remarks if one.value and re.fullmatch(_A_PART_OF_A_NAME, words(one.text))]
        parts.sort(key=lambda one: one.row or 0)
        if len(parts) > 1 and (found := self.mentioned_in(" ".join(map(_as_part_of_a_name, parts)))):
            return [(parts[0], found), *(pair for pair in said if self._is_firm(pair[0]))]
        return [pair for pair in said if self._is_firm(pair[0])] or said

    def _in_name(self, names: Sequence[Remark], is_named: bool) -> list[tuple[Remark, list[Conductor]]]:
        return [pair for pair in self._in_remarks(names) if not is_named or self._is_firm(pair[0])]

    def _is_firm(self, remark: Remark) -> bool:
        """A lone code word, as in "Eagle Ridge", may be a place's name."""
        found = self.mentioned_in(remark.text)
        sizes = set(re.findall(r"\d+", remark.text)) & {size for one in found for size in re.findall(r"\d+", one.name)}
        is_alone = len(re.sub(r"^(conductor|wire|bus) ?: ?", "", words(remark.text)).split()) == 1
        return bool(sizes or materials_in(remark.text.replace("_", " "))) or is_alone

    def _warn_of_another(self, titles: Sequence[Remark], given: Conductor) -> None:
        for remark, found in self._in_remarks(titles):
            if self._is_firm(remark) and not _is_among(given, found):
                warn(f"{remark.sheet.file}, {remark.place} names {_listed(found)}, but is checked as {given.name}.")

    def are_places(self, names: Iterable[tuple[str, str]], around: Surroundings) -> bool:
        """Whether rows such as "North bus" and "South bus" all rate the one conductor that is named for the table."""
        if any(self._find(name) or self.mentioned_in(f"{name} {details}".strip()) for name, details in names):
            return False
        return self.given is not None or bool(self._statements(around))

    def of_row(self, name: str, details: str, around: Surroundings, alone: bool) -> Named:
        """`details` are the row's other words. A name that is `alone` in its table gives way to --conductor."""
        exact = self._find(name)
        candidates = [exact] if exact else self.mentioned_in(name)
        if details and not exact:
            candidates = self.mentioned_in(f"{name} {details}") or candidates
        if self.given and (alone or _is_among(self.given, candidates)):
            if candidates and not _is_among(self.given, candidates):
                warn(f'{around.names[0].sheet.place()} names "{name}", but is checked as {self.given.name}.')
            bundle = candidates[0] if len(candidates) == 1 and candidates[0].parallel > self.given.parallel else None
            return Named(bundle if bundle and not alone else self.given, "--conductor")
        if len(candidates := _of_the_material(candidates, around)) == 1:
            return Named(self.arranged(candidates[0]), "each row or column")
        return Named(None, f'"{name}" could mean {_listed(candidates)}' if candidates else f'"{name}" is not known')

    def _find(self, name: str) -> Conductor | None:
        if name not in self._found:
            try:
                self._found[name] = self.catalog().find(name)
            except InputError:
                self._found[name] = None
        return self._found[name]


def _as_part_of_a_name(label: Remark) -> str:
    unit = re.search(r"\b(in|kcmil|mcm|awg)\b", words(label.text))
    return "sch " * says("^sch", words(label.text)) + label.value + (f" {unit[0]}" if unit else "")


def _names_another_strand(text: str, conductor: Conductor) -> bool:
    sized = re.findall(r"\b(\d{2,4})[\d.]* ?(?:kcmil|mcm|acs[rs]|aa?ac|acc[cr]|acar)\b", words(text))
    return any(size not in conductor.name for size in sized) or any(map(is_unsupported, words(text).split()))


def _may_name_another(title: Remark, conductor: Conductor, is_anothers: bool) -> bool:
    """For a table whose own titles name no conductor that we know. Any strange word bars another table's."""
    text = words(title.text)
    if title.is_clerical or title.is_value:
        return False
    if title.value and re.fullmatch(r"(conductor|wire|cable)( (name|type|size))? ?:?|bus (type|size) ?:?", text):
        value = words(title.value)
        return has_other_words(value, words(conductor.name)) or describes_another(value, conductor)
    if says(r"\btype[ -](\d+|[a-z])\b|^conductor ?: ?\w", text) or describes_another(text, conductor):
        return True
    return is_anothers and not title.is_label and has_other_words(text, words(conductor.name))


def _is_among(conductor: Conductor, found: Sequence[Conductor]) -> bool:
    return conductor.name.removesuffix(" flat") in {one.name.removesuffix(" flat") for one in found}


def _of_the_material(candidates: list[Conductor], around: Surroundings) -> list[Conductor]:
    """Under the title "ACSR ampacities", Drake is the ACSR."""
    stated = {material.name for title in around.titles[:3] for material in materials_in(title)}
    if len(candidates) < 2 or len(stated) != 1:
        return candidates
    return [one for one in candidates if one.material.name in stated] or candidates


def _listed(conductors: Sequence[Conductor]) -> str:
    more = f" or {len(conductors) - _MOST_LISTED} more" if len(conductors) > _MOST_LISTED else ""
    return " or ".join(one.name for one in conductors[:_MOST_LISTED]) + more
