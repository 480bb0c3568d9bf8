import json

import numpy as np
import pytest
from series_files import account_of, cures, fahrenheit, stations, utc, weather

from pjmrate import InputError, RatingWarning
from pjmrate.readers.cells.reading import Reading
from pjmrate.weather.clock import find_zone

SITE = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation"
UNITS = {"temp": "°C", "wind_s": "km/h", "winds": "km/h", "wind_d": "°", "windd": "°", "short": "W/m²"}
NAN = np.nan


def same(values, expected):
    np.testing.assert_allclose(values, expected, atol=1e-3)


def open_meteo(series="hourly", minutes=("11:00", "12:00", "13:00"), **fields):
    fields = {"temperature_2m": [30, 31, 32]} | fields
    units = {name: unit for name in fields for start, unit in UNITS.items() if name.startswith(start)}
    about = {"latitude": 39.7, "longitude": -105.0, "elevation": 1600, "utc_offset_seconds": -21600}
    times = [f"2026-07-14T{clock}" for clock in minutes]
    return about | {"timezone": "America/Denver", f"{series}_units": units, series: {"time": times, **fields}}


def test_open_meteo_json_with_its_older_names_and_elevation():
    file = json.dumps(open_meteo(windspeed_10m=[3.6, 7.2, None], winddirection_10m=[90, 180, 270]))
    record = weather(file)
    same(record.wind_mps, [1, 2, NAN])
    assert (utc(record)[0], record.direction[1], record.site["elevation_m"]) == ("2026-07-14T17:00", 180, 1600)
    assert 'used field "windspeed_10m (km/h)": wind in km/h' in account_of(weather, file)


def test_open_meteos_sun_is_the_mean_of_the_period_before_unless_instant():
    sun = [100, 350, 600]
    same(weather(json.dumps(open_meteo(shortwave_radiation=sun))).irradiance, [350, 600, NAN])
    same(weather(json.dumps(open_meteo(shortwave_radiation_instant=sun))).irradiance, sun)
    quarters = open_meteo("minutely_15", ("11:00", "11:15", "11:30"), shortwave_radiation=sun)
    same(weather(json.dumps(quarters)).irradiance, [350, 600, NAN])


def test_open_meteos_other_heights_and_models_are_asked_about():
    file = json.dumps(open_meteo(wind_speed_80m=[36, 36, 36]))
    chosen, left = cures(weather, file, "has no wind_speed_10m")
    same([weather(file, chosen).wind_mps[0], weather(file, left).wind_mps[0]], [10, NAN])
    file = json.dumps(open_meteo()).replace("temperature_2m", "temperature_2m_gfs_seamless")
    assert weather(file, *cures(weather, file, "one model")).ambient_c[0] == 30


def test_open_meteo_with_several_sites():
    east = open_meteo(temperature_2m=[20, 21, 22]) | {"longitude": -104.0, "location_id": 1}
    csv = (
        f"location_id,{SITE}\n0,39.7,-105.0,1600,-21600,America/Denver,MDT\n1,39.7,-104.0,NaN,-21600,America/Denver,MDT"
        "\n\nlocation_id,time,temperature_2m (°C)\n0,2026-07-14T11:00,30\n0,2026-07-14T12:00,31\n"
        "1,2026-07-14T11:00,20\n1,2026-07-14T12:00,21\n"
    )
    for file in (json.dumps([open_meteo(), east], indent=2), csv):
        found = [(one.station, one.site["longitude"], one.ambient_c[0], utc(one)[0]) for one in stations(file)]
        assert found == [("location 0", -105, 30, "2026-07-14T17:00"), ("location 1", -104, 20, "2026-07-14T17:00")]
        assert all(one.unnamed for one in stations(file))


