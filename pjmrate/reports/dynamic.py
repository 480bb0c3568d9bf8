"""The documents of short-time ratings, tracking, the radial model and the sphere sensor."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Figure, Heading, Table, Text, facts
from pjmrate.studies.dynamic.radial import ANGLES, Radial
from pjmrate.studies.dynamic.short_time import ShortTime
from pjmrate.studies.dynamic.track import PHASES, Track
from pjmrate.weather import clock


def _clock_time(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if rest or not minutes else f"{minutes} min"


def short_time_document(study: Study, result: ShortTime) -> Document:
    if result.seconds is not None:
        answer = f"{result.amps:.0f} A for {_clock_time(result.seconds)}, to {result.limit_c:g} °C ({result.limit_at})"
    else:
        answer = (
            f"{result.amps:.0f} A is {'continuous' if result.continuous else 'within the limit'}: final temperature "
            f"{result.final_c:.1f} °C ({result.limit_at})"
        )
    rows = [
        ("Preload", result.preload_amps, "A"),
        ("Starting temperature", result.start_c, "°C"),
        ("Steady rating at the start", result.steady_amps, "A"),
    ]
    blocks: list[Block] = [
        facts("", [row for row in rows if row[1] is not None], 1),
        *map(Text, result.notes),
        *parts.caution_texts([study]),
    ]
    return Document(
        parts.phase_title(study.conductor),
        answer,
        [*blocks, parts.settings_line(study)],
    )


def track_chart(track: Track) -> Figure:
    time, phases = clock.wall_clock(track.time, track.zone), range(track.amps.shape[1])
    names = [f"Phase {PHASES[phase]}" if len(phases) > 1 else "Conductor" for phase in phases]
    heat = [Line(names[phase], time, track.conductor_c[:, phase], phase) for phase in phases]
    heat += [
        Line("Air", time, track.weather["ambient_c"], 5, stepped=True),
        Line("Limit", time[[0, -1]], [track.limit_c] * 2, 7, True),
    ]
    load = [
        Line("Dynamic rating", time, track.rating, 3, stepped=True),
        *(Line(names[p], time, track.amps[:, p], p, stepped=True) for p in phases),
    ]
    axis = f"Time from {clock.local(track.time[0], track.zone):%Y-%m-%d} ({track.zone or 'as in the files'})"
    panels = [
        Panel("", "Temperature (°C)", heat, parts.phase_title(track.study.conductor)),
        Panel(axis, "Current (A)", load, from_zero=True),
    ]
    return chart("Conductor temperature and dynamic rating", panels, height=5.2)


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


def _radial_figures(radial: Radial) -> list[Figure]:
    minutes, field = radial.seconds / 60, radial.temperatures
    panels = [
        Panel("Time (min)", "Center (°C)", [Line("", minutes, field[0])], "Heating curve"),
        Panel("Time (min)", "Difference (°C)", [Line("", minutes, field[0] - field[-1])], "Center less surface"),
        Panel(
            "Radius (mm)",
            "Over the surface (°C)",
            [
                Line(f"After {minutes[step]:.0f} min", 1000 * radial.radii, field[:, step] - field[-1, step], color)
                for color, step in enumerate((2, 20, 120), 3)
            ],
        ),
    ]
    against_wind = {
        "rating_amps": "Rating (A)",
        "core_edge_c": f"Core edge at {radial.summary['amps']:.0f} A (°C)",
        "time_constant_s": "Time constant (s)",
    }
    for key, label in against_wind.items() if radial.sweep else ():
        by_angle = [
            np.array([(row["wind_mps"], row[key]) for row in radial.sweep if row["wind_angle"] == angle]).T
            for angle in ANGLES
        ]
        panels.append(
            Panel(
                "Wind (m/s)",
                label,
                [
                    Line(f"Wind at {angle:g}°", points[0], points[1], color)
                    for color, (angle, points) in enumerate(zip(ANGLES, by_angle, strict=True))
                ],
            )
        )
    return [chart("Temperature against radius, time and wind", panels, 2, 6.6 if radial.sweep else 5.2)]


def radial_document(radial: Radial, full: bool, idle: Iterable[str]) -> Document:
    summary, case = radial.summary, radial.case
    labels = {
        "amps": ("Current", "A"),
        "sun_only_c": ("Temperature from the sun alone", "°C"),
        "center_c": ("Steady temperature, center", "°C"),
        "core_edge_c": ("Steady temperature, core's edge", "°C"),
        "surface_c": ("Steady temperature, surface", "°C"),
        "time_constant_s": ("Time constant, core's edge", "s"),
        "alpha_w_per_m2_k": ("Heat transfer coefficient", "W/(m² K)"),
    }
    blocks: list[Block] = [facts("", [(label, summary[key], unit) for key, (label, unit) in labels.items()], 2)]
    if case.radial_conductivity is None:
        blocks.append(
            Text(
                "The paper's conductivities, 69 and 160 W/(m K), are near solid metal's. Soja's results for a "
                "strand imply 0.7 to 1, which runs hotter inside: try --radial-conductivity 1.",
                "caution",
            )
        )
    blocks.append(parts.settings_line(case.study, [BY_FIELD[name].key for name in idle if name in BY_FIELD]))
    if full:
        blocks += _radial_figures(radial)
    if radial.sweep:
        columns = {
            "wind_angle": Column("Wind angle (°)"),
            "wind_mps": Column("Wind (m/s)", 1),
            "rating_amps": Column("Rating (A)"),
            "core_edge_c": Column(f"Core edge at {summary['amps']:.0f} A (°C)", 1),
            "time_constant_s": Column("Time constant (s)"),
        }
        blocks += [
            Heading("Against wind"),
            Table("", list(columns.values()), [[row[key] for key in columns] for row in radial.sweep]),
        ]
    answer = (
        f"{summary['rating_amps']:.0f} A brings the core's edge to {case.limit_c:g} °C in {case.ambient_c:.4g} °C air"
    )
    return Document(parts.phase_title(case.study.conductor), answer, blocks)


def calibration_document(fitted: dict[str, float]) -> Document:
    return Document("Sphere calibration", "", [facts("", [(name, value, "") for name, value in fitted.items()], 4)])


def sphere_document(study: Study, rows: list[dict[str, Any]], limit_c: float, notes: list[str]) -> Document:
    columns = {"time": Column("Time")} if "time" in rows[0] else {}
    columns |= {"sphere_c": Column("Sphere (°C)", 2), "ambient_c": Column("Air (°C)", 2), "amps": Column("Rating (A)")}
    columns |= {"equivalent_wind_mps": Column("Wind (m/s)", 2), "critical_sphere_c": Column("Critical (°C)", 2)}
    columns |= {
        f"sensitivity_{name}": Column(name.replace("_", " ").capitalize(), 2, "Sensitivity, (x/I) dI/dx")
        for name in ("sphere", "air", "sun", "wind_angle")
    }
    table = Table("", [*columns.values(), Column("Note")], [[row[key] for key in (*columns, "note")] for row in rows])
    sun = Text(
        "Where no irradiance is given, the conductor takes the profile's sun and the sphere none; both "
        "lower the rating."
    )
    blocks: list[Block] = [*map(Text, notes), table, sun, *parts.caution_texts([study]), parts.settings_line(study)]
    return Document(parts.phase_title(study.conductor), f"Rating at {limit_c:g} °C from a heated sphere", blocks)
