"""Cond: the picked conductor's row, and the named cells that the heat balance takes from it."""

from pjmrate.assumptions.profile import limit_class, surface_class
from pjmrate.conductors.materials import ALUMINUM, COPPER, IACS_RESISTIVITY, MATERIALS
from pjmrate.conductors.shapes import Round, Strand
from pjmrate.reports.tables.workbook import data_tabs, formulas
from pjmrate.reports.tables.workbook.data_tabs import MICROOHMS_PER_FOOT, NONE
from pjmrate.reports.tables.workbook.dropdown.catalog_tab import OWN_ROWS, TYPED, picked, row_of
from pjmrate.reports.tables.workbook.dropdown.lists_tab import of_material
from pjmrate.reports.tables.workbook.layout import FIRST_ROW, Entry, Layout
from pjmrate.studies.tables.selection import Selection, form_of
from pjmrate.units import INCH, MILE

_NONE = f'"{NONE}"'
_IS_PICKED = "(TRIM(catalog_names)=TRIM(conductor))"  # MATCH would take * and ? in a name for wildcards.
_BAR = 'shape_kind="bar"'
_STACK = "pieces*thickness_in+(pieces-1)*gap_in"
_BOX = "bar_width_in+(pieces-1)*(thickness_in+gap_in/SQRT(2))"
_IS_FLAT = 'orientation="flat"'
# By column of Conductor Data: the cell's name, and what stands for an empty one.
_TAKEN = {
    "shape": ("shape_kind", _NONE),
    "material": ("material", _NONE),
    "diameter": ("diameter_in", _NONE),
    "thickness": ("thickness_in", _NONE),
    "width": ("bar_width_in", _NONE),
    "count": ("pieces", "1"),
    "gap": ("gap_in", f"IF(is_round,{_NONE},thickness_in)"),
    "orientation": ("orientation", f'IF({_BAR},"edge",{_NONE})'),
    "conductivity": ("conductivity_iacs", f"IF(is_strand,{of_material('strand')},{of_material('rigid')})"),
    "skin_factor": ("skin_factor", _NONE),
    "t_low": ("t_low_c", _NONE),
    "r_low": ("ohms_per_mile_low", _NONE),
    "t_high": ("t_high_c", _NONE),
    "r_high": ("ohms_per_mile_high", _NONE),
    "strand_diameter": ("wire_in", _NONE),
    "parallel": ("listed_parallel", "1"),
    "derating": ("listed_derating", _NONE),
    "source": ("source", _NONE),
}
# The geometry of conductors/shapes.py, for the cells that the conductor workbook stores.
_OF_FLAT_SHAPES = {
    "box_width_in": f"IF({_BAR},IF({_IS_FLAT},bar_width_in,{_STACK}),{_BOX})",
    "box_height_in": f"IF({_BAR},IF({_IS_FLAT},{_STACK},bar_width_in),{_BOX})",
    "wind_faces": f"IF({_BAR},2*SQRT(bar_width_in)+2*pieces*SQRT(thickness_in),4*SQRT(bar_width_in))",
    "still_faces": (
        f"IF({_BAR},IF({_IS_FLAT},1.5,2)*bar_width_in^0.75+IF({_IS_FLAT},2,1.5)*pieces*thickness_in^0.75,"
        "3.5*bar_width_in^0.75)"
    ),
    "shielded_faces": f"IF({_BAR},IF({_IS_FLAT},1.5,2),3.5)*(pieces-1)*bar_width_in^0.75",
}
_OF_ALL_SHAPES = {
    "perimeter_in": f"IF(is_round,PI()*diameter_in,IF({_BAR},2*(bar_width_in+pieces*thickness_in),4*bar_width_in))",
    "slots_in": "IF(is_round,0,2*(pieces-1)*gap_in)",
}
_AREA = (
    "IF(is_round,PI()*IF(is_strand,diameter_in^2/4,thickness_in*(diameter_in-thickness_in)),"
    f"pieces*thickness_in*IF({_BAR},bar_width_in,2*bar_width_in-thickness_in))"
)
_FORM = (
    "IF(is_round,IF(OR(NOT(is_strand),is_solid),1,IF(N(wire_in)/(2*(diameter_in-N(wire_in)))>0.05,3,2)),"
    f"IF(AND({_BAR},pieces>1),IF({_IS_FLAT},5,4),6))"
)
_LIMIT_CLASS = 'IF(is_strand,IF(application="non-strain","non_strain",metal&"_strain"),"rigid")'


def write(layout: Layout, selection: Selection) -> None:
    entries = [*_row_entries(selection), *_class_entries(layout), *_section_entries(layout)]
    entries += [*_resistance_entries(layout), *_phase_entries(layout)]
    guarded = [entry._replace(formula=f"IFERROR({entry.formula},{_NONE})") for entry in entries]
    note = "The conductor that is picked on Main, worked out from its row of Conductor Data."
    layout.list_tab("Cond", "The picked conductor", note, guarded).protect()


