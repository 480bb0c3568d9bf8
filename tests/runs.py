"""A small run of every command, in which as many of its options as possible make a difference."""

import shutil

import numpy as np
from conftest import EXAMPLES, PIPE


def _hours(first, count, row):
    times = np.datetime64(first) + np.arange(count) * np.timedelta64(1, "h")
    return "".join(f"{time},{row(hour)}\n" for hour, time in enumerate(times))


FILES = {
    "own.csv": "name,shape,material,diameter_in,thickness_in\nYard tube,tube,6063,4.5,0.237\n",
    "same-name.csv": "name,shape,material,diameter_in,r25_ohm_per_mi,r75_ohm_per_mi,"
    "aluminum_lb_per_kft,steel_lb_per_kft\n"
    "Drake ACSR 795 kcmil 26/7,strand,ACSR,1.108,0.1199,0.1430,749,344\n",
    "list.csv": (
        "facility,element,conductor,amps,kv,latitude,longitude,timezone\n"
        "Alpha,Jumper,drake acsr,,230,40.1,-75.4,America/New_York\n"
        "Alpha,Breaker,,3000,230,40.1,-75.4,America/New_York\n"
        "Bravo,Bars,2 bars 1/4x4 copper,,138,40.1,-75.4,America/New_York\n"
    ),
    "day.csv": "time,ambient_f,wind_mps,wind_direction\n"
    + _hours("2026-07-14T00:00", 30, lambda h: f"{71.3 + h % 24},{0.3 + h % 4},{37 * h % 360}"),
    "faulty.csv": "facility,element,amps,kv,latitude,longitude,timezone\n"
    "A,CT,900,230,40,-75,EST\nB,CT,?,230,40,-75,EST\n",
    "classes.csv": "facility,element,amps,rated_as,kv\nA,Breaker,2000,breaker,230\n",
    "other-list.csv": "facility,element,amps,kv\nAlpha,Breaker,900,230\n",
    "filed.csv": "facility,ambient_f,rating,amps\nAlpha,95,normal,1000\n",
    "trap-ratings.csv": "ambient_f,amps\n150,900\n",
    "load.csv": "time,amps\n" + _hours("2026-07-14T00:00", 30, lambda h: 700 + 23 * h),
    "light.csv": "time,amps\n" + _hours("2026-07-14T00:00", 30, lambda h: 400),
    "hot.csv": "time,ambient_f,wind_mps\n" + _hours("2026-07-14T00:00", 30, lambda h: "104,1"),
    "two.csv": "time,ambient_f,wind_mps,station\n"
    + _hours("2026-07-14T00:00", 30, lambda h: "70,1,A")
    + _hours("2026-07-14T00:00", 30, lambda h: "90,1,B"),
    "year-load.csv": "time (EST),amps\n" + _hours("2025-01-01T00:00", 8760, lambda h: 800 + 5 * (h % 24)),
    "year-load-2.csv": "time (EST),amps\n" + _hours("2025-01-01T00:00", 8760, lambda h: 850),
    "hotter.csv": "conductor_c,hours\n120,500\n",
    "high.toml": 'elevation = "6000ft"\n',
    "sphere.csv": "sphere_c,ambient_c\n44,35\n39,30\n",
    "tunnel.csv": "sphere_c,ambient_c,wind_mps\n35.2,20,0.5\n30.9,20,1\n27.6,20,2\n25.3,20,4\n",
    "curves.csv": "conductor_c,hours,remaining_percent\n100,1,99\n100,1000000,80\n300,1,90\n300,1000000,40\n",
}
ZONE = ["--timezone", "America/New_York"]
SITE = ["--longitude", "-75.4"]
RUNS = {
    "conductors": ["drake"],
    "table": ["drake acsr"],
    "report": ["drake acsr"],
    "workbook": ["drake acsr"],
    "ampacity": ["drake acsr", "--ambient", "30C"],
    "temperature": ["drake acsr", "--ambient", "30C", "--current", "900"],
    "check": ["legacy-ratings.csv", "--conductor", PIPE],
    "facility": ["list.csv"],
    "forecast": ["list.csv", "day.csv", "--hours", "20"],
    "realtime": ["list.csv", "day.csv", "--at", "2026-07-14T14:20"],
    "seasonal": ["list.csv"],
    "short-time": ["drake acsr", "--ambient", "30C", "--preload", "500", "--duration", "15min"],
    "track": ["drake acsr", "day.csv", "--load", "load.csv", *ZONE, *SITE],
    "radial": ["drake accr", "--ambient", "30C", "--alpha", "20"],
    "sphere": ["hawk acsr", "--sphere-temperature", "44C", "--ambient", "35C"],
    "risk": ["drake acsr", "weather-year.csv", *SITE],
    "anneal": ["drake acsr", "weather-year.csv", *SITE, "--current", "900", "--years", "3"],
    "size": ["--current", "1000", "--ambient", "40C", "--material", "ACSR", "--top", "3"],
    "review": [PIPE, "--current", "3000", "--ambient", "40C"],
}


def lay_out(folder):
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    for name in ("legacy-ratings.csv", "weather-year.csv", "histogram.csv", "switch-ratings.csv"):
        shutil.copy(EXAMPLES / name, folder)
