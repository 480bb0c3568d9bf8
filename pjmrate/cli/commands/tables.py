"""The commands about single conductors in the steady state."""

from typing import Annotated

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import USUAL_FOLDER
from pjmrate.api.tables.steady import AmpacityJob, TableJob, TemperatureJob, refuse_if_runaway, warn_of_no_capacity
from pjmrate.cli.options import (
    Ambient,
    ConductorName,
    Folder,
    Limit,
    Longitude,
    flag,
    option,
    typed_air,
    typed_current,
    typed_degrees,
    typed_if,
    typed_longitude,
)
from pjmrate.cli.shared import ARRANGEMENT, Shared, with_shared

CompareWind = Annotated[str | None, option("1fps", "Wind of the Comparison Tables, set beside 2 ft/s.")]
Moment = Annotated[str | None, option("2026-06-10T19:00Z", "Place the sun at this moment; needs --longitude.")]


@with_shared(without=["night"])
def table(shared: Shared, conductor: ConductorName) -> None:
    """Print the rating table: every ambient, day and night, normal and emergency.

    Example: pjmrate table "4in sch80 6063" --format csv
    """
    shared.run(TableJob, conductor=conductor)


@with_shared(without=["night"], documents=True)
def report(
    shared: Shared,
    names: Annotated[list[str] | None, typer.Argument(metavar="CONDUCTOR...", help="One or more conductors.")] = None,
    everything: Annotated[bool, flag("--all", "Every conductor in the catalog.")] = False,
    out: Folder = USUAL_FOLDER,
    compare_wind: CompareWind = None,
    values_only: Annotated[bool, flag("--values-only", "Plain numbers in the workbook, no formulas.")] = False,
) -> None:
    """Write the Excel workbook and the PDF.

    Example: pjmrate report "4in sch80 6063" --compare-wind 4fps
    """
    from pjmrate.api.tables.report import ReportJob

    shared.run(
        ReportJob,
        conductors=tuple(names or ()),
        everything=everything,
        compare_wind_mps=typed_if("compare-wind", compare_wind, units.SPEED, "wind_mps"),
        values_only=values_only,
    )


@with_shared(without=["night", "pdf_engine", *ARRANGEMENT], documents=True)
def workbook(
    shared: Shared,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[CONDUCTOR]...", help="Those to list. Default: the whole catalog.")
    ] = None,
    out: Folder = USUAL_FOLDER,
    compare_wind: CompareWind = None,
) -> None:
    """Write one Excel workbook in which anyone picks a conductor from a list.

    Example: pjmrate workbook "4in sch80 6063" "drake acsr" --out output
    """
    from pjmrate.api.tables.workbook import WorkbookJob

    compare_wind_mps = typed_if("compare-wind", compare_wind, units.SPEED, "wind_mps")
    shared.run(WorkbookJob, conductors=tuple(names or ()), compare_wind_mps=compare_wind_mps)


@with_shared()
def ampacity(
    shared: Shared,
    conductor: ConductorName,
    ambient: Ambient,
    limit: Limit = None,
    time: Moment = None,
    longitude: Longitude = None,
) -> None:
    """The current that holds a conductor at a temperature.

    Example: pjmrate ampacity "4in sch80 6063" --ambient 35C --limit 90C
    """
    shared.run(
        AmpacityJob,
        warn_of_no_capacity,
        conductor=conductor,
        ambient_c=typed_air(ambient),
        limit_c=typed_degrees("limit", limit),
        time=time,
        longitude=typed_longitude(longitude),
    )


@with_shared()
def temperature(
    shared: Shared,
    conductor: ConductorName,
    ambient: Ambient,
    current: Annotated[str, option("3713", "Amperes in the whole phase.")],
    time: Moment = None,
    longitude: Longitude = None,
) -> None:
    """The steady temperature of a conductor at a current.

    Example: pjmrate temperature "4in sch80 6063" --ambient 95F --current 3713
    """
    shared.run(
        TemperatureJob,
        refuse_if_runaway,
        conductor=conductor,
        ambient_c=typed_air(ambient),
        current=typed_current(current),
        time=time,
        longitude=typed_longitude(longitude),
    )
