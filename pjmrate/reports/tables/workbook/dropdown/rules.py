"""What conductors/plausibility.py refuses in a catalog, as checks of a row that is typed into the workbook."""

from pjmrate.conductors.conductor import POWER_FREQUENCY
from pjmrate.conductors.plausibility import FAHRENHEIT_POINTS, INCHES
from pjmrate.conductors.shapes import SHAPE_KINDS
from pjmrate.reports.tables.workbook.data_tabs import MICROOHMS_PER_FOOT, NONE
from pjmrate.reports.tables.workbook.dropdown.catalog_tab import picked
from pjmrate.reports.tables.workbook.dropdown.lists_tab import of_material
from pjmrate.reports.tables.workbook.inputs import Check, between, one_of
from pjmrate.reports.tables.workbook.layout import FIRST_ROW, quoted
from pjmrate.studies.tables.selection import ROUND_FORMS, Selection
from pjmrate.units import MILE

MOST_IN_PARALLEL = 12
DERATING = (0.1, 1)
_BAR = 'shape_kind="bar"'
_FLAT = "NOT(is_round)"


def conductor_checks(selection: Selection) -> list[Check]:
    checks = [
        Check("picked_rows>0", "Main, Conductor: pick one from the list, or type yours in on Conductor Data."),
        Check("picked_rows=1", "Conductor Data: two rows have this conductor's name. Rename yours."),
        *_kind_checks(),
        *_section_checks(),
        *_resistance_checks(),
        *_phase_checks(),
    ]
    conditions = selection.report.study.conditions(0.0)
    if selection.forms == ROUND_FORMS:
        checks.append(Check("is_round", f"Method {conditions.method} covers round conductors only."))
    if conditions.frequency_hz > POWER_FREQUENCY:
        message = f"A stated resistance or skin factor holds up to {POWER_FREQUENCY:g} Hz, and would be too low above."
        checks.append(Check(f"AND(NOT(stated),{_empty('skin_factor')})", message))
    return checks


def _typed(applies: str, holds: str, message: str, figures: str = "") -> Check:
    """The listed rows were checked when they were read."""
    said = f'"Conductor Data, row "&(picked_row+{FIRST_ROW})&{quoted(f": {message}")}{figures}'
    return Check(f"IF(AND(is_typed,{applies}),{holds},TRUE)", f"Conductor Data: {message}", said)


def _empty(name: str) -> str:
    return f'{name}="{NONE}"'


def _whole(name: str, most: int | str) -> str:
    return f"AND({between(name, 1, most)},{name}=INT({name}))"


def _length(applies: str, name: str, key: str, words: str) -> Check:
    low, high = INCHES[key]
    return _typed(applies, between(name, low, high), f"enter {words}, from {low:g} to {high:g} in.")


def _kind_checks() -> list[Check]:
    conductivity = between("conductivity_iacs", 'IF(metal="copper",30,25)', 'IF(metal="copper",103,65)')
    unused = {
        "is_round": ("a tube or strand", {"width": "width", "count": "count", "gap": "gap"}),
        _FLAT: ("a bar or angle", {"diameter": "diameter"}),
        "is_strand": ("a strand", {"thickness": "wall or thickness"}),
        "NOT(is_strand)": ("a rigid conductor", {"strand_diameter": "outer wire"}),
        f"NOT({_BAR})": ("anything but a bar", {"orientation": "orientation"}),
    }
    return [
        _typed("TRUE", one_of("shape_kind", SHAPE_KINDS), f"pick the shape: {', '.join(SHAPE_KINDS)}."),
        _typed("TRUE", "ISNUMBER(material_row)", "pick the material from its list."),
        _typed("NOT(is_strand)", f'{of_material("rigid")}<>"strands only"', "this material is for strands."),
        _typed("TRUE", conductivity, "enter the conductivity: 25 to 65 % IACS for aluminum, 30 to 103 for copper."),
        *(
            _typed(applies, f'TRIM({picked(key)})=""', f"for {what}, leave the {words} empty.")
            for applies, (what, cells) in unused.items()
            for key, words in cells.items()
        ),
    ]


