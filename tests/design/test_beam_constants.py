"""The beam constants against finite elements."""

import numpy as np
import pytest
from Pynite import FEModel3D

from pjmrate.mechanical import beam

SPAN, LOAD, MODULUS, DIAMETER, WALL, DENSITY = 9.0, 250.0, 69e9, 0.0889, 0.0055, 2700.0
SECOND_MOMENT = 1.25836e-6  # m⁴, by hand
AREA = 1.441e-3
PIECES = 8


def finite_elements(spans, fixed_ends=()):
    """A tube along X, in eight pieces a span, free to move only in the X-Y plane."""
    model = FEModel3D()
    model.add_material("metal", MODULUS, 26e9, 0.33, DENSITY)
    model.add_section("tube", AREA, SECOND_MOMENT, SECOND_MOMENT, 2 * SECOND_MOMENT)
    for node in range(spans * PIECES + 1):
        model.add_node(f"n{node}", node * SPAN / PIECES, 0, 0)
        held = node % PIECES == 0
        model.def_support(f"n{node}", True, held, True, True, True, held and node // PIECES in fixed_ends)
    for piece in range(spans * PIECES):
        model.add_member(f"m{piece}", f"n{piece}", f"n{piece + 1}", "metal", "tube")
    return model


def worst(spans, fixed_ends=()):
    """The greatest stress, sag and support force."""
    model = finite_elements(spans, fixed_ends)
    for name in model.members:
        model.add_member_dist_load(name, "FY", -LOAD, -LOAD)
    model.analyze_linear(check_stability=False)
    members = model.members.values()
    moment = max(max(member.max_moment("Mz"), -member.min_moment("Mz")) for member in members)
    sag = -min(member.min_deflection("dy") for member in members)
    return np.array(
        [moment * DIAMETER / 2 / SECOND_MOMENT, sag, max(node.RxnFY["Combo 1"] for node in model.nodes.values())]
    )


def ours(supports):
    return [
        beam.bending_stress(supports, LOAD, SPAN, beam.section_modulus(DIAMETER, WALL)),
        beam.sag(supports, LOAD, SPAN, MODULUS * beam.second_moment(DIAMETER, WALL)),
        beam.support_force(supports, LOAD, SPAN),
    ]


@pytest.mark.parametrize(
    ("supports", "fixed_ends"), [(beam.PINNED, ()), (beam.FIXED_PINNED, (0,)), (beam.FIXED, (0, 1))]
)
def test_single_spans(supports, fixed_ends):
    # An insulator carries the ends of two spans.
    assert ours(supports) == pytest.approx(worst(1, fixed_ends) * [1, 1, 2], rel=5e-4)


def test_two_continuous_spans():
    assert ours(beam.TWO_SPANS) == pytest.approx(worst(2), rel=5e-4)


def test_three_or_more_spans_take_the_worst_of_each():
    assert ours(beam.MORE_SPANS) == pytest.approx(np.max([worst(spans) for spans in (3, 4, 5, 6)], axis=0), rel=5e-4)


@pytest.mark.parametrize(
    ("supports", "spans", "fixed_ends"),
    [
        (beam.PINNED, 1, ()),
        (beam.FIXED_PINNED, 1, (0,)),
        (beam.FIXED, 1, (0, 1)),
        (beam.TWO_SPANS, 2, ()),
        (beam.MORE_SPANS, 4, ()),
    ],
)
def test_natural_frequency(supports, spans, fixed_ends):
    model = finite_elements(spans, fixed_ends)
    model.add_member_self_weight("FY", -1)
    model.analyze_modal(num_modes=2, mass_direction="Y", gravity=1.0)
    frequency = beam.natural_frequency(supports, SPAN, MODULUS * SECOND_MOMENT, AREA * DENSITY)
    assert frequency == pytest.approx(min(model.frequencies), rel=0.003)
