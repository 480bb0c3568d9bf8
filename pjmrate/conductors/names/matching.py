"""Which catalog rows a loose name fits, and what the user must be told of the fit."""

import difflib
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import Material
from pjmrate.conductors.names import words as lexicon
from pjmrate.conductors.names.words import METALS, VARIANTS, labeled_values, plain, trade_words, words_of
from pjmrate.conductors.shapes import Angles, Strand

# Users' files hold names, such as "Rail" and "ACSS 1272", that fit one of these rows and the other that they mean.
_SECOND_CHOICE = re.compile(
    r"(Tern|Rail|Ortolan|Bluejay|Bunting|Bittern|Dipper|Bobolink|Lapwing|Partridge) ACSS [\d.]+ kcmil (45|26)/7"
    r"|ACAR (1362 kcmil 54/7|1933 kcmil 42/19|2338 kcmil (42/19|48/13)|2493 kcmil 54/37)"
    r"|Condor ACCR 821 kcmil 24/19|Guinea ACSR 159 kcmil 12/7|Penguin ACSR 4/0 AWG 6/1|Copper 3/0 AWG 19 strand"
)
# These are found as whole sections. As loose words, their sizes would pass for those of bars and pipes.
_LARGE_TUBE = re.compile(r"(8|9|10|12) in OD x \S+ in wall 606[13] tube")
_OWN_CODE_WORDS = ("AAC", "AAAC", "ACSR")  # The other families borrow ACSR's.


class Entry(NamedTuple):
    conductor: Conductor
    name_words: Counter[str]
    words: Counter[str]  # those of the shape and material too


class Fit(NamedTuple):
    conductors: list[Conductor]
    doubts: tuple[str, ...] = ()  # each follows: "<name>" is taken as <conductor>


@cache
def words_of_kind(shape: str, material: Material) -> Counter[str]:
    return words_of(f"{shape} {material.name} {material.metal.name}")


class Index:
    def __init__(self, conductors: Iterable[Conductor]) -> None:
        self._entries: list[Entry] = []
        self._with_word: dict[str, list[Entry]] = defaultdict(list)
        for one in conductors:
            name_words = words_of(one.name)
            entry = Entry(one, name_words, name_words | words_of_kind(one.shape.kind, one.material))
            self._entries.append(entry)
            for word in entry.words:
                self._with_word[word].append(entry)

    def holding(self, wanted: Counter[str]) -> list[Entry]:
        fewest = min((self._with_word.get(word, []) for word in wanted), key=len, default=self._entries)
        return [entry for entry in fewest if wanted.keys() <= entry.words.keys() and wanted <= entry.words]

    def readings(self, name: str) -> Iterator[Counter[str]]:
        """The name's words as typed, then in our terms, then with 336 as 336.4."""
        yield words_of(name)
        yield (ours := trade_words(name))
        for word in ours:
            for size in self._sizes_rounded_to(word):
                yield ours - Counter([word]) + Counter([size])

    def _sizes_rounded_to(self, word: str) -> list[str]:
        if not re.fullmatch(r"[1-9][0-9]{2,3}", word):
            return []
        sizes = (f"{int(word) + tenths / 10:g}" for tenths in range(-5, 10) if tenths)
        return [size for size in sizes if size in self._with_word]

    def fit(self, name: str) -> Fit:
        several = Fit([])
        for wanted in self.readings(name):
            entries = [entry for entry in self.holding(wanted) if _agrees(name, wanted, entry)] if wanted else []
            fit = _narrowed(name, wanted, entries)
            if len(fit.conductors) == 1:
                return fit
            several = fit if entries else several
        return self._standard_pipe(name) or several

    def _standard_pipe(self, name: str) -> Fit | None:
        """IPS names a size and no wall. The standard wall is the usual one, and rates lower."""
        standard, stated = re.subn(r"\b[in]ps\b", "sps", plain(name))
        if not stated or trade_words(name).keys() & lexicon.PIPE_WEIGHTS:
            return None
        fit = self.fit(standard)
        doubt = "as it states no wall. Add sch 40 or sch 80 (for copper, regular or extra strong)."
        return Fit(fit.conductors, (*fit.doubts, doubt)) if len(fit.conductors) == 1 else None

    def nearest(self, name: str) -> list[Conductor]:
        vocabulary = sorted(self._with_word)
        mended = {
            close
            for word in list(trade_words(name))[:12]
            for close in difflib.get_close_matches(word[:40], vocabulary, 1, 0.75)
        }
        rarity = {word: 1 + 1 / math.sqrt(len(self._with_word[word])) for word in mended}
        scored = sorted(self._entries, key=lambda entry: -math.fsum(map(rarity.__getitem__, mended & set(entry.words))))
        return [entry.conductor for entry in scored[:5] if mended & entry.words.keys()]


