"""Finds the names of conductors inside a title, a sheet's name or a file's name."""

import re
from collections.abc import Callable, Iterator

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import UNSUPPORTED_FAMILIES
from pjmrate.conductors.names import words as lexicon
from pjmrate.conductors.names.words import name_key, trade_words, words_of
from pjmrate.conductors.shapes import Strand

LONGEST_TEXT = 400  # characters
LONGEST_NAME = 12  # words
MOST_IN_DOUBT = 15
_NOT_OF_A_NAME = re.compile(
    r"""\b(?:rev(?:ision)?|ver(?:sion)?|v|table|sheet|page|fig(?:ure)?|bay|line|circuit|unit|section)
      [ .#-]*\d+(?![\d/"]|\s*in)
    | (?<![\d./])[\d.]+[ ]?(?:kv|°[ ]?[cf]?|deg\w*|[cf]|hz|fps|ft/s|mph|m/s|mva|amps?|a|%)(?!\w)
    | \b(?:19[5-9]\d|20(?!00)[0-3]\d)(?:-\d\d){0,2}\b(?!\.\d)
    | \b[a-z]+[ ]\d(?=[ ][-–][ ])  # Bus 2 - 795 ACSR is no bundle
    | \b[a-z]+[ ](?:substation|station|sub|switchyard|tap|junction|road|creek)\b""",
    re.IGNORECASE | re.VERBOSE,
)
_COPY_AND_EXTENSION = re.compile(r"(?:\(\d\))?(?:\.(?:csv|tsv|txt|xls[xmb]?|ods|pdf))?$", re.IGNORECASE)
_PIECE = re.compile(r"(?:[^\s,;:|-]|(?<=\d)[,-](?=\d))+")


def mentions(
    text: str, exactly: Callable[[str], list[Conductor]], loosely: Callable[[str], list[Conductor]]
) -> list[Conductor]:
    """A lone code word may be a place's name, so it counts only where nothing else names a conductor."""
    if whole := exactly(text):
        return whole
    text = _COPY_AND_EXTENSION.sub("", text[:LONGEST_TEXT])
    spaced = _as_typed(text)
    quiet = _NOT_OF_A_NAME.sub(lambda found: "|" * len(found[0]), spaced)
    all_words = words_of(quiet).keys()
    named: list[Conductor] = []
    hinted: list[Conductor] = []
    taken: set[int] = set()
    for start, end in _spans(spaced):
        if taken.intersection(range(start, end)):
            continue
        span = quiet[start:end]
        if found := _own_name(text[start:end], exactly):
            named += found
        elif "|" not in span and (found := loosely(span)) and (strength := _strength(span, found)):
            fitting = [one for one in found if _of_the_family(one, set(all_words), strength == "hint")]
            (hinted if strength == "hint" else named).extend(fitting)
        else:
            continue
        taken.update(range(start, end))
    found = named or hinted
    return [one for index, one in enumerate(found) if one not in found[:index]]


def _as_typed(text: str) -> str:
    """A file's name has underscores for spaces, and in 3_5in and 3-1_2in for what it cannot hold."""
    text = re.sub(r"(?<![^\W_])(\d)_(25|5|75)(?=in)", r"\1.\2", text)
    return re.sub(r"(?<![^\W_])(1_2|[13]_4|[1357]_8)(?=in|x)", lambda part: part[0].replace("_", "/"), text).replace(
        "_", " "
    )


def _own_name(span: str, exactly: Callable[[str], list[Conductor]]) -> list[Conductor]:
    """A company's name as short as "A" or "2" would be found in any title."""
    if len(name_key(span)) < 3 or span.isdigit():
        return []
    return exactly(span) or exactly(span.replace("_", " "))


def _spans(text: str) -> Iterator[tuple[int, int]]:
    """Every run of words, the longest first."""
    pieces = list(_PIECE.finditer(text))
    for length in range(LONGEST_NAME, 0, -1):
        for first, last in zip(pieces, pieces[length - 1 :], strict=False):
            yield first.start(), last.end()


def _strength(span: str, found: list[Conductor]) -> str | None:
    """A name has a size or a code word, and one thing more."""
    words = trade_words(span)
    sizes = [word for word in words if word[0].isdigit() and word not in lexicon.ALLOYS]
    others = [word for word in words if word not in sizes]
    if len(found) > MOST_IN_DOUBT or not others:
        return None
    if lexicon.has_code_word(words) and len(words) > 1:
        return "name"
    if lexicon.has_code_word(words):
        return "hint" if all(isinstance(one.shape, Strand) for one in found) else None
    return "name" if sizes else None


def _of_the_family(one: Conductor, words: set[str], only_hinted: bool) -> bool:
    """A Drake beside ACSS/TW or ACCC is not our Drake."""
    if not isinstance(one.shape, Strand):
        return True
    own = words_of(f"{one.name} {one.material.name}").keys()
    families = words & (lexicon.FAMILIES | UNSUPPORTED_FAMILIES)
    if not words & lexicon.VARIANTS <= own:
        return False
    return not families or bool(families & own) or not (only_hinted or one.material.stranded_only)