def test_open_meteo_csv_has_a_block_for_each_step():
    file = (
        f"{SITE}\n40.1,-75.4,60.0,0,GMT,GMT\n\ntime,temperature_2m (°F)\n2026-07-14T16:45,10\n\n"
        "time,temperature_2m (°F)\n2026-07-14T17:00,96\n2026-07-14T17:15,97\n\n"
        "time,temperature_2m (°F)\n2026-07-14T17:00,96\n2026-07-14T18:00,95\n\n"
        "time,temperature_2m_max (°F)\n2026-07-14,99\n"
    )
    assert (utc(weather(file))[0], fahrenheit(weather(file))) == ("2026-07-14T17:00", [96, 95])
    assert "left rows 15, 16: daily values" in account_of(weather, file)
    assert fahrenheit(weather(file, Reading(ignore=["hourly"]))) == [96, 97]


def test_open_meteo_under_a_title_and_without_its_first_rows():
    rows = "time,temperature_2m (°F)\n2026-07-14T17:00,96\n2026-07-14T18:00,95\n"
    titled = f"Our forecast\n\n{SITE}\n40.1,-75.4,60.0,0,GMT,GMT\n\n{rows}"
    assert utc(weather(titled))[0] == "2026-07-14T17:00"
    assert "used row 4: the site" in account_of(weather, titled)
    (mapped,) = cures(weather, rows, "needs the column ambient")
    with pytest.raises(InputError, match="does not say its zone"):
        weather(rows, mapped)


def test_a_download_that_a_spreadsheet_saved_day_first():
    file = f"{SITE}\n40.1,-75.4,60,0,GMT,GMT\n\ntime,temperature_2m (°F)\n01/07/2026 23:00,76\n02/07/2026 00:00,75\n"
    assert utc(weather(file)) == ["2026-07-01T23:00", "2026-07-02T00:00"]


def test_a_site_that_does_not_fit_its_zone_is_refused():
    with pytest.raises(InputError, match="was -105 meant"):
        weather(json.dumps(open_meteo() | {"longitude": 105}))
    with pytest.raises(InputError, match=r"was -75\.4 meant"):
        utc(weather("time,ambient_f,lat,lon\n2026-07-14 12:00,90,40.1,75.4"))


def test_ghcnh_is_in_utc_and_its_quality_codes_count():
    rows = [("1", "343", 180, "N"), ("3", "343", 999, "V"), ("C", "343", 0, "C"), ("C", "220", 90, "N")]
    file = (
        "Station_ID|Year|Month|Day|Hour|Minute|Latitude|Longitude|Elevation|temperature|temperature_Quality_Code|"
        "temperature_Source_Code|wind_direction|wind_direction_Measurement_Code|wind_speed|wind_speed_Quality_Code\n"
    ) + "".join(
        f"USW1|2026|07|14|0{hour}|54|39.87|-75.23|2.1|2{hour}.5|{code}|{source}|{direction}|{kind}|2.1|{hour + 1}\n"
        for hour, (code, source, direction, kind) in enumerate(rows)
    )
    record = weather(file)
    assert (record.station, utc(record)[0], record.site["elevation_m"]) == ("USW1", "2026-07-14T00:54", 2.1)
    same(record.ambient_c, [20.5, NAN, 22.5, NAN])
    same(record.wind_mps, [2.1, NAN, NAN, 2.1])
    same(record.direction, [180, NAN, NAN, 90])
    assert "rows 3, 5: 2 flagged as not good" in account_of(weather, file)


def lcd(*rows, more=""):
    header = f"STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyWindDirection,HourlyWindSpeed{more}\n"
    return header + "".join(f"1,2026-07-14T{12 + hour}:54:00,{row}\n" for hour, row in enumerate(rows))


def test_lcd_is_in_standard_time_with_flags_and_summaries():
    file = lcd("FM-15,91,VRB,3", "FM-15,93s,200,6", "FM-16,*,000,0", "SOD  ,,,")
    record = weather(file)
    assert (utc(record)[1], len(record.time)) == ("2026-07-14T18:54", 3)
    same(fahrenheit(record), [91, 93, NAN])
    same([record.wind_mps[1], *record.direction], [2.682, NAN, 200, NAN])
    assert "left row 5: daily and monthly summaries" in account_of(weather, file)
    with pytest.raises(InputError, match="local standard time"):
        record.in_zone(find_zone("UTC"))


