"""Published values against ours. Run this file to print the tables of docs/validation.md."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

import pjmrate
from pjmrate.assumptions.profile import PJM
from pjmrate.assumptions.study import Study
from pjmrate.conductors.rows import conductor_from_row
from pjmrate.mechanical import fault_heating
from pjmrate.studies.design.requirement import Requirement
from pjmrate.studies.design.review import Review
from pjmrate.studies.risk.pearson import Curve, Moments
from pjmrate.thermal import sun
from pjmrate.thermal.radial import PAPER_BRAID, PAPER_CORE, TwoZones
from pjmrate.units import FOOT, INCH


class Case(NamedTuple):
    name: str
    published: float
    compute: Callable[[], float]
    tolerance: float  # in the value's own unit
    miss: float | None = None  # for a known miss, what an independent implementation of the method gave


def made(**row):
    return conductor_from_row({"name": "test", **row}, {})


def rigid(shape, material, conductivity, size, thickness, count=1):
    return made(
        shape=shape,
        material=material,
        conductivity=conductivity,
        diameter=size * INCH,
        width=size * INCH,
        thickness=thickness * INCH,
        count=count,
    )


DRAKE = made(
    shape="strand",
    material="ACSR",
    diameter=0.02814,
    r25=72.83e-6,
    r75=86.88e-6,
    heat_capacity=1310,
    strand_diameter=0.0044,
)
IEEE = {"emissivity": 0.8, "absorptivity": 0.8, "wind_mps": 0.61, "elevation_m": 0, "latitude": 30, "sun_time": 11}
CURLEW = made(
    shape="strand",
    material="ACSR",
    diameter=0.0317,
    core_diameter=0.0106,
    strand_diameter=0.00352,
    r25=55.9e-6,
    r75=66.9e-6,
    aluminum=1.4514,
    steel=0.529,
)
SOJA = {"method": "cigre601", "emissivity": 0.8, "absorptivity": 0.9, "latitude": 65, "sun_time": 12, "elevation_m": 0}
PIPE = "4in sch80 6063"
STILL = {"wind_mps": 0, "night": True, "elevation_m": 0, "still_air_floor": True}
KOVAL_HOURS = dict(zip(range(65, 131, 5), (42, 77, 90, 117, 59, 60, 42, 21, 13, 11, 4, 4, 4, 1), strict=True))
SUMMER_AIR, WINTER_AIR = Moments(63.19, 80.7554, -315.3262, 15216.2187), Moments(45.84, 37.7966, 58.4288, 5146.0156)
NOON_WIND = Moments(7.79, 12.1765, 33.3189, math.nan)


def percent(name, published, compute, allowed):
    return Case(name, published, compute, published * allowed / 100)


def drake(**changes):
    return pjmrate.ampacity(DRAKE, 40, 100, **IEEE | changes)


def still_air_at_rating(name, amps=None, method="pjm"):
    amps = amps or pjmrate.ampacity(name, 35).amps
    return pjmrate.temperature(name, 35, amps, wind_mps=0, method=method).conductor_c


def trade(conductor):
    return lambda: pjmrate.ampacity(conductor, 40, 70, night=True, elevation_m=0).amps


def copper_bars(count, rise, emissivity):
    return pjmrate.ampacity(
        rigid("bar", "copper", 99, 4, 0.25, count), 40, 40 + rise, emissivity=emissivity, **STILL
    ).amps


def convection_shortfall():
    hot = np.arange(60, 181, 10)
    ratios = [
        pjmrate.ampacity(f"{size}in sch40 6063", 40, hot).convection_w_per_ft / (0.377 * od**0.6 * (hot - 40))
        for size, od in ((4, 4.5), (6, 6.625))
    ]
    return 100 * (1 - np.array(ratios))


def curlew_gain(base, air, day, wind, **options):
    return 100 * (
        pjmrate.short_time(
            CURLEW, air, 80, duration_s=900, preload=0.7 * base, day_of_year=day, wind_mps=wind, **SOJA, **options
        ).amps
        / base
        - 1
    )


def curlew_seconds(share):
    return pjmrate.short_time(
        CURLEW, 0, 80, current=1572, preload=share * 1401, day_of_year=300, wind_mps=0.1, **SOJA
    ).seconds


def curlew_steady(air, angle):
    return pjmrate.temperature(
        CURLEW, air, 989, wind_mps=1.06, wind_angle=angle, irradiance_w_per_m2=0.75, **SOJA
    ).conductor_c


@cache
def critical_sphere(air):
    wire = made(shape="strand", material="ACSR", diameter=0.0216, r25=1.2e-4, r75=1.44e-4)
    return pjmrate.sphere(
        wire, air + 10, air, 70, sensor=pjmrate.Sphere(ratio="printed"), emissivity=0.9, night=True, elevation_m=0
    ).critical_sphere_c[0]


def raven_overall_loss():
    result = pjmrate.anneal("raven acsr", histogram={130: 1000})
    return 20 * result.conductor_loss_percent / result.loss_percent


def constants(label, moments, kind=None, **published):
    return [
        percent(
            f"{label}: {name}",
            value,
            lambda name=name: Curve(moments, kind).constants[name],
            math.copysign(0.02, value),
        )
        for name, value in published.items()
    ]


def reviewed(conductor, **requirement):
    return Review(Study(conductor, PJM), Requirement(**requirement))


def rus(span_m):
    """The worked example of RUS Bulletin 1724E-300, §4.11.3."""
    loads = {"fault_amps": 24e3, "spacing_m": 2.74, "force_factor": 0.67, "ice_m": 0.0127, "wind_pressure_pa": 191.5}
    return reviewed(rigid("tube", "6063", 55, 3.5, 0.216), span_m=span_m, supports=3, **loads).mechanical_row()


def withstand_ka():
    pipe = rigid("tube", "6063", 53, 6.625, 0.28)
    return reviewed(pipe, clearing_s=0.25).mechanical_row()["fault_withstand_ka"]


def gradients(diameter, count, **layout):
    tube = made(shape="tube", material="6063", diameter=diameter, thickness=0.005, count=count, derating=1)
    return reviewed(tube, **layout).mechanical_row()


def bundle_at_230_kv():
    return gradients(0.0439, 3, kv=230, height_m=7.95, spacing_m=4.12, bundle_spacing_m=0.457)


PAPER = TwoZones(PAPER_CORE, PAPER_BRAID, 18.417)
SECTIONS = {
    "bus": [
        percent(
            "PJM guide §11: 4 in sch 80 6063, 35 °C air, 90 °C (A)",
            3713,
            lambda: pjmrate.ampacity("4in sch80 6063", 35, 90).amps,
            0.3,
        ),
        Case(
            "Guide §4.3.2.1: convection under IEEE 605's, least (%; guide: 3 to 7)",
            5,
            lambda: convection_shortfall().min(),
            2,
        ),
        Case("The same, most (%)", 5, lambda: convection_shortfall().max(), 2),
        Case(
            "Guide §11: that pipe at 3713 A in still air (°C)",
            108,
            lambda: still_air_at_rating("4in sch80 6063", 3713),
            0.2,
            103.4,
        ),
        Case(
            "Guide §11: 2 in pipe at its rating in still air (°C)",
            115,
            lambda: still_air_at_rating("2in sch80 6063"),
            0.2,
            108.9,
        ),
        Case("The 4 in pipe by `cautious` (°C)", 108, lambda: still_air_at_rating(PIPE, 3713, "cautious"), 0.2, 109.3),
        Case(
            "The 2 in pipe by `cautious` (°C)",
            115,
            lambda: still_air_at_rating("2in sch80 6063", method="cautious"),
            0.2,
            115.3,
        ),
        *(
            percent(f"Trade table: {size} in sch 40 pipe (A)", amps, trade(rigid("tube", "6063", 53, od, wall)), 0.5)
            for size, od, wall, amps in (
                (2, 2.375, 0.154, 1234),
                (3, 3.5, 0.216, 2040),
                (4, 4.5, 0.237, 2664),
                (6, 6.625, 0.28, 4064),
            )
        ),
        percent("Trade table: 3¼ × 3¼ × ¼ in angle (A)", 1902, trade(rigid("angle", "6101", 55, 3.25, 0.25)), 1),
        percent(
            "CDA: one ¼ × 4 in copper bar, still air, ε 0.4, 30 °C rise (A)", 1250, lambda: copper_bars(1, 30, 0.4), 3
        ),
        *(
            Case(
                f"CDA: {count} such bars (A)",
                amps,
                lambda count=count: copper_bars(count, 30, 0.4),
                0.035 * amps,
                1.105 * amps,
            )
            for count, amps in ((2, 2050), (3, 2700), (4, 3300))
        ),
    ],
    "mechanical": [
        percent("Fault withstand: 6 in sch 40, 53 % IACS, 0.25 s, 90 to 250 °C (kA)", 645.5, withstand_ka, 0.2),
        Case(
            "EN 60865-2: m for κ 1.8, 50 Hz, 0.8 s",
            0.056,
            lambda: fault_heating.offset_heat(fault_heating.offset_decay(1.8, 50, 0.8)),
            0.0005,
        ),
        percent("RUS §4.11.3: fault force (N/m)", 195.8, lambda: rus(9.14)["fault_n_per_m"], 1),
        percent("Ice (N/m)", 36.3, lambda: rus(9.14)["ice_n_per_m"], 1),
        percent("Wind (N/m)", 21.9, lambda: rus(9.14)["wind_n_per_m"], 1),
        percent("Total load (N/m)", 230.1, lambda: rus(9.14)["total_n_per_m"], 1),
        percent("Longest span by stress (ft)", 41.3, lambda: rus(9.14)["span_by_stress_m"] / FOOT, 1),
        percent("Sag at 11.43 m (cm)", 10.1, lambda: rus(11.43)["sag_mm"] / 10, 1),
        percent("Sag at 9.14 m (cm)", 4.14, lambda: rus(9.14)["sag_mm"] / 10, 1),
        percent(
            "2.5 × the insulator's load at 9.14 m, without cR (N)",
            4974,
            lambda: 2.5 * rus(9.14)["insulator_n"] / 1.143,
            1,
        ),
        percent(
            "Gradient: 69 kV, one 73 mm tube, mean (kV/cm)",
            2.89,
            lambda: gradients(0.073, 1, kv=69, height_m=3.66, spacing_m=2.44)["mean_gradient_kv_per_cm"],
            0.5,
        ),
        percent(
            "230 kV, three of 43.9 mm, mean (kV/cm)", 6.98, lambda: bundle_at_230_kv()["mean_gradient_kv_per_cm"], 0.5
        ),
        percent("The same, greatest (kV/cm)", 7.61, lambda: bundle_at_230_kv()["gradient_kv_per_cm"], 0.5),
    ],
    "ieee738": [
        Case("Rating at 100 °C (A)", 1025, lambda: drake().amps, 1),
        Case("Convection (W/m)", 82.1, lambda: drake().convection_w_per_ft / FOOT, 0.1),
        Case("Radiation (W/m)", 39.1, lambda: drake().radiation_w_per_ft / FOOT, 0.1),
        Case("Sun (W/m)", 22.45, lambda: drake().solar_w_per_ft / FOOT, 0.05),
        Case("Temperature at 1000 A (°C)", 97.5, lambda: pjmrate.temperature(DRAKE, 40, 1000, **IEEE).conductor_c, 0.2),
        Case(
            "15 minutes from 100 °C to 125 °C (A)",
            1312,
            lambda: pjmrate.short_time(DRAKE, 40, 125, duration_s=900, start_c=100, **IEEE).amps,
            1,
        ),
    ],
    "pitfalls": [
        Case("Midnight, industrial air (A)", 1136, lambda: drake(sun_time=0, atmosphere="industrial").amps, 1),
        Case("120° W at 19:00 UTC (A)", 1025, lambda: drake(time_utc="2026-06-10T19:00", longitude=-120).amps, 2),
        Case("Line at 10°, wind from 170° (A)", 858, lambda: drake(wind_angle=170 - 10).amps, 1),
        Case("Wind along the line (A)", 793, lambda: drake(wind_angle=0).amps, 1),
        Case("No wind (A)", 793, lambda: drake(wind_mps=0).amps, 1),
        Case(
            "Twin bundle at 2000 A, steady (°C)",
            97.5,
            lambda: pjmrate.temperature(replace(DRAKE, parallel=2, derating=1), 40, 2000, **IEEE).conductor_c,
            0.2,
        ),
        Case(
            "The same, after a long transient (°C)",
            97.5,
            lambda: pjmrate.transient(replace(DRAKE, parallel=2, derating=1), [0, 2e4], 40, 2000, 40, **IEEE)[-1, 0],
            0.2,
        ),
        Case("Sun's azimuth, 40° N, day 172, 06:00 (°)", 71.6, lambda: sun.position(40, 172, 6).azimuth, 0.05),
        Case("The same, 18:00 (°)", 288.4, lambda: sun.position(40, 172, 18).azimuth, 0.05),
    ],
    "cigre": [
        Case(
            "CIGRE 601, example A (A)",
            976,
            lambda: (
                pjmrate.ampacity(
                    replace(DRAKE, shape=replace(DRAKE.shape, diameter=0.0281)),
                    40,
                    100,
                    method="cigre601",
                    wind_angle=60,
                    **IEEE,
                ).amps
            ),
            1.5,
        ),
        Case("Soja: 15 min, −30 °C, over 1671 A (%)", 17.34, lambda: curlew_gain(1671, -30, 60, 0.6), 0.3),
        Case("Soja: 15 min, 0 °C, over 1401 A (%)", 12.18, lambda: curlew_gain(1401, 0, 121, 0.6), 0.3),
        Case("Soja: 15 min, 30 °C, over 1073 A (%)", 6.63, lambda: curlew_gain(1073, 30, 172, 0.6), 0.3),
        Case("Soja: 15 min, 0 °C, 0.1 m/s (%)", -4.95, lambda: curlew_gain(1401, 0, 300, 0.1), 0.3),
        Case("Soja: 15 min, 0 °C, 5 m/s (%)", 100, lambda: curlew_gain(1401, 0, 300, 5), 0.3),
        Case("Soja: time to 80 °C at 1572 A, from 70 % (s)", 392, lambda: curlew_seconds(0.7), 3),
        Case("Soja: the same, from 50 % (s)", 703, lambda: curlew_seconds(0.5), 3),
        Case("Soja: 989 A, wind at 20.2° (°C)", 36.9, lambda: curlew_steady(2.58, 20.2), 0.1),
        Case("Soja: 989 A, wind at 4.8° (°C)", 45.99, lambda: curlew_steady(2.73, 4.8), 0.1),
    ],
    "radial": [
        Case("Share of the current in the braid (%)", 96, lambda: 100 * PAPER.braid_share, 0.5),
        Case(
            "Rating with α = 18.417 W/(m² K), which was solved from it (A)",
            2359.8,
            lambda: pjmrate.radial(alpha=18.417).summary["rating_amps"],
            0.5,
        ),
        percent(
            "Time constant against the lumped body's (s)", 988, lambda: PAPER.time_constant(np.array([0.006]))[0], 0.5
        ),
        *(
            Case(
                f"Critical sphere temperature in {air} °C air (°C)",
                round(1.146 * air + 0.5341, 2),
                lambda air=air: critical_sphere(air),
                1,
            )
            for air in (10, 20, 30, 40)
        ),
    ],
    "koval": [
        Case(
            "Loss for the hours of table 5.1 (%)",
            5.6,
            lambda: pjmrate.anneal("drake acsr", histogram=KOVAL_HOURS).loss_percent,
            0.05,
        ),
        Case("1/0 ACSR: overall loss for 20 % in the aluminum (%)", 10, raven_overall_loss, 0.5),
        Case("Summer air, type I: κ", -0.08061, lambda: SUMMER_AIR.kappa, 2e-5),
        *constants("Type I", SUMMER_AIR, m1=1.30073, m2=0.31359, mode=69.98),
        Case("Winter air, type IV: κ", 0.04775, lambda: WINTER_AIR.kappa, 2e-5),
        *constants("Type IV", WINTER_AIR, r=15.013, a=22.458, nu=-3.362, origin=40.811),
        *constants("Noon wind, type III", NOON_WIND, "III", gamma=0.7309, p=5.505),
    ],
}


def markdown(section):
    lines = [
        f"| Case | {'Reference' if section == 'pitfalls' else 'Published'} | pjmrate | Allowed |",
        "|---|---|---|---|",
    ]
    for case in SECTIONS[section]:
        decimals = (
            0 if case.published > 1100 and case.tolerance > 1 else max(1, len(f"{case.published:g}".partition(".")[2]))
        )
        allowed = "**miss**" if case.miss else f"±{float(f'{case.tolerance:.2g}'):g}"
        lines.append(f"| {case.name} | {case.published:g} | {case.compute():.{decimals}f} | {allowed} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print("\n\n".join(map(markdown, SECTIONS)))
