"""`table`, `report`, `workbook` and the page; then many reports at once, beside release 1.0.0.

That takes every 20th conductor of the release's catalog. With --all it is `report --all`, which takes some minutes.
"""

import compileall
import csv
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

from measure import ROOT, Cost, best_of, cost, release, report
from playwright.sync_api import sync_playwright

import pjmrate
from pjmrate.conductors import skin

_TIME_ONE_CHANGE = """value => new Promise(done => {
    const start = performance.now(), wind = document.getElementById("wind");
    new MutationObserver((_, watcher) => { watcher.disconnect(); done(performance.now() - start); })
        .observe(document.getElementById("result"), {childList: true});
    wind.value = value;
    wind.dispatchEvent(new Event("input", {bubbles: true}));
})"""


def slowest_conductor():
    """Only the skin effect's cost differs between conductors."""

    def seconds(name):
        skin._modes.cache_clear()
        shape = pjmrate.find_conductor(name).shape
        return best_of(1, lambda: shape.kind == "strand" or skin.skin_ratio(shape, 3e-8, 60.0))[0]

    return max(pjmrate.list_conductors().name, key=seconds)


def page():
    serve = [sys.executable, "-m", "pjmrate", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            tab = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            ).new_page()
            tab.goto(server.stdout.readline().split()[3])
            times = []
            for tenths in range(21, 41):
                times.append(tab.evaluate(_TIME_ONE_CHANGE, f"{tenths / 10}fps"))
                tab.wait_for_timeout(400)
        finally:
            server.terminate()
    report("page: keystroke to new table, median of 20", median(times), "ms", most=150)
    report("page: keystroke to new table, slowest", max(times), "ms", most=150)


def megabytes_under(process_id):
    with suppress(OSError):
        pages = int(Path(f"/proc/{process_id}/statm").read_text().split()[1])
        lists = Path(f"/proc/{process_id}/task").glob("*/children")
        children = [child for listed in lists for child in listed.read_text().split()]
        return pages * resource.getpagesize() / 2**20 + sum(map(megabytes_under, children))
    return 0


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost_of_reports(code, names):
    """The times are for each conductor, and the memory is that of all processes together at their peak."""
    with tempfile.TemporaryDirectory() as out:
        arguments = [sys.executable, "-m", "pjmrate", "report", *names, "--out", out]
        start, used, peak = time.perf_counter(), processor_seconds(), 0
        with subprocess.Popen(arguments, cwd=code, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, megabytes_under(process.pid))
                time.sleep(0.1)
        if process.returncode:
            raise SystemExit(f"pjmrate report failed in {code}")
        count = len(list(Path(out).glob("*.xlsx"))) - 1
    return Cost((time.perf_counter() - start) / count, (processor_seconds() - used) / count, peak)


def many_reports(everything):
    with release() as old:
        listing = [sys.executable, "-m", "pjmrate", "conductors", "--format", "csv"]
        rows = csv.DictReader(subprocess.check_output(listing, cwd=old, text=True).splitlines())
        names = ["--all"] if everything else [row["name"] for row in rows][::20]
        then, now = cost_of_reports(old, names), cost_of_reports(ROOT, names)
    what = "report --all" if everything else f"report of {len(names)}"
    report(f"{what}, for each conductor", now.seconds, "s", most=0.5)
    report(f"{what}, time against 1.0.0", now.seconds / then.seconds, "times", most=1)
    report(f"{what}, processor time against 1.0.0", now.processor_seconds / then.processor_seconds, "times", most=1)
    report(f"{what}, all processes together", now.megabytes, "MB", most=1000)
    report(f"{what}, all processes together in 1.0.0", then.megabytes, "MB")


def single_commands(folder):
    for name in ("4in sch80 6063", "drake acsr", slowest_conductor()):
        report(f"table: {name}", median(cost("table", name).seconds for _ in range(5)), "s", most=0.7)
        seconds, _, megabytes = map(
            median, zip(*(cost("report", name, "--out", folder) for _ in range(3)), strict=True)
        )
        report(f"report: {name}", seconds, "s", most=6)
        report(f"report: {name}", megabytes, "MB", most=400)
    report("workbook, the whole catalog", cost("workbook", "--out", folder).seconds, "s")
    report("workbook, its size", Path(folder, "conductor-ratings.xlsx").stat().st_size / 1e6, "MB", most=3)


if __name__ == "__main__":
    # An ordinary install comes compiled; an editable one may not.
    compileall.compile_dir(pjmrate.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        single_commands(scratch)
    page()
    many_reports("--all" in sys.argv)
