import csv
import io
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

import pjmrate
from pjmrate.assumptions.study import Study
from pjmrate.cli import main

pytest_plugins = ["browsing"]

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
PIPE = "4in sch80 6063"
EVERY_SHAPE = [
    PIPE,
    "1/4x4 copper bar",
    "3 bars 3/8x6 aluminum",
    "2 bars 1/4x4 copper flat",
    "4x4x3/8 angle",
    "2 angles 4x4x1/4",
    "drake acsr",
]

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


def study_of(name, settings):
    options = dict(settings)
    profile = options.pop("profile", "pjm")
    return Study(pjmrate.find_conductor(name), pjmrate.load_profile(profile).changed(**options))


def need(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is missing")
    return found


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    return need(folder if (folder / "weather").is_dir() else None, "the folder of reference files, ../shared,")


@pytest.fixture(scope="session")
def convert(tmp_path_factory):
    """Has LibreOffice open files and save them in another format."""
    program, home = need(shutil.which("soffice"), "LibreOffice"), tmp_path_factory.mktemp("office")

    def run(paths, extension):
        out = tmp_path_factory.mktemp("converted")
        command = [
            program,
            f"-env:UserInstallation={home.as_uri()}",
            "--headless",
            "--convert-to",
            extension,
            "--outdir",
            out,
            *paths,
        ]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        return [out / f"{path.stem}.{extension}" for path in paths]

    return run


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code in (0, 1), self.err
        return json.loads(self.out)

    @property
    def rows(self):
        assert self.out, self.err
        return list(csv.DictReader(io.StringIO(self.out)))

    def refused(self, *words):
        return self.code == 2 and "Traceback" not in self.err and all(word in self.err for word in words)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Ran(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture
def write(tmp_path):
    def to_file(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return to_file


@pytest.fixture
def workbook(tmp_path):
    def to_file(name, merges=(), **sheets):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for cells in merges:
            book.worksheets[0].merge_cells(cells)
        book.save(tmp_path / name)
        return tmp_path / name

    return to_file
