"""Reduces a name to words that can be compared, and trade terms to those of the catalog."""

import re
from collections import Counter
from functools import lru_cache

from pjmrate.units import plain_number, tidy_number

NUMBER = r"\d\d?[ -](?:1/2|[13]/4|[1357]/8|\d+/16)\b|\d+/\d+|\d*\.\d+|\d+"
METALS = frozenset({"aluminum", "copper"})
ALLOYS = frozenset({"6063", "6061", "6101", "1350"})
FAMILIES = frozenset({"aac", "aaac", "acar", "acsr", "acss", "accr"})
VARIANTS = frozenset({"tw", "aw"})
MATERIAL_WORDS = METALS | ALLOYS | FAMILIES | VARIANTS
PIPE_WEIGHTS = frozenset({"schforty", "scheighty", "regular", "extra", "strong"})
_COMMON = MATERIAL_WORDS | PIPE_WEIGHTS | {"tube", "bar", "angle", "strand", "solid", "double", "triple", "quad"}

_TOKEN = re.compile(rf"{NUMBER}|[^\W\d_]+")
_FILLER = {"in", "inch", "inches", "x", "by", "ips", "nps", "kcmil", "mcm", "awg", "on", "edge", "lying", "single"}
_SAME = {"al": "aluminum", "aluminium": "aluminum", "cu": "copper", "pipe": "tube", "stranded": "strand"}
_SAME |= {"schedule": "sch", "sched": "sch", "wire": "strand", "reg": "regular", "uab": "angle"}
_AUGHTS = {"105.6": "1/0", "133.1": "2/0", "167.8": "3/0", "211.6": "4/0", "00": "2/0", "000": "3/0", "0000": "4/0"}
_TRADE_TERMS = [
    (re.compile(pattern), ours)
    for pattern, ours in (
        (r"(?<![\d.,/])(\d{1,3}),(\d{3})\b", r"\1\2"),
        (r"(?<![\d.,/])(\d{2,4}),?(\d{3})(?: ?(?:cmil|cm)\b|(?![\d.,/]))", r"\1.\2 kcmil"),
        (r"\bkcm\b|\bkcmils\b", "kcmil"),
        (r"\bno\.? ?(?=\d)", "#"),
        (r"(?<![\d./x-])([1-8]\d)(?:-| x ?)(7|19)(?![\d./])", r"\1/\2"),
        (r"(?<![\d./])([1-4])/ ?o\b", r"\1/0"),
        (r"(6063|6061|6101|1350)[- ]?[th]\d+\b", r"\1"),
        (r"\b(?:str|strd|strands|wires)\b", "strand"),
        (r"(?<=acs[rs])[ /-](?:[gm]a[2-5]?|hs ?285)\b", " "),  # the steel's coating and strength
        (r"\bsol\b", "solid"),
        (r"\balum\b", "aluminum"),
        (r"\b(?:hdbc|hdcu|cuhd|hdc)\b", "copper"),
        (r"\bo\. ?d\b\.?", "od"),
        (r"\b(?:tubing|tubular|tubes)\b", "tube"),
        (r"\bpipes\b", "pipe"),
        (r"\bs/? ?(40|80)\b", r"sch \1"),
        (r"\buabc?\b|\buniversal angle\b", "aluminum angle"),
        (r"\bangle bar\b", "angle"),
        (r"\b(?:flat|rect|rectangular) (?:bus ?)?bar\b|\bbusbar\b", "bar"),
        (r"\b(?:hd|hard[ -]drawn|bare|bus|conductors?|cond|cables?|seamless|alloy|dia|thick|thk|wide)\b", " "),
    )
]
_STANDARD_PIPE = re.compile(r"\b(?:sps|std|standard)\b(?: (?:weight|wt|pipe size)\b)?")
_HEAVY_PIPE = re.compile(r"\b(?:ehps|eh|xh|xs|(?:extra|ex|x)[ .-]+(?:heavy|hvy|strong))\b(?: pipe size\b)?")
_LABELED = {
    "gauge": re.compile(r"#\s*(\d(?:/0)?)(?![\d.])|(?<![\d./])(\d(?:/0)?) ?awg\b"),
    "wires": re.compile(r"(?<![\d./#])(3|7|12|19|37|61|91|127)[ -]?str(?:ands?)?\b"),
    "temper": re.compile(r"(?:6063|6061|6101)[- ]?(t\d+)\b"),
}


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name."""
    return " ".join(name.casefold().split())


def plain(text: str) -> str:
    """Lower case, with plain digits, signs and inch marks, and a space between a number and a word."""
    lower = text.casefold() if text.isascii() else tidy_number(text).casefold().replace("×", " x ")
    return re.sub(r"(?<=\d)(?=[a-z])", " ", re.sub("[”“]|''|′′|’’", '"', lower))


def words_of(text: str) -> Counter[str]:
    spaced = re.sub(r"-t\d+\b", "", plain(text))
    spaced = re.sub(r"\b(acs[rs])([ta]w)\b", r"\1 \2", spaced)
    spaced = re.sub(r"\bsch(?:ed(?:ule)?)?[. ]*(40|80)\b", _schedule, spaced)
    spaced = re.sub(r"\b([2-4]) (bar|angle)s\b", _multiple, spaced)
    return Counter(word for word in map(_word, _TOKEN.findall(spaced)) if word not in _FILLER)


def _schedule(found: re.Match[str]) -> str:
    return "schforty" if found[1] == "40" else "scheighty"


def _multiple(found: re.Match[str]) -> str:
    return f"{('double', 'triple', 'quad')[int(found[1]) - 2]} {found[2]}"


@lru_cache(maxsize=2048)
def _word(token: str) -> str:
    number = plain_number(token)
    return _SAME.get(token, token) if number is None else f"{number:g}"


def in_our_terms(text: str) -> str:
    """`1,590 MCM` as `1590 mcm`, `4" EHPS` as `4" sch 80`, `37 str` as `37 strand`."""
    ours = re.sub(r"\b(sch(?:ed(?:ule)?)?)-", r"\1 ", name_key(plain(text).replace("_", " ")))
    for pattern, replacement in _TRADE_TERMS:
        ours = pattern.sub(replacement, ours)
    ours = re.sub(r"[\d.]+", lambda number: _AUGHTS.get(number[0], number[0]), ours)
    copper = re.search(r"\b(?:cu|copper)\b", ours)
    ours = _STANDARD_PIPE.sub("regular" if copper else "sch 40", ours)
    return _HEAVY_PIPE.sub("extra strong" if copper else "sch 80", ours)


def trade_words(text: str) -> Counter[str]:
    """The words of a name in our terms, in which a word said twice counts once."""
    words = words_of(in_our_terms(text))
    return Counter({word: 1 if word.isalpha() else count for word, count in words.items()})


def labeled_values(text: str) -> dict[str, str]:
    """What the name says outright of gauge, wires and temper, which the order of words would otherwise lose."""
    spaced = plain(text)
    return {
        label: "".join(found.groups("")) for label, pattern in _LABELED.items() if (found := pattern.search(spaced))
    }


def has_code_word(words: Counter[str]) -> bool:
    return any(word.isalpha() and word not in _COMMON for word in words)