def test_lcds_unit_is_settled_or_asked_about():
    metric = weather(lcd("FM-15,32.8,200,3.1"))
    same([metric.ambient_c[0], metric.wind_mps[0]], [32.8, 3.1])
    for pressure, air in (("29.92", 0), ("1013.2", 32)):
        same(weather(lcd(f"FM-15,32,200,3,{pressure}", more=",HourlyStationPressure")).ambient_c, [air])
    file = lcd("FM-15,32,200,3")
    same([weather(file, cure).ambient_c[0] for cure in cures(weather, file, "version 1")], [0, 32])
    with pytest.raises(InputError, match="the option says otherwise"):
        weather(lcd("FM-15,32.8,200,3.1"), Reading(values={"ambient_unit": "F"}))


def test_lcds_metar_reports_give_its_offset():
    file = lcd("FM-15,91,200,3,MET09007/14/26 12:54:02 METAR KORD 141854Z 20003KT", more=",REM")
    assert utc(weather(file)) == ["2026-07-14T18:54"]


ASOS = "station,valid,tmpf,sknt{}\nPHL,2026-01-14 17:54,33,4{}\nPHL,2026-07-14 17:54,93,4{}"


def test_asos_is_in_utc_unless_the_option_says_otherwise():
    file = ASOS.format("", "", "")
    assert utc(weather(file))[1] == "2026-07-14T17:54"
    with pytest.warns(RatingWarning, match='--set "f.csv!timezone=UTC"'):
        assert utc(weather(file, Reading(timezone="America/New_York")))[1] == "2026-07-14T21:54"
    assert utc(weather(file, Reading(timezone="America/New_York", columns={"time_utc": "valid"})))[1][11:] == "17:54"


def test_asos_metar_reports_beat_the_option():
    in_utc = ASOS.format(",metar", ",KPHL 141754Z", ",KPHL 141754Z")
    assert utc(weather(in_utc, Reading(timezone="America/New_York")))[1] == "2026-07-14T17:54"
    local = ASOS.format(",metar", ",KPHL 142254Z", ",KPHL 142154Z")
    assert utc(weather(local, *cures(weather, local, "in local time"))) == ["2026-01-14T22:54", "2026-07-14T21:54"]


@pytest.mark.parametrize(("zone", "hour"), [(0, 17), (-5, 22)])
def test_nsrdb_is_in_its_time_zone_and_not_its_local_one(zone, hour):
    record = weather(
        f"Source,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\nNSRDB,40.1,-75.4,{zone},60,-5\n"
        "Year,Month,Day,Hour,Minute,Temperature,Clearsky GHI,GHI,Wind Speed\n2023,7,14,17,30,31.0,900,880,2.1"
    )
    assert (utc(record), record.site["elevation_m"]) == ([f"2023-07-14T{hour}:30"], 60)
    same([record.ambient_c[0], record.irradiance[0], record.wind_mps[0]], [31, 880, 2.1])


def test_in_tmy3_and_epw_a_direction_of_0_is_none():
    tmy3 = (
        "1,X,PA,-5,40.5,-80.2,350\nDate (MM/DD/YYYY),Time (HH:MM),Dry-bulb (C),Wdir (degrees),Wspd (m/s)\n"
        "01/01/1987,23:00,1,0,2\n01/01/1987,24:00,2,360,2\n"
    )
    same(weather(tmy3).direction, [NAN, 360])
    assert utc(weather(tmy3)) == ["1987-01-02T03:00", "1987-01-02T04:00"]
    hours = [(1, 5, 0, 2, 1005), (2, 99.9, 999.0, 999.9, 9999), (3, 6, 9999, 1000, 0), (4, 7, 360, 3, 999)]
    epw = "LOCATION,X,MD,USA,TMY3,1,39.2,-76.7,-5,45\n" + "COMMENTS\n" * 7
    epw += "".join(
        f"1976,1,1,{at},0,?,{air}{',0' * 6},{sun}{',0' * 6},{way},{wind},0\n" for at, air, way, wind, sun in hours
    )
    record = weather(epw)
    same(record.ambient_c, [5, NAN, 6, 7])
    same([record.direction, record.wind_mps], [[NAN, NAN, NAN, 360], [2, NAN, NAN, 3]])
    same(record.irradiance, [1005, NAN, 0, 999])


