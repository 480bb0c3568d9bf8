"""Runs every command and code block of the manual and of the help. `.ci/run` runs the README's two install commands."""

import doctest
import re
import shlex
import shutil

import pytest
import uvicorn
from conftest import EXAMPLES, ROOT

import pjmrate
from pjmrate.api.tables import steady
from pjmrate.assumptions.settings import SETTINGS
from pjmrate.cli import COMMANDS
from pjmrate.conductors.catalog import Catalog
from pjmrate.readers import catalogs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture
def follow(run, tmp_path, monkeypatch):
    """Types a command as a reader would; only `serve` returns at once, and `--all` sees a catalog of two."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.setattr(uvicorn.Server, "run", lambda *_: None)
    monkeypatch.setattr("webbrowser.open", lambda _: True)

    def typed(line):
        words = shlex.split(line)[1:]
        with monkeypatch.context() as patch:
            if "--all" in words:
                two = Catalog(catalogs.built_in().conductors[:2])
                patch.setattr(catalogs, "built_in", lambda: two)
            ran = run(*words)
        assert ran.code == 0, f"{line}\n{ran.err}"

    return typed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manual(page, follow, write):
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("pjmrate "):
            # The Command Prompt knows only double quotes, and takes these marks for its own outside them.
            assert not re.search(r"['&|<>^()$;]", re.sub(r'"[^"]*"', "", line)) and "\\" not in line, line
            follow(line)
    for code in blocks(page, "python"):
        exec(code, {})
    for text in blocks(page, "toml"):
        assert pjmrate.load_profile(write("from-docs.toml", text)).name == "Example Power"
    for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()


@pytest.mark.parametrize("name", [command.__name__.replace("_", "-") for command in COMMANDS])
def test_each_commands_help_has_an_example_that_runs(name, run, follow):
    example = re.search(rf"Example: (pjmrate {name}.*?)\n\n", run(name, "--help").out, re.DOTALL)[1]
    follow(" ".join(example.split()))


def test_every_setting_and_public_name_is_documented():
    profiles, python = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("profiles.md", "python.md"))
    assert [key for key, setting in SETTINGS.items() if f"`{setting.field}`" not in profiles] == []
    assert [name for name in pjmrate.__all__ if not getattr(pjmrate, name) or f"`{name}`" not in python] == [
        "__version__"
    ]
    assert doctest.testmod(steady) == (0, 1)
