"""A requirement as it is typed, on the command line and on the page alike."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.studies.design.inputs import NUMBERS, SYSTEMS, Input
from pjmrate.studies.design.requirement import Requirement, required_amps


class Typed(NamedTuple):
    example: str
    help: str
    quantity: units.Quantity | None = None  # None for a word
    range_of: str = ""


def _typed(one: Input) -> Typed:
    """A refusal shows this input's own example, as that of its quantity may be out of its range."""
    example = f"{one.example} or {units.CYCLES.example}" if one.key == "clearing" else one.example
    return Typed(one.example, one.help, replace(one.quantity, example=example, bare_zero=one.low == 0))


# By the name of the option or field.
TYPED = {
    "ambient": Typed("35C", "Air temperature.", units.TEMPERATURE, "ambient_c"),
    "current": Typed("3000", "The normal current required.", units.CURRENT),
    "mva": Typed("1200", "In place of --current; needs --kv.", units.MVA),
    "kv": Typed("230", "Line-to-line voltage, for MVA and the surface gradient.", units.KILOVOLTS),
    "emergency": Typed("3600", "The emergency current required.", units.CURRENT),
    "emergency_mva": Typed("1400", "In place of --emergency.", units.MVA),
    "emergency_rating": Typed("24h|1h", "The rating that must carry it. Default: 24h."),
    "max_temperature": Typed(
        "85C", "Cap the conductor's temperature, for attached equipment.", units.TEMPERATURE, "limit_c"
    ),
    "span": Typed("40ft", "From support to support.", replace(units.LENGTH, example="40ft or 12m")),
    "coldest": Typed(
        "-20F",
        "Where expansion starts. Default: the table's coldest row.",
        replace(units.TEMPERATURE, example="-20F or -30C"),
    ),
    "supports": Typed("pinned|fixed|fixed-pinned|N", "How the tube is held; N for so many continuous spans."),
    **{one.key: _typed(one) for one in NUMBERS.values()},
    "fault_type": Typed("three-phase|phase-to-phase", "Default: three-phase."),
    "units": Typed("|".join(SYSTEMS), "The documents' units. Default: as --span or --spacing is written."),
}


def numbers_of(
    read: Callable[[str, units.Quantity, str], float | None], texts: Mapping[str, str | None]
) -> dict[str, float | None]:
    """`read` takes a name, its quantity and its range, and deals with bad text in its door's own way."""
    in_cycles = units.split_unit(texts.get("clearing") or "")[1] in units.CYCLES.scales
    typed = {name: one for name, one in TYPED.items() if not (in_cycles and name == "clearing")}
    numbers = {name: read(name, one.quantity, one.range_of) for name, one in typed.items() if one.quantity}
    return {"clearing": None, "cycles": read("clearing", units.CYCLES, "") if in_cycles else None} | numbers


def requirement_of(numbers: Mapping[str, float | None], texts: Mapping[str, str | None]) -> Requirement:
    kv = numbers["kv"]
    return Requirement(
        amps=required_amps(numbers["current"], numbers["mva"], kv, "current"),
        ambient_c=numbers["ambient"],
        emergency_amps=required_amps(numbers["emergency"], numbers["emergency_mva"], kv, "emergency"),
        emergency_rating=texts.get("emergency_rating"),
        max_c=numbers["max_temperature"],
        span_m=numbers["span"],
        coldest_c=numbers["coldest"],
        kv=kv,
        clearing_cycles=numbers["cycles"],
        supports=texts.get("supports"),
        fault_type=texts.get("fault_type"),
        **{field: numbers[one.key] for field, one in NUMBERS.items()},
    )


def system_of(texts: Mapping[str, str | None]) -> str:
    """The units asked for, or else those in which the layout was typed."""
    if asked := texts.get("units"):
        return checked_system(asked)
    _, unit = units.LENGTH.split(texts.get("span") or texts.get("spacing") or "")
    return "us" if units.LENGTH.scales.get(unit, units.FOOT) in (units.FOOT, units.INCH) else "si"


def checked_system(name: str) -> str:
    if (system := units.compact(name)) not in SYSTEMS:
        raise InputError(f'unknown units "{name}". Choose from: {", ".join(SYSTEMS)}.', "units")
    return system