def _section_checks() -> list[Check]:
    gap = between("gap_in", "MIN(thickness_in/2,1/8)", "MAX(bar_width_in/2,thickness_in)")
    wire = between("wire_in", INCHES["strand_diameter"][0], "1.001*diameter_in")
    return [
        _typed("is_strand", between("diameter_in", 0.05, 4), "enter the diameter, from 0.05 to 4 in."),
        _length("is_round", "diameter_in", "diameter", "the diameter"),
        _length("NOT(is_strand)", "thickness_in", "thickness", "the wall or thickness"),
        _length(_FLAT, "bar_width_in", "width", "the width or leg"),
        _typed('shape_kind="tube"', "thickness_in<=diameter_in/2", "the wall is more than half the diameter."),
        _typed(_FLAT, f"thickness_in<=bar_width_in/IF({_BAR},1,2)", "the thickness is too large for the width."),
        _typed(_FLAT, _whole("pieces", f"IF({_BAR},4,2)"), "enter 1 to 4 bars, or 1 or 2 angles."),
        _typed(_FLAT, gap, "the gap must be at least 1/8 in or half the thickness, and at most half the width."),
        _typed(_BAR, one_of("orientation", ("edge", "flat")), "the orientation is edge or flat."),
        _typed(f"NOT({_empty('wire_in')})", wire, "the outer wire must be at least 0.005 in, and fit in the diameter."),
    ]


def _resistance_checks() -> list[Check]:
    solid = f"rdc_at_20*(1+alpha_percent/100*(t_low_c-20))*{MILE / MICROOHMS_PER_FOOT:.9g}"
    stranded = "AND(is_strand,NOT(is_solid))"
    least = f'{solid}*IF({stranded},IF({of_material("wires")}="round",1.04,1),0.95)'
    most = f"{solid}*IF({stranded},4,5)"
    not_fahrenheit = ",".join(f"t_low_c<>{degrees}" for degrees in FAHRENHEIT_POINTS)
    growth = between("(rac_high/rac_low-1)/(t_high_c-t_low_c)", 0.001, 0.02)
    return [
        _typed(
            "OR(is_strand,stated)",
            "COUNT(t_low_c,ohms_per_mile_low,t_high_c,ohms_per_mile_high)=4",
            "enter the AC resistance at two temperatures, as four numbers.",
        ),
        _typed("stated", _empty("skin_factor"), "give a skin factor or AC resistances, not both."),
        _typed(
            "NOT(stated)",
            between("skin_factor", 1, 5),
            "enter the skin factor (Rac/Rdc, 1 to 5). These cells cannot work it out; pjmrate can, from a catalog.",
        ),
        _typed(
            "stated",
            f"AND(t_low_c>=-100,t_high_c<=400,t_high_c-t_low_c>=10,{not_fahrenheit})",
            "enter temperatures in °C, not °F, the high one at least 10 above the low one.",
        ),
        _typed(
            "stated",
            between("ohms_per_mile_low", least, most),
            "the low resistance is implausible for this section. Check the units.",
            f'&" Expect "&ROUND({least},4)&" to "&ROUND({most},4)&" Ω/mi."',
        ),
        _typed("stated", growth, "check both resistances and temperatures: a metal's rises by about 0.4 % per °C."),
    ]


def _phase_checks() -> list[Check]:
    number = f"a whole number from 1 to {MOST_IN_PARALLEL}"
    span = f"from {DERATING[0]:g} to {DERATING[1]:g}, or empty"
    derating = f"OR({_empty('listed_derating')},{between('listed_derating', *DERATING)})"
    return [
        _typed("TRUE", _whole("listed_parallel", MOST_IN_PARALLEL), f"the number in parallel is {number}, or empty."),
        _typed("TRUE", derating, f"the de-rating factor is {span}."),
        Check(_whole("parallel", MOST_IN_PARALLEL), f"Main, Number in parallel: enter {number}."),
        Check(
            "OR(parallel=1,listed_parallel=1,parallel=listed_parallel)",
            "Main, Number in parallel: this conductor's row already states another number. Enter 1.",
        ),
        Check(f'OR(derating="",{between("derating", *DERATING)})', f"Main, De-rating factor: it is {span}."),
    ]
