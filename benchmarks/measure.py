"""What the benchmarks share: timing, peak memory, release 1.0.0 to compare with, and one way to print a result."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "9aa7bf5"


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float


@contextmanager
def release() -> Iterator[Path]:
    """A folder with the code of 1.0.0. Both it and ours are compiled, as pip does on installing."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for code in (Path(folder), ROOT):
            compileall.compile_dir(code / "pjmrate", quiet=1)
        yield Path(folder)


def best_of(repeats: int, work: Callable[[], Any]) -> tuple[float, Any]:
    """The shortest time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def cost(*arguments: object, code: Path = ROOT, folder: Path = ROOT) -> Cost:
    """Of one `pjmrate` command, start-up included. Linux only."""
    words, environment = [sys.executable, "-m", "pjmrate", *map(str, arguments)], os.environ | {"PYTHONPATH": str(code)}
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen(words, cwd=folder, env=environment, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"pjmrate {arguments} failed in {code}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def report_against(what: str, now: Cost, then: Cost, faster: float | None) -> None:
    report(f"{what}: 1.0.0", then.seconds, "s")
    report(f"{what}: faster than 1.0.0", then.seconds / now.seconds, "times", least=faster)
    report(f"{what}: by processor time", then.processor_seconds / now.processor_seconds, "times")


def report(what: str, value: float, unit: str, most: float | None = None, least: float | None = None) -> None:
    verdict = ""
    if most is not None:
        verdict = f"target at most {most:g}: {'met' if value <= most else 'MISSED'}"
    if least is not None:
        verdict = f"target at least {least:g}: {'met' if value >= least else 'MISSED'}"
    print(f"{what:<66}{value:>10.3g} {unit:<6}{verdict}", flush=True)
