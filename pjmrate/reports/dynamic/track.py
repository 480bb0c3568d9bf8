"""The summary and chart of tracking."""

from pjmrate.reports import parts
from pjmrate.reports.render.charts import Line, Panel
from pjmrate.reports.render.document import Block, Document, Figure, Text, facts
from pjmrate.reports.render.time_chart import time_chart
from pjmrate.studies.dynamic.track import PHASES, Track
from pjmrate.weather import clock


def track_chart(track: Track) -> Figure:
    time, phases = clock.wall_clock(track.time, track.zone), range(track.amps.shape[1])
    names = [f"Phase {PHASES[phase]}" if len(phases) > 1 else "Conductor" for phase in phases]
    heat = [Line(names[phase], time, track.conductor_c[:, phase], phase) for phase in phases]
    heat += [
        Line("Air", time, track.weather["ambient_c"], 5, stepped=True),
        Line("Limit", time[[0, -1]], [track.limit_c] * 2, 7, True),
    ]
    load = [
        *(Line(names[p], time, track.amps[:, p], p, stepped=True) for p in phases),  # on top, so that an overload shows
        Line("Dynamic rating", time, track.rating, 3, stepped=True),
    ]
    axis = f"Time from {clock.local(track.time[0], track.zone):%Y-%m-%d} ({track.zone or 'as in the files'})"
    panels = [
        Panel("", "Temperature (°C)", heat, parts.phase_title(track.study.conductor)),
        Panel(axis, "Current (A)", load, from_zero=True),
    ]
    return time_chart("Conductor temperature and dynamic rating", panels)


def track_document(track: Track) -> Document:
    summary = track.summary()
    rows = [
        (f"Highest temperature, at {summary['max_at']}", summary["max_conductor_c"], "°C"),
        (f"Time over {track.limit_c:g} °C", summary["hours_over_limit"], "h"),
        ("Lowest dynamic rating", summary["min_rating_amps"], "A"),
        ("Highest dynamic rating", summary["max_rating_amps"], "A"),
    ]
    blocks: list[Block] = [
        facts("", rows, 1),
        *map(Text, track.notes),
        *parts.caution_texts([track.study]),
        parts.settings_line(track.study),
    ]
    return Document(
        parts.phase_title(track.study.conductor),
        "From {} to {}".format(*clock.stamps(track.time[[0, -1]], track.zone)),
        blocks,
    )
