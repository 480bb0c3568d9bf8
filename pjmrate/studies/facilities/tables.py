"""Facilities by ambient, and at their seasons' temperatures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.studies.facilities.facility import Facility
from pjmrate.studies.facilities.ratings import FacilityRatings, rate_alike, rate_elements
from pjmrate.studies.facilities.screening import Screening
from pjmrate.studies.facilities.seasonal import stated_ambients
from pjmrate.studies.tables.rating_table import NIGHT, AmbientGrid
from pjmrate.units import Array, Flags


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

    @property
    def season_cases(self) -> tuple[Array, Flags]:
        """The air and the night of each season, by day and then by night."""
        seasons = self.ratings.profile.seasons
        return stated_ambients(seasons).ravel(), np.tile(NIGHT, len(seasons))

    @cached_property
    def in_seasons(self) -> FacilityRatings:
        return rate_alike(self.ratings.facilities, self.ratings.profile, *self.season_cases)

    @cached_property
    def elements_in_seasons(self) -> list[Array]:
        return rate_elements(self.ratings.facilities, self.ratings.profile, *self.season_cases)

    @cached_property
    def elements_by_day(self) -> list[Array]:
        """Their normal ratings on the °F rows."""
        air = self.grid.celsius[self.grid.rows("F")]
        return rate_elements(self.ratings.facilities, self.ratings.profile, air, np.zeros(len(air), bool), slice(1))

    def records(self) -> Iterator[dict[str, Any]]:
        scale, celsius = self.grid.scale, self.grid.celsius.tolist()
        for index, facility in enumerate(self.ratings.facilities):
            for case, _, record in self.ratings.records(index):
                place = {"scale": scale[case // 2], "ambient_f": record["ambient_f"], "ambient_c": celsius[case // 2]}
                yield {"facility": facility.name} | place | record | {"kv": facility.kv}
