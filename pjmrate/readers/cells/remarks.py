"""Tells the figures in a remark that may hold today from dates, references and history."""

import re

_FIGURE = r"(\d[\d,]*(?:\.\d+)?) ?(?:A|amps?|amperes|MVA)\b"
_NO_UNIT = r"(?![\d.,]*\d| ?(?:k?A|amps?|amperes|MVA)\b)"
_PAST = re.compile(
    rf"\b(?:was|were) {_FIGURE}(?= (?:before|until|prior)\b)|\b(?:formerly|previously|originally) {_FIGURE}", re.I
)
_ELSEWHERE = re.compile(rf"{_FIGURE} (?:\w+ )?(?:nearby|next door)\b", re.IGNORECASE)
_CHANGE = re.compile(rf"{_FIGURE} (?:to|with|by|->|→) (?={_FIGURE})", re.IGNORECASE)
_DONE = re.compile(r"\b(?:replaced|upgraded|uprated|raised|increased|changed)\b", re.IGNORECASE)
_NOT_YET = re.compile(r"\b(?:be|being|will|not|once|when|if|after|plan\w*|propos\w*|pending|future)\b", re.IGNORECASE)
_DATES_AND_REFERENCES = re.compile(
    r"\b\d{4}-\d\d-\d\d\b|\b\d\d?[/.-]\d\d?[/.-](?:19|20)?\d\d\b|\b\d\d?:\d\d\b|"
    r"\b(?:in|since|until|before|after|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|january|february|march|april|"
    rf"june|july|august|september|october|november|december)\.? (?:\d\d?,? )?(?:19|20)\d\d{_NO_UNIT}|"
    r"(?:#|\b(?:drawing|dwg|rev|revision|wo|order|ticket|no|page|sheet|section|calc|ref|serial|id|ieee|standard)\b)"
    rf"[ .#]*[a-z]*-?\d[\d.-]*+{_NO_UNIT}",
    re.IGNORECASE,
)


def without_history(text: str) -> str:
    """Drops "was 1200 A until 2019", the first figure of "raised from 1200 A to 1600 A", and a neighbor's."""

    def if_raised(change: re.Match[str]) -> str:
        old, new = (float(number.replace(",", "")) for number in change.groups())
        return " " if old < new else change[0]

    if _DONE.search(text) and not _NOT_YET.search(text):
        text = _CHANGE.sub(if_raised, text)
    return _PAST.sub(" ", text if "limit" in text.casefold() else _ELSEWHERE.sub(" ", text))


def states_a_figure(text: str) -> bool:
    return bool(re.search(r"\d", _DATES_AND_REFERENCES.sub(" ", without_history(text[:1000]))))