@pytest.mark.parametrize(
    "file",
    [
        "2026-07-14,17,31.0,17.7,45,,,230,7.2,,,,\n2026-07-14,18,32.0,17.7,45,,,230,7.2,,,,",
        "year,month,day,hour,temp,temp_source,wdir,wdir_source,wspd,wspd_source\n2026,7,14,17,31.0,metar,230,metar,7.2,metar",
    ],
)
def test_meteostats_bulk_files(file):
    record = weather(file)
    assert utc(record)[0] == "2026-07-14T17:00"
    same([record.ambient_c[0], record.wind_mps[0], record.direction[0]], [31, 2, 230])


def test_a_meteostat_export_needs_its_zone():
    file = (
        "time,temp,dwpt,rhum,prcp,snow,wdir,wspd,wpgt,pres,tsun,coco\n2026-07-14 17:00:00,31,17,45,0,,230,7.2,,1015,,2"
    )
    records = [weather(file, cure) for cure in cures(weather, file, "Meteostat")]
    assert [utc(record)[0][11:] for record in records] == ["17:00", "21:00"]
    same([records[0].ambient_c[0], records[0].wind_mps[0]], [31, 2])


def test_nws_observations_and_their_quality():
    def report(hour, air, quality):
        temperature = {"value": air, "unitCode": "wmoUnit:degC", "qualityControl": quality}
        properties = {
            "station": "https://api.weather.gov/stations/KDEN",
            "timestamp": f"2026-07-14T{hour}:53:00+00:00",
            "elevation": {"value": 1656, "unitCode": "wmoUnit:m"},
            "windSpeed": {"value": 18, "unitCode": "wmoUnit:km_h-1"},
        }
        return {
            "geometry": {"type": "Point", "coordinates": [-104.7, 39.8]},
            "properties": properties | {"temperature": temperature},
        }

    record = weather(json.dumps({"features": [report(18, -40, "X"), report(17, 30, "V")]}))
    assert (record.station, record.site) == ("KDEN", {"latitude": 39.8, "longitude": -104.7, "elevation_m": 1656})
    same([*record.ambient_c, record.wind_mps[0]], [NAN, 30, 5])
    assert utc(weather(json.dumps(report(17, 30, "V")))) == ["2026-07-14T17:53"]


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ('"STATION","DATE","WND","CIG","TMP"\n"7","2024-01-01T00:54:00","180,1,N,0021,1","9","+0223,1"', "ISD.*GHCNh"),
        ("0184724080137392024010100544+39873-075227FM-15+0002KPHL V0301805N0021", "ISD.*GHCNh"),
        ("date,tavg,tmin,tmax,prcp,snow,wdir,wspd\n2026-07-14,25,20,30,0,0,180,7", "Meteostat's daily"),
        ('{"error": true, "reason": "Latitude must be in range"}', "Latitude must be in range"),
        (f"{SITE}\n40,-75,6,0,GMT,GMT\n\ntime,temperature_2m_max (°C)\n2026-07-14,30\n", "no hourly"),
    ],
)
def test_a_format_that_is_known_but_not_read_is_named(file, name):
    with pytest.raises(InputError, match=name):
        weather(file)


@pytest.mark.parametrize(
    ("name", "moment", "air", "elevation"),
    [
        ("cases/real/open_meteo_berlin.csv", "2024-01-09T02:00", -9.2, 38),
        ("cases/real/nws_observations.json", "2019-06-27T10:53", 10, 10),
        ("cases/real/nsrdb_psm4_first_day.csv", "2023-01-01T07:30", -1.1, 2168),
        ("weather/nws_hourly_washington_dc.json", "2023-01-01T16:00", 15.556, 17.9832),
    ],
)
def test_real_files_read_with_no_option(shared, name, moment, air, elevation):
    record = weather(shared / name).in_order()
    same([record.ambient_c[utc(record).index(moment)], record.site["elevation_m"]], [air, elevation])
