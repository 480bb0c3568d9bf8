"""Facilities by ambient, and at their seasons' temperatures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.studies.facilities.facility import Facility
from pjmrate.studies.facilities.ratings import FacilityRatings, rate_alike
from pjmrate.studies.facilities.screening import Screening
from pjmrate.studies.facilities.seasonal import stated_ambients
from pjmrate.studies.tables.rating_table import NIGHT, AmbientGrid
from pjmrate.units import Array


@dataclass(frozen=True)
class FacilityTables:
    """The cases are each row of the ambient grid, by day and then by night."""

    ratings: FacilityRatings
    grid: AmbientGrid

    @classmethod
    def of(cls, facilities: Sequence[Facility], profile: Profile, screening: Screening) -> "FacilityTables":
        grid = AmbientGrid.of(profile)
        hottest = float(grid.celsius.max())
        covered = screening.covering(facilities, [[hottest] * len(facility.sites) for facility in facilities])
        kept = [facilities[index] for index in covered]
        return cls(rate_alike(kept, profile, np.repeat(grid.celsius, 2), np.tile(NIGHT, len(grid.celsius))), grid)

    @cached_property
    def in_seasons(self) -> FacilityRatings:
        """The cases are each season, by day and then by night."""
        profile = self.ratings.profile
        ambient_c = stated_ambients(profile.seasons).ravel()
        return rate_alike(self.ratings.facilities, profile, ambient_c, np.tile(NIGHT, len(profile.seasons)))

    @cached_property
    def elements_in_seasons(self) -> list[Array]:
        return self.in_seasons.of_elements()

    @cached_property
    def elements_by_day(self) -> list[Array]:
        """Their normal ratings on the °F rows."""
        return self.ratings.of_elements(slice(0, 2 * len(self.grid.rows("F")), 2), slice(1))

    def records(self) -> Iterator[dict[str, Any]]:
        scale, celsius = self.grid.scale, self.grid.celsius.tolist()
        for index, facility in enumerate(self.ratings.facilities):
            for case, _, record in self.ratings.records(index):
                place = {"scale": scale[case // 2], "ambient_f": record["ambient_f"], "ambient_c": celsius[case // 2]}
                yield {"facility": facility.name} | place | record | {"kv": facility.kv}
