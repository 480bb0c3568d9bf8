import numpy as np
import pandas as pd
import pytest

from pjmrate import InputError
from pjmrate.weather.clock import check_site_fits_zone, find_zone, from_wall_clock, stamps, wall_clock


@pytest.mark.parametrize("name", ["America/New_York", "Europe/Oslo", "Australia/Lord_Howe", "Asia/Kolkata"])
def test_clocks_match_pandas_through_a_year(name):
    moments = pd.date_range("2026-01-01", "2027-01-01", freq="30min", tz="UTC")
    utc, zone = np.asarray(moments.tz_localize(None), "datetime64[s]"), find_zone(name)
    shown = np.asarray(moments.tz_convert(name).tz_localize(None), "datetime64[s]")
    assert np.array_equal(wall_clock(utc, zone), shown)
    assert np.array_equal(from_wall_clock(shown, zone), utc)
    assert np.array_equal(from_wall_clock(shown[::-1], zone), utc[::-1])
    assert stamps(utc[::97], zone) == [moment.isoformat() for moment in moments.tz_convert(name)[::97]]


def test_the_cure_for_a_skipped_hour_works():
    skipped = np.array(["2026-03-08T02:30"], "datetime64[s]")
    with pytest.raises(InputError, match='--timezone "UTC-05:00"'):
        from_wall_clock(skipped, find_zone("EPT"))
    assert from_wall_clock(skipped, find_zone("UTC-05:00"))[0] == np.datetime64("2026-03-08T07:30")


@pytest.mark.parametrize(
    ("longitude", "zone"),
    [
        (-75.4, "America/New_York"),
        (-122.3, "America/New_York"),
        (75.4, "UTC"),
        (-75.4, "Etc/GMT"),
        (76.0, "Asia/Shanghai"),
        (173.2, "America/Adak"),
        (-171.8, "Pacific/Apia"),
    ],
)
def test_a_site_fits_its_zone(longitude, zone):
    assert check_site_fits_zone(longitude, find_zone(zone)) is None


@pytest.mark.parametrize(
    ("longitude", "zone", "cure"),
    [
        (75.4, "America/New_York", "was -75.4 meant"),
        (157.9, "Pacific/Honolulu", "was -157.9 meant"),
        (-151.2, "Australia/Sydney", "was 151.2 meant"),
        (-75.4, "Europe/London", "Correct the one"),
    ],
)
def test_a_site_far_from_its_zone_is_refused(longitude, zone, cure):
    with pytest.raises(InputError, match=cure):
        check_site_fits_zone(longitude, find_zone(zone))
