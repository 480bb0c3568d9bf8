"""Whatever a command accepts changes its result and its digest, or brings a warning, or only affects presentation.

The options, profile keys and columns are taken from the product, so a new one fails here until it has a trial.
"""

import json
import re
import shlex
from pathlib import Path

import pytest
import typer
from runs import RUNS, lay_out
from trials import COLUMN_TRIALS, OPTION_TRIALS, PROFILE_TRIALS, SET_TRIALS, SETTING_TRIALS, setting_trial

from pjmrate import InputError
from pjmrate.assumptions.settings import SETTINGS
from pjmrate.cli import build_app
from pjmrate.readers import profiles
from pjmrate.readers.known_columns import ALL_COLUMNS

COMMANDS = typer.main.get_command(build_app()).commands
RATE_NOTHING = {"conductors", "catalog-template", "facility-template", "inspect", "reproduce", "serve"}
PRESENTATION_OPTIONS = {
    *("--format", "--out", "--record", "--pdf-engine", "--values-only", "--units"),
    *("--company", "--project", "--number", "--revision", "--issued", "--prepared-by", "--checked-by"),
    *("--trolie",),
}
PRESENTATION_KEYS = {"name", "document", "provider", "trolie_name", "minutes"}  # the last three label a proposal
SECTIONS = {"conductor", "ratings", "extra_ratings", "seasons", "weather", "site", "surface"}
_TABLES = ("[weather]", "[site]", "[surface]", "[conductor.x]", "[ambient]", "[ambient.celsius]", "[rated_as.x]")
STRAY_KEYS = [f"{table}\nzzz = 1" for table in ("", *_TABLES, "[[ratings]]", "[[seasons]]")]
PRESENTATION_COLUMNS = {"source", "owner"}


@pytest.fixture
def effect(run, tmp_path, monkeypatch):
    """What becomes of a change: "result", "warning", "noted" (as a part that is not used), "refused" or "nothing"."""
    lay_out(tmp_path)
    monkeypatch.setattr("pjmrate.api.jobs.result.Result.write_each", lambda *_: [])  # The documents are slow.
    known = {}

    def outcome(words, files):
        key = (*words, *files.items())
        if key not in known:
            for name, text in files.items():
                Path(name).write_text(text, encoding="utf-8")
            Path("r.json").unlink(missing_ok=True)
            ran = run(*words, "--record", "r.json", "--format", "csv")
            assert "Usage:" not in ran.err, ran.err
            known[key] = ran, Path("r.json").exists() and json.loads(Path("r.json").read_text(encoding="utf-8"))
        return known[key]

    def of(words, changed_words, files=None, changed_files=None):
        (before, old), (after, new) = outcome(words, files or {}), outcome(changed_words, changed_files or {})
        if not new:
            return f"refused: {after.err}"
        if not old:
            assert {"--keep-going", "--fallback"} & {*changed_words}, before.err  # They turn a refusal into a result.
            return "result"
        if old["results"] != new["results"]:
            # The results are in the digest too, so it is the rest that must tell the runs apart.
            apart = ("results", "digest")
            assert {k: v for k, v in old.items() if k not in apart} != {k: v for k, v in new.items() if k not in apart}
            assert old["digest"] != new["digest"]
            return "result"
        if {line for line in after.err.splitlines() if line.startswith("Warning")} - {*before.err.splitlines()}:
            return "warning"
        return "noted" if new["unused_profile_parts"] != old["unused_profile_parts"] else "nothing"

    return of


def test_every_command_has_a_run():
    assert COMMANDS.keys() - RATE_NOTHING <= RUNS.keys()


def options_of(command):
    return [one.opts[0] for one in COMMANDS[command].params if one.param_type_name == "option"]


