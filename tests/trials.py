"""For each option, profile key and column, a change to try; test_every_input_counts.py holds the product to them."""

SETTING_TRIALS = {
    "method": "cigre601",
    "application": "non-strain",
    "frequency": "50Hz",
    "still_air_floor": "true",
    "high_wind_exponent": "0.52",
    "wind": "9fps",
    "wind_angle": "30",
    "atmosphere": "industrial",
    "irradiance": "300W/m2",
    "night": "true",
    "clearness": "0.7",
    "elevation": "5000ft",
    "latitude": "62",
    "azimuth": "20",
    "date": "12-01",
    "sun_time": "9",
    "albedo": "0.6",
    "slope": "30",
    "emissivity": "0.3",
    "absorptivity": "0.3",
}


def setting_trial(command, key):
    """The value, a profile in which the setting can tell, and any words in place of the command's usual run."""
    beside = {"high_wind_exponent": "wind = '30fps'", "still_air_floor": "wind = '0.1fps'"}.get(key, "# none")
    has_bars = command in ("facility", "forecast", "realtime", "seasonal")
    value = "cautious" if key == "method" and has_bars else SETTING_TRIALS[key]
    if command == "sphere" and key == "high_wind_exponent":
        return value, "# none", "'hawk acsr' --sphere-temperature 38C --ambient 35C"
    return value, beside, None


