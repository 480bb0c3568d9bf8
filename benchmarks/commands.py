"""`table`, `report` and the page. With --all, also `report --all`, which takes some minutes."""

import compileall
import shutil
import subprocess
import sys
import tempfile
from statistics import median

from measure import best_of, command, report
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

    def cost(name):
        skin._modes.cache_clear()
        shape = pjmrate.find_conductor(name).shape
        return best_of(1, lambda: shape.kind == "strand" or skin.skin_ratio(shape, 3e-8, 60.0))[0]

    return max(pjmrate.list_conductors().name, key=cost)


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


# An ordinary install comes compiled; an editable one may not.
compileall.compile_dir(pjmrate.__path__[0], quiet=1)
with tempfile.TemporaryDirectory() as folder:
    for name in ("4in sch80 6063", "drake acsr", slowest_conductor()):
        report(f"table: {name}", median(command("table", name)[0] for _ in range(5)), "s", most=0.7)
        seconds, megabytes = map(
            median, zip(*(command("report", name, "--out", folder) for _ in range(3)), strict=True)
        )
        report(f"report: {name}", seconds, "s", most=6)
        report(f"report: {name}", megabytes, "MB", most=400)
    page()
    if "--all" in sys.argv:
        seconds, megabytes = command("report", "--all", "--out", folder)
        report("report --all, for each conductor", seconds / len(pjmrate.list_conductors()), "s", most=0.5)
        report("report --all, largest process", megabytes, "MB")