def _agrees(name: str, wanted: Counter[str], entry: Entry) -> bool:
    """Whether a row that holds all the name's words also means the same by them."""
    one = entry.conductor
    if _LARGE_TUBE.fullmatch(one.name):
        return False
    variant = VARIANTS & words_of_kind(one.shape.kind, one.material).keys()
    if wanted.keys() & lexicon.FAMILIES and not variant <= wanted.keys():
        return False
    stated, own = labeled_values(name), labeled_values(one.name)
    if "gauge" in stated and one.shape.kind != "strand":
        return False
    if any(own.get(label, value) != value for label, value in stated.items()):
        return False
    return not ("gauge" in own and re.search(rf'(?<![\d./]){own["gauge"]} ?(?:"|in\b|inch)', plain(name)))


def _in_full(wanted: Counter[str], entry: Entry) -> bool:
    return (entry.name_words - wanted).keys() <= METALS


def _narrowed(name: str, wanted: Counter[str], entries: list[Entry]) -> Fit:
    # A name given in full, but for its metal, wins over longer names that contain it.
    in_full = [entry for entry in entries if _in_full(wanted, entry)]
    for chosen in (in_full, entries):
        if len(chosen) == 1:
            return Fit([chosen[0].conductor], tuple(_doubts(name, wanted, chosen[0])))
    first = [entry.conductor for entry in entries if not _SECOND_CHOICE.fullmatch(entry.conductor.name)]
    if len(first) == 1:
        others = " and ".join(entry.conductor.name for entry in entries if entry.conductor is not first[0])
        return Fit(first, (f"but also fits {others}. State the family and stranding.",))
    return Fit([entry.conductor for entry in entries])


def _doubts(name: str, wanted: Counter[str], entry: Entry) -> Iterator[str]:
    one = entry.conductor
    in_its_name = entry.name_words.keys() & words_of_kind("", one.material).keys()
    code_word_tells = lexicon.has_code_word(wanted) and (
        one.material.name in _OWN_CODE_WORDS or not one.material.stranded_only
    )
    stated = wanted.keys() & (in_its_name | words_of(one.material.name).keys())
    # Angle bus is made of aluminum alone.
    if in_its_name and not (stated or code_word_tells or isinstance(one.shape, Angles)):
        yield "the only one listed that fits. State the family, metal or alloy."
    if isinstance(one.shape, Strand) and "solid" in entry.name_words - wanted and re.search(r"\bstr", plain(name)):
        yield "as no stranded one of that size is listed."
    if one.parallel > 1:
        yield f"which is {one.parallel} in parallel."


def temper_doubts(name: str, one: Conductor) -> tuple[str, ...]:
    """The built-in conductivities are those of temper T6."""
    stated = labeled_values(name).get("temper")
    own = labeled_values(" ".join(map(str, one.row.values()))).get("temper", "t6")
    if stated in (None, own) or one.resistances:
        return ()
    return (f"at {one.conductivity:g} % IACS, whatever its temper. For that of {stated.upper()}, add a catalog row.",)
