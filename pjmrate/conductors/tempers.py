"""The temper that a name or a catalog states for a tube. Its strength depends on it."""

import re
from collections.abc import Iterable
from dataclasses import replace

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Tube
from pjmrate.units import compact, tidy_number

_USUAL = {"t6", "h", "h80", "hd", "hard", "harddrawn"}  # those of bus tube, in aluminum and in copper
_OUTRIGHT = re.compile(
    r"(?:6063|6061|6101|1350|temper)[\s_:/-]*(t-?\d+|h\d+|[of](?![\w.]|\s*d\b))"
    r"|\b(annealed|soft|half[ -]hard|light[ -]drawn|o[256][015]|h5[058])\b",
    re.IGNORECASE,
)
_ALONE = re.compile(r"(?<![a-z])t\d+\b", re.IGNORECASE)


def tempers_in(text: str) -> list[str]:
    """Those that can be nothing else, as in 6063-T5."""
    return [code.upper().replace("-", "") or word.lower() for code, word in _OUTRIGHT.findall(tidy_number(text[:400]))]


def possible_tempers(name: str) -> list[str]:
    """A T1 that stands alone may also be a transformer, so it counts only where no temper is stated outright."""
    return tempers_in(name) or [code.upper() for code in _ALONE.findall(name[:400])]


def in_temper(conductor: Conductor, stated: Iterable[str]) -> Conductor:
    """Marks a tube of which any but the usual temper is stated."""
    if not isinstance(conductor.shape, Tube) or unusual_temper(conductor):
        return conductor
    unusual = next((temper for temper in stated if compact(temper) not in _USUAL), None)
    return replace(conductor, row={**conductor.row, "temper": unusual}) if unusual else conductor


def unusual_temper(conductor: Conductor) -> str | None:
    temper = str(conductor.row.get("temper", ""))
    return temper if temper and compact(temper) not in _USUAL else None