EVERY_CHECK = (
    "--current 3000 --ambient 40C --fault 24kA --clearing 0.25s --x-over-r 20 --spacing 9ft --span 30ft --supports 3 "
    "--ice 0.5in --wind-pressure 4psf --insulator 4000lbf --kv 115 --height 12ft"
)
MECHANICAL = {
    "--span": "25ft",
    "--coldest": "-20F",
    "--supports": "pinned",
    "--fault": "30kA",
    "--clearing": "0.5s",
    "--x-over-r": "5",
    "--spacing": "12ft",
    "--ice": "0.25in",
    "--wind-pressure": "9psf",
    "--insulator": "200lbf",
    "--height": "20ft",
    "--kv": "230",
    "--fault-limit": "200C",
    "--allowed-stress": "3ksi",
    "--sag-ratio": "400",
    "--damper": "0.4lb/ft",
    "--support-factor": "0.9",
    "--force-factor": "0.67",
    "--fault-type": "phase-to-phase",
    "--bundle-spacing": "18in",
}
SIZE = "--ambient 40C --material ACSR --top 3"
HOURLY = "'drake acsr' --weather day.csv --preload 500 --duration 15min --timezone America/New_York --longitude -75.4"
# By option, or by command and option: its value; then any options beside it; then any words in place of the usual run.
OPTION_TRIALS = {
    "--profile": "high.toml",
    "--catalog": "same-name.csv",
    "--catalog-sheet": "Other",
    "--sheet": "Other",
    "--column": "skin_factor=Other",
    "--set": "skin_factor=1.2",
    "--ignore": "Other",
    "--parallel": "2",
    "--derating": "0.9",
    "--flat": "",
    "--ambient": "20C",
    "--limit": "120C",
    "--current": "950",
    "--time": ("2026-01-10T15:00Z", "--time 2026-06-10T19:00Z --longitude -75"),
    "ampacity --longitude": ("-120", "--time 2026-06-10T19:00Z --longitude -75"),
    "temperature --longitude": ("-120", "--time 2026-06-10T19:00Z --longitude -75"),
    "--longitude": "-85",
    "--timezone": "America/Chicago",
    "--compare-wind": "4fps",
    "--conductor": "'4in sch40 6063'",
    "--tolerance": "1A",
    "--explain": "",
    "--ambient-unit": "C",
    "facility --keep-going": ("", "", "faulty.csv"),
    "seasonal --keep-going": ("", "", "faulty.csv"),
    "forecast --keep-going": ("", "", "faulty.csv day.csv --hours 3"),
    "realtime --keep-going": ("", "", "faulty.csv day.csv --at 2026-07-14T14:20"),
    "size --flat": ("", "--shape bar --material copper"),
    "--margin-per-day": "9F",
    "--warmer-end": ("", "--exact"),
    "seasonal --start": "2027-01-01",
    "--facilities": ("list.csv", "--facilities other-list.csv", "filed.csv"),
    "--hours": "10",
    "forecast --start": "2026-07-14T03:00",
    "--at": "2026-07-14T03:20",
    "--exact": "",
    "--margin": "7F",
    "--fallback": ("seasonal", "--hours 40"),
    "--season": "summer=104F",
    "--percentile": ("90", "weather-year.csv"),
    "--year": "2030",
    "--provider": "X",
    "--trolie-unit": "mva",
    "--duration": "5min",
    "short-time --current": ("1600", "", "'drake acsr' --ambient 30C --preload 500 --current 1500"),
    "--preload": "70%",
    "short-time --start-temperature": ("80C", "", "'drake acsr' --ambient 30C --start-temperature 60C --duration 5min"),
    "--start-temperature": "100C",
    "--limit-at": "core",
    "--radial-conductivity": "2",
    "short-time --weather": ("hot.csv", "", HOURLY),
    "short-time --start": ("2026-07-14T15:00", "", HOURLY),
    "--station": ("B", "--station A", "'drake acsr' two.csv --load load.csv"),
    "short-time --station": ("B", "--station A --weather two.csv", HOURLY),
    "track --load": "light.csv",
    "--load": ("year-load.csv", "--load year-load-2.csv", "'drake acsr' weather-year.csv --longitude -75.4"),
    "--kv": "230",
    "--sun-only": "50C",
    "--alpha": "25",
    "--sphere-temperature": "47C",
    "--readings": ("sphere.csv", "", "'hawk acsr' --readings tunnel.csv"),
    "--calibrate": "tunnel.csv",
    "--diameter": "35mm",
    "--power": "0.9",
    "--sphere-emissivity": "0.4",
    "--sphere-absorptivity": "0.4",
    "--a": "0.7",
    "--b": "0.2",
    "--ratio": "printed",
    "--at-rating": ("", "", "'drake acsr' weather-year.csv --longitude -75.4"),
    "--calm": "spread",
    "--shelter": "0.5",
    "--sun": "clear",
    "--exceedance": "2%",
    "--statistical": "",
    "--save-model": "m.json",
    "--histogram": ("hotter.csv", "", "'drake acsr' --histogram histogram.csv"),
    "--curves": "curves.csv",
    "--years": "10",
    "--growth": "2%",
    "--max-loss": "2%",
    "size --mva": ("300", "--mva 400 --kv 230", SIZE),
    "review --mva": ("300", "--mva 400 --kv 230", "'drake acsr' --ambient 40C"),
    "--emergency": "1300",
    "--emergency-mva": ("500", "--kv 230"),
    "--emergency-rating": "1h",
    "--max-temperature": "80C",
    **{f"review {name}": (value, "", f"'4in sch80 6063' {EVERY_CHECK}") for name, value in MECHANICAL.items()},
    **{f"size {name}": (value, "", f"--material 6063 --top 3 {EVERY_CHECK}") for name, value in MECHANICAL.items()},
    "--shape": "tube",
    "--material": "AAC",
    "--top": "5",
}

PIPE, DRAKE = "table '4in sch80 6063'", "table 'drake acsr'"


def _rating(text):
    return f"[[ratings]]\nname = 'normal'\n{text}"


def _short_time(text):
    return f"[[extra_ratings]]\nname = 'x'\n{text}"


def _season(text, start="05-01"):
    return f"[[seasons]]\nname = 'all'\nstart = '{start}'\n{text}"


def _class(text):
    return f"[rated_as.breaker]\nlimit = '105C'\n{text}" + ("" if "exponent" in text else "\nexponent = 2")


def _grid(**changes):
    ends = {"from": 0, "to": 100, "step": 10} | changes
    return "[ambient.celsius]\n" + "\n".join(f"{key} = {value}" for key, value in ends.items())


