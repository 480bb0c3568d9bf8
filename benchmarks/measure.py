"""What the benchmarks share: timing, peak memory and one way to print a result."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any


def best_of(repeats: int, work: Callable[[], Any]) -> tuple[float, Any]:
    """The shortest time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def command(*arguments: object) -> tuple[float, float]:
    """Seconds and peak megabytes of one `pjmrate` command, start-up included. Linux only."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "pjmrate", *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"pjmrate {arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def report(what: str, value: float, unit: str, most: float | None = None, least: float | None = None) -> None:
    verdict = ""
    if most is not None:
        verdict = f"target at most {most:g}: {'met' if value <= most else 'MISSED'}"
    if least is not None:
        verdict = f"target at least {least:g}: {'met' if value >= least else 'MISSED'}"
    print(f"{what:<66}{value:>10.3g} {unit:<6}{verdict}", flush=True)
