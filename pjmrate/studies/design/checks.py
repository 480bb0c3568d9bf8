"""One check of a review: a demand, a capacity and a verdict."""

import math
from dataclasses import dataclass

from pjmrate.studies.design.inputs import Measure

PASS, FAIL, NOT_CHECKED = "PASS", "FAIL", "not checked"
DOUBTFUL = "DOUBTFUL"  # met, but not by method cautious
INCOMPLETE = "INCOMPLETE"  # of a whole review: nothing failed, but something was not checked
_ROUNDING = 1e-9  # %, so that the longest span itself passes


@dataclass(frozen=True)
class Check:
    """Demand and capacity are in SI units.

    Where inputs are `lacking`, the demand is the least that they allow. That can prove a failure, but never a pass.
    """

    name: str
    measure: Measure
    demand: float | None = None
    capacity: float | None = None
    asked: bool = True  # some input was given for it
    lacking: tuple[str, ...] = ()  # the labels of the inputs that it still needs
    uncovered: str = ""  # why the equations do not apply to this conductor
    cautious_capacity: float | None = None  # where the doubtful terms add to the capacity

    def margin_of(self, capacity: float | None) -> float | None:
        if capacity is None or self.demand is None:
            return None
        return 100 * (capacity / self.demand - 1) if self.demand else math.inf

    @property
    def verdict(self) -> str:
        if falls_short(self.margin_of(self.capacity)):
            return FAIL
        if self.lacking or self.uncovered or self.capacity is None or self.demand is None:
            return NOT_CHECKED
        return DOUBTFUL if falls_short(self.margin_of(self.cautious_capacity)) else PASS

    @property
    def margin(self) -> float | None:
        """Capacity over demand, less one, in %."""
        return None if self.verdict == NOT_CHECKED else self.margin_of(self.capacity)

    @property
    def found_demand(self) -> float | None:
        """The demand, unless it leaves out a load and proves nothing."""
        return None if self.verdict == NOT_CHECKED else self.demand

    @property
    def remark(self) -> str:
        if self.uncovered or not self.lacking:
            return self.uncovered
        return f"{'fails whatever the' if self.verdict == FAIL else 'needs'} {', '.join(self.lacking)}"


def falls_short(margin: float | None) -> bool:
    return margin is not None and not margin >= -_ROUNDING
