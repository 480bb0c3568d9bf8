"""Reads the count in a name, such as `2-1590`, `(2) 795` or `Twin Drake`, and makes up the phase."""

import re
from dataclasses import replace
from typing import NamedTuple

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.names.words import name_key, plain
from pjmrate.conductors.plausibility import check_plausible
from pjmrate.conductors.rows import in_parallel
from pjmrate.conductors.shapes import Bars, Round
from pjmrate.errors import InputError

_COUNT_WORDS = {"one": 1, "twin": 2, "double": 2, "dual": 2, "two": 2, "triple": 3, "tri": 3, "three": 3}
_COUNT_WORDS |= {"quad": 4, "quadruple": 4, "four": 4}
_BUNDLED = re.compile(r"\b(?:(?:sub)?conductors? )?bundled?\b|\b(?:in )?parallel(?:ed)?\b|(?:\bper |/ ?)ph(?:ase)?\b")
_LONE = r"(?<![\d./#])(?<!\d,)"
_MARKS = {
    "section": rf"{_LONE}([1-9])[ -](?=(?:bar|angle)s\b)",
    "per phase": rf"{_LONE}([1-9]) ?(?:(?:cond(?:uctors?)?|wires?) ?)?(?:per |/ ?)ph(?:ase)?\b",
    "bundle of": r"\bbundled? (?:of )?([1-9])(?=$|[):]|, | \d{3}| [a-z]{4})",
    "bundle": r"(?:^|(?<=[(,])|(?<=, ))([1-9])[ -]+(?:(?:sub)?cond(?:uctors?)?\b|bundled?\b|(?:in )?parallel\b)",
    "last bundle": r"(?<=[^#])\s([2-4])[ -](?:bundled?|in parallel)$",
    "brackets": r"^\( ?([1-9]) ?\)|\( ?(?:x ?([1-9])|([1-9]) ?x) ?\)",
    # 4 x 4 x 1/4 is the section of an angle, whatever follows it.
    "times": r"^([1-9]) ?(?:[x*@]|ea\b\.?|each\b)(?! ?\1 ?(?:\"|in)? ?x)(?!(?:s|h|xs)\b|-? ?(?:heavy|strong))",
    "dash": r"^([1-4])(?:-(?!(?:1/2|[13]/4|[1357]/8|\d+/16)\b)| -|- )",
    "last brackets": r"\( ?([1-4]) ?\)$",
    "last times": r"^(?!.*[\d\"] ?(?:in )?x.*x ?\d$).*(?:[a-z),]|\d\d|/\d)( x ?[1-4])$",
    "word": rf"\b({'|'.join(_COUNT_WORDS)})\b",
}
_PATTERNS = {form: re.compile(pattern) for form, pattern in _MARKS.items()}


class Bundle(NamedTuple):
    size: int
    rest: str  # the name of one conductor
    form: str  # a key of _MARKS, or "unnumbered"

    @property
    def unmistakable(self) -> bool:
        """Whether the number can be no wire's gauge or stranding, as it can in `2-Sparrow` or `#4 Cu (3)`."""
        return self.form not in ("dash", "last brackets")


def split_bundle(name: str) -> Bundle | None:
    text = re.sub(r"^bundled?\s+(?=\(?[1-9] ?[)x-])", "", name_key(plain(name)))
    for form, pattern in _PATTERNS.items():
        if found := pattern.search(text):
            stated = "".join(found.groups("")).strip(" x")
            start, end = found.span(1 if form == "last times" else 0)
            rest = re.sub(r"\b(bar|angle)s\b", r"\1", _BUNDLED.sub(" ", f"{text[:start]} {text[end:]}"))
            if form == "times" and re.search(r"\btub", rest) and re.search(r'[\d"n] ?x', rest) and "od" not in rest:
                return None  # 2 x 4 x 1/4 is a rectangular tube.
            return Bundle(_COUNT_WORDS.get(stated) or int(stated), _trimmed(rest), form)
    if re.search(r"\bbundled?\b", text):
        return Bundle(2, _trimmed(_BUNDLED.sub(" ", text)), "unnumbered")
    return None


def _trimmed(rest: str) -> str:
    return re.sub(r"^(?:x|of) ", "", re.sub(r"\(\s*\)", " ", rest).strip(" -,:"))


def bundled(conductor: Conductor, bundle: Bundle) -> Conductor:
    """Round conductors go in parallel. Bars and angles shield each other, so they become one section."""
    if isinstance(conductor.shape, Round):
        if bundle.size == 1 and conductor.parallel > 1:
            raise InputError(f"{conductor.name} is already {conductor.parallel} in parallel.", "conductor")
        return replace(in_parallel(conductor, bundle.size, None), named_count=bundle.size)
    section = _stacked(conductor, bundle.size)
    # "2 bars" names a section as the catalog does, and such sections may go in parallel.
    return section if bundle.form == "section" else replace(section, named_count=bundle.size)


def _stacked(one: Conductor, count: int) -> Conductor:
    shape = one.shape
    assert not isinstance(shape, Round)
    most = 4 if isinstance(shape, Bars) else 2
    if shape.count == count:
        return one
    if shape.count > 1:
        raise InputError(f"{one.name} is already {shape.count} {shape.kind}s, not {count}.", "conductor")
    if count > most:
        raise InputError(f"a section has at most {most} {shape.kind}s, not {count}.", "conductor")
    if one.resistances or one.skin_factor or one.heat_capacity:
        raise InputError(
            f"the figures of {one.name} hold for one {shape.kind}. Give {count} of them a catalog row.", "conductor"
        )
    name = f"{count} {shape.kind}s {one.name.removesuffix(f' {shape.kind}')}"
    section = replace(
        one,
        name=name,
        shape=replace(shape, count=count),
        masses=tuple((metal, count * mass) for metal, mass in one.masses),
        source="; ".join(filter(None, (one.source, "a gap of one thickness is assumed"))),
    )
    check_plausible(section)
    return replace(section, row={**one.row, "name": name, "count": str(count), "source": section.source})
