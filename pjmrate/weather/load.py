"""A record of phase currents."""

from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from pjmrate.errors import InputError
from pjmrate.units import Array, Times
from pjmrate.weather import clock


class Load(NamedTuple):
    """Phase currents, indexed [time, phase]. Times are UTC if there is a `zone`, else as written."""

    name: str
    time: Times
    amps: Array
    zone: tzinfo | None

    def in_zone(self, zone: tzinfo | None) -> "Load":
        if self.zone:
            return self
        if zone is None:
            raise InputError(f"{self.name}: its times state no zone, but the weather's do. Give --timezone.")
        return self._replace(time=clock.from_wall_clock(self.time, zone), zone=zone)

    def in_order(self) -> "Load":
        """Of two readings with one stamp, the higher counts."""
        order = np.argsort(self.time, kind="stable")
        time, starts = np.unique(self.time[order], return_index=True)
        return self._replace(time=time, amps=np.fmax.reduceat(self.amps[order], starts))
