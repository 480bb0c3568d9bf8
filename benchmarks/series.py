"""Reading a year of 10-minute weather and three-phase load, made up."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from measure import best_of, report

from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.loads import read_load
from pjmrate.readers.weather import read_weather

ROWS = 52_560
STAMPS = {
    "2025-01-01 00:00": lambda moment: f"{moment:%Y-%m-%d %H:%M}",
    "2025-01-01T00:00:00-05:00": lambda moment: moment.astimezone(ZoneInfo("America/New_York")).isoformat(),
    "01/01/2025 12:00 AM": lambda moment: f"{moment:%m/%d/%Y %I:%M %p}",
}


def table(stamps: list[str], **highest: float) -> bytes:
    values = np.random.default_rng(1).uniform(0, list(highest.values()), (ROWS, len(highest))).round(1)
    rows = (",".join([stamp, *map(str, row)]) for stamp, row in zip(stamps, values.tolist(), strict=True))
    return "\n".join([",".join(["time", *highest]), *rows]).encode()


def seconds_to_read(stamps: list[str]) -> float:
    weather = table(stamps, ambient_c=14, wind_mps=8, wind_direction=360, irradiance_w_per_m2=900)
    load = table(stamps, amps_a=900, amps_b=900, amps_c=900)

    def read() -> None:
        read_weather(Source.of("weather.csv", weather), Reading(), strict=True)
        read_load(Source.of("load.csv", load), Reading())

    return best_of(5, read)[0]


if __name__ == "__main__":
    start = datetime.fromisoformat("2025-01-01T00:00Z")
    for example, written in STAMPS.items():
        seconds = seconds_to_read([written(start + timedelta(minutes=10 * row)) for row in range(ROWS)])
        report(f"reading a year of weather and load, as {example}", seconds, "s")