QUARTER = "like = '1h'\nduration = '15min'\n"
# By key: a profile before, the profile after, and a command that it bears on.
PROFILE_TRIALS = {
    "provider": ("", "provider = 'B'", None),
    "names": ("[names]\nx = 'drake acsr'", "[names]\nx = 'hawk acsr'", "table x"),
    "fahrenheit": ("", "[ambient]\nfahrenheit = [10, 131]", PIPE),
    "celsius": ("", "[ambient]\ncelsius = [10]", PIPE),
    "rigid_aluminum": ("", "[surface.rigid_aluminum]\nemissivity = 0.2", PIPE),
    "rigid_copper": ("", "[surface.rigid_copper]\nabsorptivity = 0.2", "table '1/4x4 copper bar'"),
    "strand": ("", "[surface.strand]\nabsorptivity = 0.2", DRAKE),
    "conductivity": ("", "[conductor.'4in sch80 6063']\nconductivity = 50", PIPE),
    "skin_factor": ("", "[conductor.'4in sch80 6063']\nskin_factor = 1.3", PIPE),
    "limit": ("", _rating("limit = '85C'"), PIPE),
    "like": ("", _rating("like = '24h'"), PIPE),
    "rigid": (_rating(""), _rating("rigid = '80C'"), PIPE),
    "aluminum_strain": (_rating(""), _rating("aluminum_strain = '80C'"), DRAKE),
    "copper_strain": (_rating(""), _rating("copper_strain = '80C'"), "table 'copper 500 19'"),
    "non_strain": (_rating(""), _rating("non_strain = '80C'"), f"{DRAKE} --application non-strain"),
    "duration": (_short_time("like = '1h'"), _short_time(QUARTER), PIPE),
    "preload": (_short_time(QUARTER), _short_time(f"{QUARTER}preload = '50%'"), PIPE),
    "limit_at": (_short_time(QUARTER), _short_time(f"{QUARTER}limit_at = 'core'"), DRAKE),
    "start": (_season(""), _season("", "06-01"), "seasonal list.csv"),
    "ambient": (_season(""), _season("ambient = '104F'"), "seasonal list.csv"),
    "rise": (_class("rise = '65C'"), _class("rise = '55C'"), "facility classes.csv"),
    "exponent": (_class("rise = '65C'"), _class("rise = '65C'\nexponent = 1.6"), "facility classes.csv"),
    "cap": (_class("rise = '65C'"), _class("rise = '65C'\ncap = 1.1"), "facility classes.csv"),
    "rated_as": (_class("rise = '65C'"), _class("rise = '65C'").replace("105C", "95C"), "facility classes.csv"),
    **{key: (_grid(), _grid(**{key: 20}), PIPE) for key in ("from", "to", "step")},
    "night_ambient": (_season(""), _season("night_ambient = '70F'"), "seasonal list.csv"),
}

TUBE = {"name": "Own", "shape": "tube", "material": "6063", "diameter_in": 4.5, "thickness_in": 0.3}
BARS = {"name": "Own", "shape": "bar", "material": "copper", "width_in": 4, "thickness_in": 0.25, "count": 2}
WIRE = {"name": "Own", "shape": "strand", "material": "ACSR", "diameter_in": 1.108}
OHMS = {"r25_ohm_per_mi": 0.1166, "r75_ohm_per_mi": 0.139}
ENDS = {"r_low_ohm_per_mi": 0.1166, "t_low_c": 25, "r_high_ohm_per_mi": 0.139, "t_high_c": 75}
SITE = {"kv": 230, "latitude": 40, "longitude": -75}
JUMPER = {"facility": "A", "element": "Jumper", "conductor": "drake acsr", **SITE}
SWITCH = {"facility": "A", "element": "Switch", **SITE}
FILED = {"conductor": "drake acsr", "ambient_c": 30, "rating": "normal", "amps": 1100}
ZONED = "--timezone America/New_York --longitude -75"
OWN, HEATED = "ampacity Own --catalog t.csv --ambient 30C", "short-time Own --catalog t.csv --ambient 30C --preload 0"
IN_WEATHER, UNDER_LOAD = (
    f"track 'drake acsr' t.csv --load load.csv {ZONED}",
    f"track 'drake acsr' day.csv --load t.csv {ZONED}",
)


def _series(**columns):
    return [{"time": f"2026-07-14 {hour}:00", **columns} for hour in (12, 15, 16)]