def _row_entries(selection: Selection) -> list[Entry]:
    opening, shape = selection.opening, selection.opening.study.conductor.shape
    number = OWN_ROWS + 1 + [one.name for one in selection.listed].index(opening.name)
    place = f"IF(picked_rows=1,SUMPRODUCT({_IS_PICKED}*ROW(catalog_names))-{FIRST_ROW},NA())"
    entries = [
        Entry("Rows with its name", 1, "", "picked_rows", f'SUMPRODUCT({_IS_PICKED}*(catalog_names<>""))'),
        Entry("Its place in Conductor Data", number, "", "picked_row", place),
        Entry("Typed in by the user", False, "", "is_typed", f"picked_row<={OWN_ROWS}"),
    ]
    values = {"count": 1, "parallel": 1, "gap": None if isinstance(shape, Round) else shape.gap / INCH}
    values |= {key: value for key, value in row_of(opening).items() if value not in (None, "")}  # type: ignore[misc]
    for key, (name, if_empty) in _TAKEN.items():
        cell = f"TRIM({picked(key)})" if key in ("shape", "material", "orientation") else picked(key)
        value = NONE if values.get(key) is None else values[key]
        entries.append(Entry(TYPED[key][0], value, "", name, f'IF(TRIM({picked(key)})="",{if_empty},{cell})'))
    return entries


def _class_entries(layout: Layout) -> list[Entry]:
    conductor, shape = layout.study.conductor, layout.shape
    is_strand, place = isinstance(shape, Strand), list(MATERIALS.values()).index(conductor.material) + 1
    solid = "AND(is_strand,N(wire_in)>0.99*N(diameter_in))"
    material_row = "IF(SUMPRODUCT(--(material_names=material))=1,MATCH(material,material_names,0),NA())"
    return [
        Entry("A strand", is_strand, "", "is_strand", 'shape_kind="strand"'),
        Entry("Round", isinstance(shape, Round), "", "is_round", 'OR(is_strand,shape_kind="tube")'),
        Entry("One solid wire", isinstance(shape, Strand) and shape.solid, "", "is_solid", solid),
        Entry("Form, which chooses the formulas (see Lists)", form_of(shape), "", "form", _FORM),
        Entry("Its material's place in Lists", place, "", "material_row", material_row),
        Entry("Metal", conductor.material.metal.name, "", "metal", of_material("metal")),
        Entry("Surface class", surface_class(conductor), "", "surface_class", 'IF(is_strand,"strand","rigid_"&metal)'),
        Entry("Limit class", limit_class(conductor, layout.study.application), "", "limit_class", _LIMIT_CLASS),
    ]


def _section_entries(layout: Layout) -> list[Entry]:
    own = {entry.name: entry.value for entry in data_tabs.section_entries(layout.shape, layout.conditions)}
    by_name = _OF_ALL_SHAPES | {name: f"IF(is_round,{_NONE},{formula})" for name, formula in _OF_FLAT_SHAPES.items()}
    if layout.conditions.method == "cautious":
        grooves = {"gap_faces": "2*(pieces-1)", "slot_emissivity": formulas.DEEP_GROOVE}
        by_name |= {name: f"IF(AND({_BAR},pieces>1),{formula},{_NONE})" for name, formula in grooves.items()}
    labeled = [entry for form in layout.forms[-3:] for entry in data_tabs.section_entries(form, layout.conditions)]
    distinct = {entry.name: entry for entry in labeled if entry.name in by_name}
    entries = [entry._replace(value=own.get(name, NONE), formula=by_name[name]) for name, entry in distinct.items()]
    return [
        Entry("Area; of a strand, the whole circle", layout.shape.area / INCH**2, "in²", "area_sq_in", _AREA),
        *entries,
    ]


def _resistance_entries(layout: Layout) -> list[Entry]:
    conductor = layout.study.conductor
    per_iacs = {one.metal: 100 * one.temperature_coefficient(1) for one in MATERIALS.values()}
    growth = f'conductivity_iacs*IF(metal="copper",{per_iacs[COPPER]:.12G},{per_iacs[ALUMINUM]:.12G})'
    at_20 = f"{100 * IACS_RESISTIVITY / INCH**2 * MICROOHMS_PER_FOOT:.12g}/conductivity_iacs/area_sq_in"
    stated = f"OR({','.join(f'{_TAKEN[key][0]}<>{_NONE}' for key in ('t_low', 'r_low', 't_high', 'r_high'))})"
    alpha = 100 * conductor.material.temperature_coefficient(conductor.conductivity)
    solid = float(conductor.dc_resistance(20.0)) * MICROOHMS_PER_FOOT
    entries = [
        Entry("Its AC resistances are stated", bool(conductor.resistances), "", "stated", stated),
        Entry("DC resistance of that area at 20 °C", solid, "µΩ/ft", "rdc_at_20", at_20),
        Entry("Temperature coefficient", alpha, "% per °C", "alpha_percent", growth),
    ]
    for index, end in enumerate(("low", "high")):
        value = conductor.resistances[index].ohms_per_meter * MICROOHMS_PER_FOOT if conductor.resistances else NONE
        formula = f"IF(stated,ohms_per_mile_{end}*{MICROOHMS_PER_FOOT / MILE:.12g},{_NONE})"
        entries.append(Entry(f"Resistance line, {end} resistance", value, "µΩ/ft", f"rac_{end}", formula))
    return entries


def _phase_entries(layout: Layout) -> list[Entry]:
    conductor = layout.study.conductor
    derating = 'IF(derating="",listed_derating,derating)'
    factor = f"per_phase*IF(derating_in_use={_NONE},1,derating_in_use)"
    return [
        Entry("Conductors per phase", conductor.parallel, "", "per_phase", "MAX(parallel,listed_parallel)"),
        Entry("De-rating factor in use", conductor.derating or NONE, "", "derating_in_use", derating),
        Entry("Phase current over one conductor's", conductor.phase_factor, "", "phase_factor", factor),
    ]
