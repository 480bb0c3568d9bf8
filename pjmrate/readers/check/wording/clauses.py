"""Parts a title or a note into clauses, and tells those that hold from those that are denied, past or clerical."""

import re
from functools import lru_cache

from pjmrate.readers.check.wording.labels import says

_BETWEEN = re.compile(r"([;|]|,(?!\d)|(?<=[a-z\d]{5})\. | [-–—] (?!\d))", re.IGNORECASE)
_PAST = r"replac\w+|formerly|previously|was|were|instead of|supersed\w+"
_DENIED = (
    r"\b(not(?! (to )?exceed)|never|no longer|except|exclud\w+|unless|if|obsolete|withdrawn|formerly|previous\w*|"
    r"supersed\w+)\b|n't\b|\bfor [a-z]+ see\b"
)
_SIGNED = r"(?:prepared|checked|drawn|approved|reviewed|issued|entered|verified|revised)"
CLERICAL = (
    rf"{_SIGNED}(?: by| on)?|author|"
    r"engineer|company|client|owner|project|job|w\.?o\.?|work order|drawing|dwg\.?|doc(?:ument|\.)?|calc(?:ulation)?|"
    r"file|date|year|rev(?:ision|\.)?|version|sheet|page|phone|tel\.?|fax|e-?mail|address|(?:sub)?station|id|ref(?:erence|\.)?"
)
_A_CODE = r"\b(?:drawing|dwg|doc|document|project|job|digest|bay|rev)\b\.?(?: no\.?| number)?[ :#]*[\w./-]*\d[\w/-]*"
_A_CLERICAL_LABEL = rf"(?:{CLERICAL}|by|calculated by)(?: ?(?:no\.?|number|name|id|date|#))? ?:?"


@lru_cache(maxsize=20_000)
def clauses_of(text: str) -> list[str]:
    return [clause for part in _BETWEEN.split(text)[::2] if (clause := part.strip(" .*"))]


@lru_cache(maxsize=20_000)
def that_holds(text: str) -> str:
    """Without the clauses that deny something: "not for use at night" states no night."""
    return "".join("" if says(_DENIED, part) else part for part in _BETWEEN.split(text))


def without_codes(text: str) -> str:
    """The "75c" in "drawing e-12-75c" is no temperature."""
    return re.sub(_A_CODE, " ", text)


def without_the_past(text: str) -> str:
    """What a conductor replaces is not that conductor."""
    return re.sub(rf"(?i)\(?\b(?:{_PAST}|not)\b[^;)]*\)?", "", text)


def is_clerical(label: str) -> bool:
    """Also a signature, such as "checked by j. drake"."""
    return re.fullmatch(rf"{_A_CLERICAL_LABEL}|{_SIGNED} by\b[^\d,;]{{0,25}}", label) is not None