def _parted(hour, **columns):
    return [{"year": 2026, "month": 7, "day": 14, hour: one, **columns} for one in (12, 15, 16)]


def _same(**changes):
    return {header: (header, value) for header, value in changes.items()}


AIR = {"ambient_c": 30, "wind_mps": 2, "wind_direction": 180}
# A command that reads t.csv; its rows; and by column, a header and the value that the first row, or a new column, gets.
COLUMN_TRIALS = [
    (OWN, [TUBE], _same(name="Own tube", material="6061")),
    (OWN, [TUBE | {"width_in": 4}], _same(shape="bar")),
    (OWN, [TUBE], _same(conductivity=50, skin_factor=1.2, count=2, derating=0.9)),
    (OWN, [TUBE], {"diameter": ("diameter_in", 4), "thickness": ("thickness_in", 0.2)}),
    (OWN, [BARS], {"width": ("width_in", 5), "gap": ("gap_in", 0.5), "orientation": ("orientation", "flat")}),
    (
        OWN,
        [WIRE | OHMS],
        {f"r{at}": (f"r{at}_ohm_per_mi", r) for at, r in ((20, 0.11), (25, 0.11), (75, 0.145), (200, 0.21))},
    ),
    (OWN, [WIRE | {"r25_ohm_per_mi": 0.1166, "r50_ohm_per_mi": 0.128}], {"r50": ("r50_ohm_per_mi", 0.13)}),
    (OWN, [WIRE | ENDS], {"r_low": ("r_low_ohm_per_mi", 0.11), "r_high": ("r_high_ohm_per_mi", 0.145)}),
    (OWN, [WIRE | ENDS], {"t_low": ("t_low_c", 20), "t_high": ("t_high_c", 80)}),
    (f"{OWN} --method cigre601 --wind 5m/s", [WIRE | OHMS], {"strand_diameter": ("strand_diameter_in", 0.175)}),
    (
        f"{HEATED} --duration 5min --limit-at core",
        [WIRE | OHMS | {"aluminum_lb_per_kft": 749}],
        {
            "aluminum": ("aluminum_lb_per_kft", 720),
            "steel": ("steel_lb_per_kft", 344),
            "core_diameter": ("core_diameter_in", 0.4),
            "heat_capacity": ("heat_capacity_j_per_m_k", 1310),
        },
    ),
    (
        f"{HEATED} --duration 5min",
        [WIRE | OHMS | {"material": "ACCR", "aluminum_lb_per_kft": 749}],
        {"composite": ("composite_lb_per_kft", 150)},
    ),
    (
        f"{HEATED} --duration 5min",
        [WIRE | {"material": "copper", "r25_ohm_per_mi": 0.063, "r75_ohm_per_mi": 0.074, "copper_lb_per_kft": 2800}],
        {"copper": ("copper_lb_per_kft", 2900)},
    ),
    (
        "facility t.csv",
        [JUMPER],
        _same(facility="B", conductor="hawk acsr", count=2, derating=0.9, kv=138, latitude=60),
    ),
    ("facility t.csv", [JUMPER], _same(application="non-strain", limit_c=80, limit_f=190, azimuth=10)),
    ("facility t.csv", [JUMPER], {"elevation": ("elevation_ft", 5000)}),
    ("facility t.csv", [JUMPER, SWITCH | {"amps": 900}], _same(element="Other jumper")),
    ("facility t.csv", [SWITCH | {"amps": 900}], _same(amps=800, amps_24h=1000, amps_1h=1000, rated_as="switch")),
    ("facility t.csv", [SWITCH | {"mva": 400}], _same(mva=300, mva_24h=500, mva_1h=500)),
    ("facility t.csv", [SWITCH | {"amps": 900, "rated_as": "ct"}], _same(rating_factor=2)),
    ("facility t.csv", [SWITCH | {"table": "switch-ratings.csv"}], _same(table="trap-ratings.csv")),
    (
        "forecast t.csv two.csv --hours 24",
        [JUMPER | {"station": "A", "timezone": "America/New_York"}],
        _same(station="B", timezone="America/Chicago", longitude=-84),
    ),
    (IN_WEATHER, _series(**AIR), _same(time="2026-07-14 13:00", wind_direction=100, latitude=60)),
    (
        IN_WEATHER,
        _series(**AIR),
        {"ambient": ("ambient_c", 20), "wind": ("wind_mps", 5), "elevation": ("elevation_m", 1500)},
    ),
    (IN_WEATHER, _series(**AIR), {"irradiance": ("irradiance_w_per_m2", 100)}),
    (IN_WEATHER.replace(" --longitude -75", ""), _series(**AIR, longitude=-75), _same(longitude=-84)),
    (IN_WEATHER, _parted("hour_beginning", **AIR), _same(hour_beginning=13, day=13, month=6, year=2025, minute=30)),
    (IN_WEATHER, _parted("hour_ending", **AIR), _same(hour_ending=13)),
    (IN_WEATHER, [row | {"minute": 10} for row in _parted("hour", **AIR)], _same(hour=13)),
    (IN_WEATHER, [{"date": "2026-07-14", "time": f"{hour}:00", **AIR} for hour in (12, 15)], _same(date="2026-07-13")),
    (UNDER_LOAD, _series(amps=900), _same(amps=500)),
    (UNDER_LOAD, _series(amps_a=900, amps_b=900, amps_c=900), _same(amps_a=500, amps_b=500, amps_c=500)),
    (UNDER_LOAD, _series(amps=4, scale_by=200), _same(scale_by=100)),
    (UNDER_LOAD, _series(mva=300, kv=230), _same(mva=200, kv=345)),
    (UNDER_LOAD, _series(mw=300, mvar=50, kv=230), _same(mw=200, mvar=150)),
    (UNDER_LOAD, _series(mw=300, power_factor=0.95, kv=230), _same(power_factor=0.8)),
    (
        UNDER_LOAD,
        [*_series(phase="A", amps=900)[1:], *_series(phase="A", amps=500)[:1], *_series(phase="B", amps=700)],
        _same(phase="N"),
    ),
    ("sphere 'hawk acsr' --readings t.csv", [{"sphere_c": 44, "ambient_c": 35}], {"sphere": ("sphere_c", 47)}),
    ("sphere 'hawk acsr' --readings t.csv", [{"sphere_c": 44, "ambient_c": 35}], _same(wind_angle=20)),
    (
        "anneal --histogram t.csv",
        [{"conductor_c": 100, "hours": 50}],
        {"conductor": ("conductor_c", 120), **_same(hours=99)},
    ),
    (
        "anneal --histogram histogram.csv --curves t.csv",
        [{"conductor_c": 200, "hours": hours, "remaining_percent": left} for hours, left in ((1, 99), (1e6, 50))],
        {"remaining": ("remaining_percent", 95)},
    ),
    ("check t.csv", [FILED], _same(rating="24h", period="night", emissivity=0.3, absorptivity=0.3, parallel=2)),
    ("check t.csv", [FILED], {"limit": ("limit_c", 80), "wind": ("wind_fps", 5), **_same(wind_angle=20, azimuth=10)}),
    (
        "check t.csv --facilities list.csv --season summer=95F --season winter=40F",
        [{"facility": "Alpha", "season": "summer", "rating": "normal", "amps": 1100, "limiting": "Jumper"}],
        _same(season="winter", limiting="Breaker"),
    ),
]
# These are given by --set alone: the command, the rows, and two values.
SET_TRIALS = {
    "ambient_unit": (IN_WEATHER, _series(ambient=30, wind_mps=2), "C", "F"),
    "wind_unit": (IN_WEATHER, _series(ambient_c=30, wind=2), "mph", "m/s"),
    "date_order": (
        "forecast list.csv t.csv --hours 1",
        [{"time": "3/4/2026 12:00", "ambient_c": 30}],
        "mdy",
        "dmy",
    ),
    "tag": (UNDER_LOAD, [*_series(amps=500, point="X"), *_series(amps=900, point="Y")], "X", "Y"),
    "good_quality": (
        UNDER_LOAD,
        [row | {"amps": 500 + 100 * n, "quality": n % 2} for n, row in enumerate(_series())],
        "0",
        "1",
    ),
}
