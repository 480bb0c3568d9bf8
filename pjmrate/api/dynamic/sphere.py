"""Ratings from a heated sphere, and the sphere's calibration."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from pjmrate.api.jobs.arrays import aligned
from pjmrate.api.jobs.inputs import File, optional_source
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import Arrangement, run
from pjmrate.api.jobs.result import Outcome
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.readers.measurements import read_sphere
from pjmrate.reports.dynamic.sphere import calibration_document, sphere_document
from pjmrate.studies.dynamic.radial import paper_conductor
from pjmrate.studies.dynamic.sphere import beside_sphere, calibrated, sphere_ratings
from pjmrate.studies.exposure import overriding_notes
from pjmrate.thermal.conditions import as_values
from pjmrate.thermal.sphere import Sphere
from pjmrate.units import Array

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Sphere", "SphereJob", "sphere"]
_OF_A_CALIBRATION = ("elevation_m", "irradiance_w_per_m2", "night")


@dataclass(frozen=True, kw_only=True)
class SphereJob(ConductorJob):
    command = "sphere"
    reads_table = True
    takes_arrays = True

    sphere_c: Any = None
    ambient_c: Any = None
    limit_c: float | None = None
    readings: Source | None = None
    calibrate: Source | None = None
    sensor: Sphere = field(default_factory=Sphere)

    def work(self, context: Context) -> Outcome:
        if self.calibrate and self.conductor is None:
            return self._calibration(context, self.calibrate)
        one_reading = self.sphere_c is not None and self.ambient_c is not None
        if self.conductor is None or bool(self.readings) == one_reading:
            raise InputError("name a conductor, and give either --readings or both --sphere-temperature and --ambient.")
        study, sensor, notes = self.study(context), self.sensor, []
        if self.calibrate:
            sensor, fit = self._fitted(context, self.calibrate, study)
            notes.append(f"Fitted a = {sensor.a:.4f}, b = {sensor.b:.4f}, R² = {fit:.4f}.")
        times, columns = self._readings(context)
        measured = _measured(columns)
        study = beside_sphere(study, self.readings.name if self.readings else "", **measured)
        notes += overriding_notes(study)
        self._note_if_dark(context, study)
        limit = context.limit(study, self.limit_c)
        rows = sphere_ratings(study, sensor, columns["sphere"], columns["ambient"], limit, **measured)
        if any(times):
            rows = [{"time": time} | row for time, row in zip(times, rows, strict=True)]
        return Outcome(
            rows=lambda: rows,
            data=None if self.readings or len(rows) > 1 else lambda: rows[0],
            document=lambda _: sphere_document(study, rows, limit, notes),
            studies=[study],
            notes=notes,
        )

    def _note_if_dark(self, context: Context, study: Study) -> None:
        if study.resolved["irradiance_w_per_m2"].value is None and self.sensor.absorptivity != Sphere.absorptivity:
            context.idle["sphere_absorptivity"] = "no irradiance is given, so the sphere takes no sun"

    def _readings(self, context: Context) -> tuple[list[str], dict[str, Array]]:
        if self.readings:
            context.no_effect("the readings come from a file", "sphere_c", "ambient_c")
            return read_sphere(self.readings, context.reading, ("sphere", "ambient"))
        hot, air = np.atleast_1d(as_values("sphere_c", self.sphere_c)), as_values("ambient_c", self.ambient_c)
        return [], dict(zip(("sphere", "ambient"), np.broadcast_arrays(hot, air), strict=True))

    def _fitted(self, context: Context, source: Source, study: Study) -> tuple[Sphere, float]:
        _, columns = read_sphere(source, context.reading, ("sphere", "ambient", "wind"))
        measured = _measured(columns)
        study = beside_sphere(study, source.name, **measured)
        self._note_if_dark(context, study)
        if (self.sensor.a, self.sensor.b) != (Sphere.a, Sphere.b):
            context.idle |= dict.fromkeys("ab", "the constants are fitted")
        return calibrated(study, self.sensor, columns["sphere"], columns["ambient"], columns["wind"], **measured)

    def _calibration(self, context: Context, source: Source) -> Outcome:
        # The air and the sun are resolved as for any conductor; the fit takes nothing else from this one.
        sensor, fit = self._fitted(context, source, Study(paper_conductor(), context.profile))
        others = [name for name in context.profile.settings if name not in _OF_A_CALIBRATION]
        unused = ("sphere_c", "ambient_c", "limit_c", "readings", "parallel", "derating", "flat", *others)
        context.no_effect("no conductor is rated", *unused)
        context.effective |= {*_OF_A_CALIBRATION}
        if self.sensor.ratio != Sphere.ratio:
            context.idle["ratio"] = "no conductor is rated"
        fitted = {"a": sensor.a, "b": sensor.b, "r_squared": fit}
        return Outcome(rows=lambda: [fitted], data=lambda: fitted, document=lambda _: calibration_document(fitted))


def _measured(columns: dict[str, Array]) -> dict[str, Array]:
    # A pyranometer reads slightly below zero at night.
    sun = {"irradiance_w_per_m2": np.maximum(columns["irradiance"], 0)} if "irradiance" in columns else {}
    return sun | ({"wind_angle": columns["wind_angle"]} if "wind_angle" in columns else {})


def sphere(
    conductor: str | Conductor | None = None,
    sphere_c: ArrayLike | None = None,
    ambient_c: ArrayLike | None = None,
    limit_c: float | None = None,
    *,
    sensor: Sphere | None = None,
    readings: File | None = None,
    calibrate: File | None = None,
    **settings: Unpack[Arrangement],
) -> "DataFrame":
    """The rating and its sensitivities for each reading of a heated sphere; with `calibrate` alone, its constants."""
    arguments, index = aligned({"sphere_c": sphere_c, "ambient_c": ambient_c, **settings})
    own = {name: arguments.pop(name) for name in ("sphere_c", "ambient_c")}
    own |= {"readings": optional_source(readings), "calibrate": optional_source(calibrate)}
    result, _ = run(SphereJob, arguments, conductor=conductor, limit_c=limit_c, sensor=sensor or Sphere(), **own)
    return result.frame() if index is None else result.frame().set_axis(index)
