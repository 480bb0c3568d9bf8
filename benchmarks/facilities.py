"""The facility commands on a made-up grid, start-up included.

Name some of forecast, csv, sheets and volumes to run only those. With --against FOLDER, a checkout of release 1.0.0
runs on the same files; it takes the equipment classes for fixed figures, and needs 7 GB for its data sheets.
"""

import argparse
import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from measure import report

ROOT = Path(__file__).resolve().parent.parent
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


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float


def cost(code, folder, *arguments):
    start, quiet = time.perf_counter(), {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    words, environment = [sys.executable, "-m", "pjmrate", *arguments], os.environ | {"PYTHONPATH": str(code)}
    _, status, usage = os.wait4(subprocess.Popen(words, cwd=folder, env=environment, **quiet).pid, 0)
    if status:
        raise SystemExit(f"pjmrate {arguments} failed in {code}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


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


def measure(folder, release, count, arguments, seconds=None, faster=None):
    write_grid(folder, count, conductor_names(release or ROOT))
    label = f"{' '.join(word for word in arguments if '.' not in word)}, {count:,} facilities"
    new = cost(ROOT, folder, *arguments, "--profile", "new.toml")
    report(label, new.seconds, "s", most=seconds)
    report(f"{label}: processor time", new.processor_seconds, "s")
    report(f"{label}: memory", new.megabytes, "MB", most=1000)
    if release:
        old = cost(release, folder, *arguments, "--profile", "old.toml")
        report(f"{label}: 1.0.0", old.seconds, "s")
        report(f"{label}: faster than 1.0.0", old.seconds / new.seconds, "times", least=faster)
        report(f"{label}: by processor time", old.processor_seconds / new.processor_seconds, "times", least=faster)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", default=["forecast", "csv", "sheets", "volumes"])
    parser.add_argument("--against", type=lambda name: Path(name).resolve())
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder, release = Path(temporary), options.against
        if "forecast" in options.work:
            measure(folder, release, 10_000, ["forecast", "f.csv", "w.csv", "--format", "csv"], faster=3)
        if "csv" in options.work:
            measure(folder, release, 3000, ["facility", "f.csv", "--format", "csv"], faster=4)
        if "sheets" in options.work:
            measure(folder, release, 300, ["facility", "f.csv", "--out", "."], seconds=30)
        if "volumes" in options.work:
            measure(folder, None, 3000, ["facility", "f.csv", "--out", "."], seconds=300)


if __name__ == "__main__":
    main()
