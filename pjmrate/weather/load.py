"""A record of phase currents."""

from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from pjmrate.errors import InputError, located
from pjmrate.units import Array, Times
from pjmrate.weather import clock


class Load(NamedTuple):
    """Phase currents, indexed [time, phase]. Times are UTC if there is a `zone`, else as written."""

    name: str
    time: Times
    amps: Array
    zone: tzinfo | None
    standard_time: bool = False  # times that state no zone ignore daylight saving

    def in_zone(self, zone: tzinfo | None) -> "Load":
        if self.zone:
            return self
        if zone is None:
            raise InputError(
                f"{self.name}: its times state no zone, but the weather's do. {clock.ZONE_CURE}", "timezone"
            )
        with located(self.name):
            return self._replace(time=clock.from_local_time(self.time, zone, self.standard_time), zone=zone)

    def in_order(self) -> "Load":
        """Of two readings with one stamp, the higher counts."""
        order = np.argsort(self.time, kind="stable")
        time, starts = np.unique(self.time[order], return_index=True)
        return self._replace(time=time, amps=np.fmax.reduceat(self.amps[order], starts))
