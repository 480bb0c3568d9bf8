"""Checks a folder of 200 made-up legacy files in mixed layouts, with three planted errors and one unreadable file."""

import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import openpyxl
from measure import report

import pjmrate

Rows = list[list[Any]]
FAHRENHEIT, LIMITS = range(-20, 121, 10), (70, 90, 110, 130, 150)
TITLES = {"normal": "Normal", "24h": "24 h", "1h": "1 h"}
RIGID = [f"{size}in sch{wall} {alloy}" for size in (1, 2, 3, 4, 5, 6) for wall in (40, 80) for alloy in (6061, 6063)]
RIGID += ["1/4x4 copper bar", "3/8x6 copper bar", "2 bars 1/4x4 copper", "4x4x3/8 angle"]
STRANDS = [f"{word} ACSR" for word in ("Drake", "Dove", "Hawk", "Rail", "Cardinal", "Bittern", "Falcon", "Lapwing")]


def ratings_of(conductor: str) -> dict[tuple[int, str, str], int]:
    table = pjmrate.table(conductor)
    rows = table[table.scale == "F"].itertuples()
    return {(round(row.ambient_f), row.period, row.rating): round(row.amps) for row in rows}


def by_rating(conductor: str) -> Rows:
    amps = ratings_of(conductor)
    body = [[air, *(amps[air, period, name] for period in ("day", "night") for name in TITLES)] for air in FAHRENHEIT]
    header = [["", "Day", "", "", "Night"], ["Ambient (°F)", *TITLES.values(), *TITLES.values()]]
    return [[f"Ratings of {conductor}"], [], *header, *body]


def turned(conductor: str) -> Rows:
    amps = ratings_of(conductor)
    body = [[title, *(amps[air, "day", name] for air in FAHRENHEIT)] for name, title in TITLES.items()]
    return [["Conductor:", conductor], [], ["Ambient °F", *FAHRENHEIT], *body]


def listed(conductor: str) -> Rows:
    body = [[conductor, *case, amps] for case, amps in ratings_of(conductor).items() if case[0] in FAHRENHEIT]
    return [["Conductor", "Ambient F", "Day/Night", "Rating", "Amps"], *body]


def in_mva(conductor: str) -> Rows:
    amps = ratings_of(conductor)
    body = [[air, *(round(amps[air, "day", name] * 3**0.5 * 0.23) for name in TITLES)] for air in FAHRENHEIT]
    return [[conductor], ["Day ratings in MVA at 230 kV"], ["Ambient (F)", "Normal", "LTE", "STE"], *body]


def two_way(conductor: str) -> Rows:
    def row(air: int) -> list[int]:
        return [air, *(round(pjmrate.ampacity(conductor, air, limit, wind_mps=1.2192).amps) for limit in LIMITS)]

    header = [["", "Conductor temperature (°C)"], ["Ambient (°C)", *LIMITS]]
    return [[conductor], ["Wind speed", 4, "ft/s"], [], *header, *map(row, range(-10, 41, 10))]


def row_per_conductor(conductor: str) -> Rows:
    amps = {name: ratings_of(name) for name in (conductor, *STRANDS[:3])}
    body = [[name, *(own[air, "day", "normal"] for air in (50, 95))] for name, own in amps.items()]
    return [["Conductor", "Winter Normal (50°F)", "Summer Normal (95°F)"], *body]


def save(path: Path, rows: Rows) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(rows)
        return
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(row)
    book.save(path)


def make_folder(folder: Path, count: int) -> dict[str, str]:
    """Returns the verdict that each spoiled file should get."""
    chance, layouts = random.Random(1), (by_rating, turned, listed, in_mva, two_way, row_per_conductor)
    *wrong, damaged = chance.sample(range(count), 4)
    expected = {}
    for number in range(count):
        path = folder / f"filed-{number:03}.{chance.choice(['csv', 'xlsx'])}"
        rows = layouts[number % len(layouts)](chance.choice(RIGID + STRANDS))
        if number in wrong:
            rows[-1][-1] = round(rows[-1][-1] * (1.03, 0.95, 1.2)[wrong.index(number)])
            expected[path.name] = "FAIL"
        save(path, rows)
        if number == damaged:
            path.write_bytes(b"PK\x03\x04 cut short")
            expected[path.name] = "UNREADABLE"
    return expected


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "filed"
        folder.mkdir()
        expected = make_folder(folder, 200)
        for what, options in (("200 legacy files", []), ("the same, with Excel and PDF", ["--out", f"{name}/out"])):
            command = [sys.executable, "-m", "pjmrate", "check", str(folder), "--format", "json", *options]
            start = time.perf_counter()
            files = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["files"]
            report(f"check, {what}", time.perf_counter() - start, "s", most=20)
            found = {row["file"]: row["verdict"] for row in files if row["verdict"] != "PASS"}
            if found != expected or len(files) != 200:
                raise SystemExit(f"found {found}, but planted {expected}")


if __name__ == "__main__":
    main()
