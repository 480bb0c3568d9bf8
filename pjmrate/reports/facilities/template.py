"""The empty, commented facility list that users fill in."""

from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.rated_as import BUILT_IN
from pjmrate.assumptions.settings import APPLICATIONS
from pjmrate.conductors.catalog import Catalog
from pjmrate.reports.render.book import Book
from pjmrate.reports.render.document import Column, Document, Heading, Table, Text
from pjmrate.reports.render.excel import add_sections
from pjmrate.version import __version__

_ROWS = 2000
_ZONES = ("America/New_York", "America/Chicago", "America/Denver", "America/Phoenix", "America/Los_Angeles", "UTC")
_WIDE = ("facility", "element", "conductor", "source", "timezone")
_ADVICE = (
    "One row is one element in series: give it a conductor, or amps or mva, or a table. State the voltage and the site "
    "once for a facility, or on each row where they differ. You may copy the sheet for each substation."
)


def _columns(profile: Profile) -> dict[str, str]:
    def emergency(unit: str) -> dict[str, str]:
        advice = "rating. Empty takes that of the next longer duration."
        return {f"{unit}_{rating.name}": f"The {rating.title} {advice}" for rating in profile.ratings[1:]}

    return {
        "facility": "Required. Rows with one name, on any sheet, are one facility. Empty takes the name above.",
        "element": "Required. Its name or equipment ID.",
        "kv": "Required. The nominal voltage at this element.",
        "conductor": "A conductor: choose one, or type a name such as 2-795 ACSR Drake.",
        "amps": "Equipment: the nameplate, or normal, rating. For a CT, the primary amperes.",
        **emergency("amps"),
        "rated_as": "switch, ct, or a class of the profile. Empty leaves amps fixed at every ambient.",
        "rating_factor": "A CT's thermal rating factor. Empty is 1.",
        "mva": "In place of amps: the normal rating in MVA.",
        **emergency("mva"),
        "table": "In place of amps: the name of a sheet with the columns ambient_f and amps.",
        "count": "Conductors per phase. Empty is 1.",
        "derating": "Factor for parallel conductors, such as 0.9.",
        "application": "A strand: strain or non-strain. Empty is the profile's.",
        "limit_c": "A conductor's own temperature limit, for every rating, as in a sag-limited span.",
        "azimuth": "A conductor's direction in degrees from north. Empty is the profile's.",
        "latitude": "Degrees north. A conductor needs it.",
        "longitude": "Degrees east, so west is negative. Forecasts need it to tell day from night.",
        "elevation_ft": "Empty is the profile's.",
        "station": "The weather station, as the weather file names it.",
        "timezone": "The zone of the site's clocks.",
        "owner": "Who owns the element. It is printed on the data sheet.",
        "source": "Where the rating comes from. It is printed on the data sheet.",
    }


def facility_template(profile: Profile, catalog: Catalog) -> bytes:
    book, columns = Book("Facility list", f"pjmrate {__version__}"), _columns(profile)
    sheet = book.sheet("Facilities")
    sheet.set_landscape()
    sheet.freeze_panes(1, 2)
    help_table = Table("", [Column("Column"), Column("Meaning")], list(columns.items()))
    add_sections(book, Document("", "", [Heading("Help"), Text(_ADVICE), help_table], ""))
    choices = {
        "conductor": [conductor.name for conductor in catalog.conductors],
        "rated_as": [*BUILT_IN, *profile.rated_as],
        "application": list(APPLICATIONS),
        "timezone": list(_ZONES),
    }
    ranges = _lists(book, choices)
    for column, (name, advice) in enumerate(columns.items()):
        # Names are text, so that Excel does not turn 89-13 into a date.
        style = book.style("plain", num_format="@" if name in (*_WIDE, "station", "table") else "General")
        sheet.set_column(column, column, 28 if name in _WIDE else max(len(name) + 3, 9), style)
        book.put(sheet, 0, column, name, book.style("header"))
        sheet.write_comment(0, column, advice, {"x_scale": 2, "author": "pjmrate"})
        if name in ranges:
            rule = {"validate": "list", "source": ranges[name], "show_error": name in ("rated_as", "application")}
            sheet.data_validation(1, column, _ROWS, column, rule)
    return book.close()


def _lists(book: Book, choices: dict[str, list[str]]) -> dict[str, str]:
    """Puts the choices in one column, where no reader takes them for a table, and returns the range of each."""
    sheet, ranges, row = book.sheet("Lists"), {}, 0
    sheet.set_column(0, 0, 45)
    for name, values in choices.items():
        ranges[name] = f"=Lists!$A${row + 1}:$A${row + len(values)}"
        for value in values:
            book.put(sheet, row, 0, value, book.style("plain"))
            row += 1
    sheet.hide()
    return ranges
