"""Sections that many documents share: assumptions and cautions."""

from collections.abc import Iterable, Sequence

from pjmrate.assumptions.basis import DISCLAIMER, assumptions
from pjmrate.assumptions.cautions import cautions_of
from pjmrate.assumptions.in_use import InUse, settings_in_use
from pjmrate.assumptions.resolution import Varying
from pjmrate.assumptions.settings import GUIDE, INFERRED, STANDARD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.reports.render.document import Block, Column, Heading, Table, Text, Value

AMBIENT_COLUMNS = (Column("°F", None, "Ambient"), Column("°C", None, "Ambient"))
INFERRED_FILL, STATED_FILL = "#fff2cc", "#ddebf7"
PASS_FILL, FAIL_FILL = "#d9ead3", "#f8cbc4"
OWN_SETTINGS = ("emissivity", "absorptivity", "application", "still_air_floor")  # they differ between conductors


def ambient_cells(fahrenheit: float, celsius: float) -> list[float]:
    return [round(float(fahrenheit), 1), round(float(celsius), 1)]


def phase_title(conductor: Conductor) -> str:
    """A rating is the whole phase's, so its heading must say what the phase is."""
    count = f"{conductor.parallel} × " if conductor.parallel > 1 else ""
    return count + conductor.name + (f", de-rated by {conductor.derating:g}" if conductor.derating else "")


def caution_texts(studies: Iterable[Study]) -> list[Text]:
    return [Text(note, "caution") for note in cautions_of(studies)]


def settings_line(study: Study, without: Iterable[str] = ()) -> Text:
    """The assumptions in brief, for the terminal."""
    listed = [
        f"{one.setting.key.replace('_', ' ')} {_in_brief(one)}"
        for one in settings_in_use(study)
        if one.setting.key not in without and (one.setting.key != "high_wind_exponent" or one.basis != STANDARD)
    ]
    if "emissivity" not in without:  # The line is for this conductor alone.
        listed += [
            f"{name.replace('_', ' ')} {value:g} (set in the profile)" for name, value in study.own_values.items()
        ]
    return Text(f"Profile {study.profile.name}: {', '.join(listed)} (*inferred: not stated in the PJM guide).", "note")


def _in_brief(one: InUse) -> str:
    if isinstance(one.value, Varying):
        return one.basis
    if one.basis in (GUIDE, STANDARD, INFERRED):
        return one.shown + "*" * (one.basis == INFERRED)
    return f"{one.shown} ({one.basis})"


def basis_fills(rows: Sequence[Sequence[Value]]) -> dict[tuple[int, int], str]:
    """For rows that end in a basis. Whatever the user or a file stated is marked alike."""
    return {
        (index, len(row) - 1): INFERRED_FILL if row[-1] == INFERRED else STATED_FILL
        for index, row in enumerate(rows)
        if row[-1] not in (GUIDE, STANDARD)
    }


def assumption_section(study: Study, title: str = "") -> list[Block]:
    rows = assumptions(study)
    table = Table(title, [Column("Assumption"), Column("Value"), Column("Basis")], rows, basis_fills(rows))
    return [Heading("Assumptions", new_page=True), table, Text(DISCLAIMER, "note")]
