"""The document of the radial model."""

from collections.abc import Iterable

import numpy as np

from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.reports import parts
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Figure, Heading, Table, Text, facts
from pjmrate.studies.dynamic.radial import ANGLES, Radial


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
