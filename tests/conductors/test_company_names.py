import pytest

from pjmrate import InputError
from pjmrate.readers.catalogs import built_in

NAMES = {"Bus A": "4in sch80 6063", "Drake": "drake acss", "Broken": "7in sch80 6063"}


def test_a_company_name_wins_and_leaves_the_built_in_catalog_alone():
    catalog = built_in().with_names(NAMES)
    assert catalog.find("bus  a").name == "4 in sch 80 6063 pipe"
    assert catalog.find("drake").name == "Drake ACSS 795 kcmil 26/7"
    assert catalog.find("drake acsr").name == "Drake ACSR 795 kcmil 26/7"
    with pytest.raises(InputError, match="no conductor"):
        built_in().find("Bus A")


def test_a_bad_company_name_is_refused_only_when_used():
    catalog = built_in().with_names(NAMES)
    with pytest.raises(InputError, match=r'\[names\], "Broken": no conductor is named "7in sch80 6063"'):
        catalog.find("Broken")
