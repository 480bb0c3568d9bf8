"""What is asked of a conductor is asked in full."""

from dataclasses import replace

import pytest
from conftest import PIPE

import pjmrate
from pjmrate import Requirement


def test_a_cap_for_attached_equipment_holds_in_an_emergency_too():
    reviewed = pjmrate.review([PIPE], Requirement(2000, 40, emergency_amps=3000, max_c=100))
    assert reviewed.emergency_amps.item() == pytest.approx(pjmrate.ampacity(PIPE, 40, 100).amps)


@pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")
def test_a_strand_whose_fault_heating_cannot_be_checked_is_not_offered_for_a_fault(write):
    header = "name,shape,material,diameter_in,r25_ohm_per_mi,r75_ohm_per_mi"
    catalog = write("own.csv", f"{header}\nYard wire,strand,AAC,1.026,0.1197,0.1419\n")

    def offered(requirement):
        return "Yard wire" in set(pjmrate.size(requirement, materials=["AAC"], catalog=catalog).conductor)

    load = Requirement(600, 40)
    assert offered(load)
    assert not offered(replace(load, fault_amps=63e3, clearing_s=1, x_over_r=20))
