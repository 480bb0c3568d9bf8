"""For the tests of facility lists."""

import re
import shlex


def cures(message):
    return [shlex.split(cure) for cure in re.findall(r'--\w+ "[^"]*"', message)]


def first_cures(message):
    """The options that a user would add who takes the first cure of each problem."""
    return [word for line in message.splitlines() for cure in cures(line)[:1] for word in cure]


def at_95(ran):
    """The amperes of each rating of the first facility, by day at 95 °F."""
    assert ran.code == 0, ran.err
    rows = [row for row in ran.rows if (row["scale"], row["ambient_f"], row["period"]) == ("F", "95", "day")]
    return [int(row["amps"]) for row in rows if row["facility"] == rows[0]["facility"]]
