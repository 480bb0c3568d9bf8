"""Whole rating tables against both methods. Run this file to print their table in docs/validation.md."""

import csv
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from published import STILL, rigid

import pjmrate
from pjmrate.conductors.conductor import Conductor

MM = 1 / 25.4
METHODS = ("pjm", "cautious")
TRADE = {"ambient_c": 40, "limit_c": 70, "night": True, "elevation_m": 0}
COPPER_PIPE = {"1": 850, "1-1/2": 1270, "2": 1570, "2-1/2": 1990, "3": 2540, "3-1/2": 3020, "4": 3365}
ALUMINUM_BARS = {4: (980, 1760, 2462), 5: (1184, 2092, 2905)}  # by width: one, two and three bars ¼ in thick


class Rated(NamedTuple):
    conductor: Conductor
    conditions: dict
    amps: float


class RatingTable(NamedTuple):
    name: str
    entries: Callable[[Path], list[Rated]]


def rows(shared, name):
    return list(csv.DictReader((shared / "data" / name).read_text(encoding="utf-8").splitlines()))


def cda_single(shared):
    return [
        Rated(
            rigid("bar", "copper", 99, inches(row["width_in"]), inches(row["thickness_in"])),
            {"ambient_c": 40, "limit_c": 40 + rise, "emissivity": 0.4, **STILL},
            float(row[f"amps_{rise}rise"]),
        )
        for row in rows(shared, "cda_single_bar_still_air.csv")
        for rise in (30, 50, 65)
    ]


def inches(text):
    return float(sum(map(Fraction, text.split("-"))))


def cda_stacks(shared):
    return [
        Rated(
            rigid("bar", "copper", 99, 4, 0.25, int(row["bars"])),
            {"ambient_c": 40, "limit_c": 40 + float(row["rise_C"]), "emissivity": emissivity, **STILL},
            float(row[f"amps_e{emissivity}"]),
        )
        for row in rows(shared, "cda_multi_bar_still_air.csv")
        for emissivity in (0.15, 0.4, 0.7, 0.9)
        if row["bars"] != "1"
    ]


def din(counts, thicknesses):
    around = {"ambient_c": 35, "limit_c": 65, **STILL}
    return lambda shared: [
        Rated(
            rigid("bar", "copper", 96.9, int(row["width_mm"]) * MM, int(row["thickness_mm"]) * MM, int(row["bars"])),
            around | {"emissivity": 0.9 if row["finish"] == "painted" else 0.4},
            float(row["amps"]),
        )
        for row in rows(shared, "din43671_copper_bars.csv")
        if int(row["bars"]) in counts and int(row["thickness_mm"]) in thicknesses
    ]


def copper_pipe(_shared):
    return [
        Rated(pjmrate.find_conductor(f"{size} in regular copper pipe"), TRADE | {"emissivity": 0.5}, amps)
        for size, amps in COPPER_PIPE.items()
    ]


def aluminum_bars(**around):
    return lambda _shared: [
        Rated(rigid("bar", "6101", 57, width, 0.25, count), TRADE | around, amps)
        for width, ratings in ALUMINUM_BARS.items()
        for count, amps in enumerate(ratings, 1)
    ]


TABLES = {
    "cda single": RatingTable("CDA, one copper bar", cda_single),
    "cda stacks": RatingTable("CDA, 2 to 4 copper bars ¼ × 4 in", cda_stacks),
    "din single": RatingTable("DIN 43671, one copper bar", din({1}, {2, 3, 5, 10})),
    "din 10": RatingTable("DIN 43671, 2 or 3 bars 10 mm thick", din({2, 3}, {10})),
    "din 5": RatingTable("The same, 5 mm", din({2, 3}, {5})),
    "din thin": RatingTable("The same, 2 and 3 mm", din({2, 3}, {2, 3})),
    "copper pipe": RatingTable("Trade table, copper pipe 1 to 4 in, ε 0.5 assumed", copper_pipe),
    "bars in wind": RatingTable("Trade table, 1 to 3 bars of 6101, at its stated 2 ft/s", aluminum_bars()),
    "bars still": RatingTable("The same, read as still air with ε 0.35", aluminum_bars(emissivity=0.35, **STILL)),
}


def errors(table, shared, method):
    """Ours over published, less one, in %."""
    return [
        100 * (float(pjmrate.ampacity(one.conductor, method=method, **one.conditions).amps) / one.amps - 1)
        for one in table.entries(shared)
    ]


def markdown(found):
    """From the errors by table and method."""
    lines = ["| Table | Ratings | `pjm` (%) | `cautious` (%) |", "|---|---|---|---|"]
    for key, table in TABLES.items():
        ranges = [f"{min(found[key, method]):+.1f} to {max(found[key, method]):+.1f}" for method in METHODS]
        lines.append(f"| {table.name} | {len(found[key, 'pjm'])} | {' | '.join(ranges).replace('-', '−')} |")
    return "\n".join(lines)


def all_errors(shared):
    return {(key, method): errors(table, shared, method) for key, table in TABLES.items() for method in METHODS}


if __name__ == "__main__":
    print(markdown(all_errors(Path(__file__).parents[2] / "shared")))