@pytest.mark.parametrize("command", sorted(COMMANDS.keys() - RATE_NOTHING))
def test_every_option(effect, command):
    silent = {}
    for option in sorted({*options_of(command)} - PRESENTATION_OPTIONS - {"--all"}):  # --all stands in for names
        trial, beside_it = OPTION_TRIALS.get(f"{command} {option}", OPTION_TRIALS.get(option)), {}
        if trial is None and (key := option[2:].replace("-", "_")) in SETTING_TRIALS:
            value, text, instead = setting_trial(command, key)
            trial, beside_it = ("" if SETTINGS[key].is_switch else value, "--profile p.toml", instead), {"p.toml": text}
        if trial is None:
            silent[option] = "has no trial"
            continue
        value, beside, instead = (trial, "", None) if isinstance(trial, str) else (*trial, None)[:3]
        words = [command, *(RUNS[command] if instead is None else shlex.split(instead)), *shlex.split(beside)]
        found = effect(words, [*words, option, *shlex.split(value)], beside_it, beside_it)
        if found not in ("result", "warning") and not (option == "--flat" and "only bars" in found):
            silent[option] = found
    assert not silent, str(silent)


@pytest.mark.parametrize("command", sorted(COMMANDS.keys() - RATE_NOTHING))
def test_every_part_of_a_profile_in_every_command(effect, command):
    silent = {}
    for key in sorted(SETTINGS.keys() - {"night"}):
        value, beside, instead = setting_trial(command, key)
        words = [command, *(RUNS[command] if instead is None else shlex.split(instead)), "--profile", "p.toml"]
        found = effect(words, words, {"p.toml": beside}, {"p.toml": f'{beside}\n{key} = "{value}"'})
        silent |= {} if found in ("result", "warning") else {key: found}
    words = [command, *RUNS[command], "--profile", "p.toml"]
    for key in ("limit", "fahrenheit", "ambient", "provider", "strand", "skin_factor"):
        found = effect(words, words, {"p.toml": "# none"}, {"p.toml": PROFILE_TRIALS[key][1]})
        silent |= {} if found in ("result", "warning", "noted") else {key: found}
    assert not silent, str(silent)


def keys_offered(text):
    """The refusal of a stray key lists those that its table takes."""
    with pytest.raises(InputError) as refusal:
        profiles.parse_profile(text, "p")
    return re.search(r"Choose from: (.*?)\.", str(refusal.value))[1].split(", ")


def test_every_key_of_a_profile(effect):
    assert SETTING_TRIALS.keys() == SETTINGS.keys()
    accepted = {key for text in STRAY_KEYS for key in keys_offered(text)}
    assert accepted - SETTINGS.keys() - PRESENTATION_KEYS - SECTIONS - PROFILE_TRIALS.keys() == set()
    found = {}
    for key, (before, after, line) in PROFILE_TRIALS.items():
        if key in PRESENTATION_KEYS:
            continue
        words = [*shlex.split(line), "--profile", "p.toml"]
        found[key] = effect(words, words, {"p.toml": f"# before\n{before}"}, {"p.toml": after})
    assert {key: what for key, what in found.items() if what != "result"} == {}


def test_every_column_of_every_file(effect):
    tried, silent = set(), {}
    for line, rows, changes in COLUMN_TRIALS:
        for key, (header, value) in changes.items():
            changed = [rows[0] | {header: value}, *(row | {header: row.get(header, value)} for row in rows[1:])]
            files = ({"t.csv": as_text(one)} for one in (rows, changed))
            if (found := effect(shlex.split(line), shlex.split(line), *files)) not in ("result", "warning"):
                silent[line, header] = found
            tried.add(key)
    for key, (line, rows, *values) in SET_TRIALS.items():
        files, words = {"t.csv": as_text(rows)}, ([*shlex.split(line), "--set", f"{key}={value}"] for value in values)
        if (found := effect(*words, files, files)) != "result":
            silent[key] = found
    assert not silent, str(silent)
    assert {column.key for column in ALL_COLUMNS} - tried - SET_TRIALS.keys() - PRESENTATION_COLUMNS == set()


def as_text(rows):
    headers = list(dict.fromkeys(header for row in rows for header in row))
    return "\n".join(",".join(line) for line in [headers, *([str(row.get(h, "")) for h in headers] for row in rows)])
