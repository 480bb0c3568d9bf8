"""The facility commands on a made-up grid, start-up included.

Name some of forecast, csv, sheets and volumes to run only those. Release 1.0.0 runs the first two on the same files,
and takes the equipment classes for fixed figures. Its data sheets need 7 GB, and are not run.
"""

import argparse
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import cost, release, report, report_against

STATIONS, HOURS = 50, 240
PROFILE = """seasons = [
  { name = "spring", start = "03-01", ambient = "85F" }, { name = "summer", start = "06-01", ambient = "95F" },
  { name = "fall", start = "09-01", ambient = "80F" }, { name = "winter", start = "12-01", ambient = "60F" },
]
"""
CLASSES = """[rated_as.breaker]
limit = { normal = "105C", 24h = "115C" }
rise = "65C"
exponent = 1.8
[rated_as.line]
limit = "140C"
wind = { normal = "0fps", 24h = "2.533fps" }
"""
rng = np.random.default_rng(881)


def conductor_names(code):
    listing = [sys.executable, "-m", "pjmrate", "conductors", "--format", "csv"]
    return pd.read_csv(io.BytesIO(subprocess.check_output(listing, cwd=code))).name


def write_grid(folder, count, names):
    """Each facility has its own site, seven conductors drawn from 100 (one a line), a switch, a CT and a breaker."""
    names = rng.choice(names, 100, replace=False)
    facility, element = np.divmod(np.arange(10 * count), 10)
    rows = {
        "facility": np.char.add("Line ", facility.astype(str)),
        "element": np.char.add("Element ", element.astype(str)),
        "conductor": np.where(element < 7, rng.choice(names, len(element)), ""),
        "amps": np.where(element < 7, "", rng.choice(["1200", "1600", "2000", "3000"], len(element))),
        "rated_as": np.array([*[""] * 6, "line", "switch", "ct", "breaker"])[element],
        "kv": 230,
        "latitude": rng.uniform(35, 43, count).round(4)[facility],
        "longitude": rng.uniform(-90, -74, count).round(4)[facility],
        "station": facility % STATIONS,
    }
    pd.DataFrame(rows).to_csv(folder / "f.csv", index=False)
    hours = np.tile(np.arange(HOURS), STATIONS)
    air = 25 - 6 * np.cos(hours / 24 * 2 * np.pi) + rng.normal(0, 2, len(hours))
    times = pd.date_range("2026-07-01", periods=HOURS, freq="h").strftime("%Y-%m-%dT%H:%MZ")
    weather = {"time": times[hours], "station": np.repeat(np.arange(STATIONS), HOURS), "ambient_c": air.round(1)}
    pd.DataFrame(weather).to_csv(folder / "w.csv", index=False)
    (folder / "old.toml").write_text(PROFILE)
    (folder / "new.toml").write_text(PROFILE + CLASSES)


def measure(folder, old, count, arguments, seconds=None, faster=None):
    write_grid(folder, count, conductor_names(old))
    label = f"{' '.join(word for word in arguments if '.' not in word)}, {count:,} facilities"
    now = cost(*arguments, "--profile", "new.toml", folder=folder)
    report(label, now.seconds, "s", most=seconds)
    report(f"{label}: processor time", now.processor_seconds, "s")
    report(f"{label}: memory", now.megabytes, "MB", most=1000)
    if faster:
        report_against(label, now, cost(*arguments, "--profile", "old.toml", code=old, folder=folder), faster)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", default=["forecast", "csv", "sheets", "volumes"])
    work = parser.parse_args().work
    with tempfile.TemporaryDirectory() as temporary, release() as old:
        folder = Path(temporary)
        if "forecast" in work:
            measure(folder, old, 10_000, ["forecast", "f.csv", "w.csv", "--format", "csv"], faster=3)
        if "csv" in work:
            measure(folder, old, 3000, ["facility", "f.csv", "--format", "csv"], faster=4)
        if "sheets" in work:
            measure(folder, old, 300, ["facility", "f.csv", "--out", "."], seconds=30)
        if "volumes" in work:
            measure(folder, old, 3000, ["facility", "f.csv", "--out", "."], seconds=300)


if __name__ == "__main__":
    main()
