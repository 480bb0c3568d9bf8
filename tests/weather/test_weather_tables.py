import numpy as np
import pytest
from series_files import account_of, cures, fahrenheit, source, stations, weather

from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.weather import read_weather

NOON = "2026-07-14 12:00"


def by_name(file, reading=None):
    return {one.station: fahrenheit(one)[0] for one in stations(file, reading)}


@pytest.mark.parametrize(
    "header",
    [
        "Temperatures in °F\nTime,KPHL,KABE",
        "Time,KPHL (°F),KABE (°F)",
        "Time,Temp KPHL (F),Temp KABE (F)",
        "Time,KPHL_temp_f,KABE_temp_f",
        "Time,KPHL,KABE\n,F,F",
        ",Temperature (F),\nTime,KPHL,KABE",
        "Time,Temp (F),Temp (F)\n,KPHL,KABE",
        ",KPHL,KABE\nTime,Temp (F),Temp (F)",
    ],
)
def test_a_column_for_each_station(header):
    assert by_name(f"{header}\n{NOON},71,68") == {"KPHL": 71, "KABE": 68}


def test_stations_with_no_unit_are_asked_about():
    file = f"Time,KPHL,KABE,Humidity\n{NOON},41,38,60"
    as_f, as_c = cures(stations, file, "KPHL, KABE look like a column")
    assert (by_name(file, as_f), by_name(file, as_c)) == ({"KPHL": 41, "KABE": 38}, {"KPHL": 105.8, "KABE": 100.4})
    assert by_name(file, Reading(columns={"ambient_f": "KABE"})) == {"": 38}


def test_each_station_has_its_own_wind():
    file = f"Time,KPHL (F),KPHL wind,KABE (F),KABE wind\n{NOON},71,10,68,5"
    in_mph, _ = cures(stations, file, "wind for each station")
    assert [one.wind_mps[0] for one in stations(file, in_mph)] == pytest.approx([4.4704, 2.2352])


def test_stations_merged_over_their_quantities(workbook):
    rows = [["Time", "Sunbury", None, "KABE"], [None, *["Temp (F)", "Wind (m/s)"] * 2], [NOON, 71, 3, 68, 4]]
    records = stations(workbook("w.xlsx", merges=["A1:A2", "B1:C1", "D1:E1"], Sheet=rows))
    assert [(one.station, *fahrenheit(one), *one.wind_mps) for one in records] == [("Sunbury", 71, 3), ("KABE", 68, 4)]


def test_other_quantities_are_no_stations():
    with pytest.raises(InputError, match="needs the column ambient"):
        stations(f"Time,Dew Point (F),Feels Like (F),Max (F)\n{NOON},60,95,97")
    with pytest.raises(InputError, match="needs the column ambient"):
        stations("Temperatures in °F\nDate,1,2,3\n2026-07-14,70,71,72")
    file = f"Time,OAT (F)\n{NOON},90"
    assert by_name(file, *cures(stations, file, "needs the column ambient")) == {"": 90}


def test_sites_with_coordinates_and_no_names_stay_apart():
    rows = [f"2026-07-14 1{hour}:00,{site}" for hour in (2, 3) for site in ("90,40.1,-75.4", "80,41.5,-76.0")]
    records = stations("time,ambient_f,lat,lon\n" + "\n".join(rows))
    assert [(fahrenheit(one), one.site["latitude"], one.unnamed) for one in records] == [
        ([90, 90], 40.1, True),
        ([80, 80], 41.5, True),
    ]


def test_a_site_in_a_title_or_in_columns():
    expected = {"latitude": 39.7, "longitude": -105, "elevation_m": pytest.approx(1609.344)}
    assert weather(f"Lat: 39.7 N; Lon: 105.0 W; Elevation: 5280 ft\ntime,ambient_f\n{NOON},90").site == expected
    file = f"time,ambient_f,lat,lon,Elevation\n{NOON},90,39.7,-105,5280"
    heights = [weather(file, cure).site.get("elevation_m") for cure in cures(weather, file, "has no unit")]
    assert heights[-3:] == [pytest.approx(1609.344), 5280, None]


@pytest.mark.parametrize(("unit", "record", "beyond"), [("c", 56.7, 57), ("f", 134, 135)])
def test_air_hotter_than_any_on_record_is_refused(unit, record, beyond):
    assert weather(f"time,ambient_{unit}\n{NOON},{record}").ambient_c[0] == pytest.approx(56.7, abs=0.05)
    with pytest.raises(InputError, match=r"row 2: .* hotter than any air on record"):
        weather(f"time,ambient_{unit}\n{NOON},{beyond}")


def test_an_unread_wind_stops_only_the_studies_that_use_it():
    file = f"time,ambient_f,Wind at 10 m (mph),Remarks\n{NOON},90,10,dry"
    mapped, left = cures(weather, file, "may be the wind")
    np.testing.assert_allclose([weather(file, cure).wind_mps[0] for cure in (mapped, left)], [4.4704, np.nan])
    assert fahrenheit(read_weather(source(file), Reading())[0]) == [90]
    assert 'left column D "Remarks"' in account_of(weather, file, ignore=left.ignore)


def test_compass_points_and_calm():
    record = weather(f"time,ambient_f,wind_mph,direction\n{NOON},90,10,WSW\n2026-07-14 13:00,90,Calm,Calm")
    np.testing.assert_allclose([record.wind_mps, record.direction], [[4.4704, 0], [247.5, np.nan]])


def test_a_quality_flag_serves_the_column_that_it_names():
    file = f"time,Temp (F),Wind (mph),Temp QC\n{NOON},-200,10,Bad\n2026-07-14 13:00,90,10,Good"
    np.testing.assert_allclose([fahrenheit(weather(file)), weather(file).wind_mps], [[np.nan, 90], [4.4704] * 2])


def test_the_first_rows_are_shown_as_understood():
    weather("Date,HE (EPT),Temp (F)\n2026-07-14,13,95", reading := Reading())
    assert reading.accounts[0].first_rows == [{"time": "2026-07-14 12:00:00-04:00", "ambient": "35.0 °C (95.0 °F)"}]
