"""Made-up legacy tables, from `ampacity` and the limits in the PJM guide's section 6."""

import re

from conftest import PIPE

import pjmrate

F, C, HOT = [20, 50, 80, 95, 110], [-10, 0, 20, 35], [70, 90, 120, 150]
LIMITS = {"Normal": 90, "24 hr": 115, "1 hr": 130}
DRAKE, DOVE, BAR = "795 ACSR Drake", "556.5 ACSR Dove", "1/4x4 copper bar"
STRAIN = {"Normal": 105, "24 hr": 130, "1 hr": 140}
HEADER = ["Ambient (°F)", *LIMITS]
GROUPED = [[None, "Day", None, None, "Night"], [*HEADER, *LIMITS]]


def amps(air, limit, night=False, unit="F", conductor=PIPE, **settings):
    celsius = (air - 32) / 1.8 if unit == "F" else air
    return round(pjmrate.ampacity(conductor, celsius, limit, night=night, **settings).amps)


def by_day(limits=LIMITS, **settings):
    return [[air, *(amps(air, limit, **settings) for limit in limits.values())] for air in F]


def by_rating(limits=LIMITS, **settings):
    return [
        [*day, *night[1:]]
        for day, night in zip(by_day(limits, **settings), by_day(limits, night=True, **settings), strict=True)
    ]


def two_way(night=False, **settings):
    return [[air, *(amps(air, hot, night, "C", **settings) for hot in HOT)] for air in C]


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def in_mva(rows, kv):
    return [[air, *(round(one * 3**0.5 * kv / 1000) for one in rest)] for air, *rest in rows]


def as_csv(rows):
    return "".join(",".join("" if cell is None else f'"{cell}"' for cell in row) + "\n" for row in rows)


def cures(text):
    """Each as its arguments."""
    return [list(found) for found in re.findall(r'(--(?:column|set|ignore|sheet)) "([^"]+)"', text)]
