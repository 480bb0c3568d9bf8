"""One module for each provider of weather files, and how to tell whose a sheet is."""

from dataclasses import replace

from pjmrate.assumptions.account import Account
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.weather.providers import lcd, meteostat, noaa, nrel, open_meteo
from pjmrate.units import compact
from pjmrate.weather.series import Weather

ROWS_SEARCHED = 8
_BY_FIRST_ROWS = ((nrel.is_epw, nrel.read_epw), (nrel.is_tmy3, nrel.read_tmy3), (nrel.is_nsrdb, nrel.read_nsrdb))
_BY_LABELS = ((noaa.is_ghcnh, noaa.read_ghcnh), (lcd.is_lcd, lcd.read_lcd), (meteostat.is_bulk, meteostat.read_bulk))


def labels_in(row: list[Cell]) -> set[str]:
    return {compact(text_of(cell)) for cell in row} - {""}


def read_provided(sheet: Sheet, account: Account, reading: Reading, strict: bool) -> list[Weather] | None:
    """None for a sheet that is in no provider's format."""
    for top in range(min(ROWS_SEARCHED, len(sheet.rows))):
        if records := _read(_from_row(sheet, top), account, reading, strict):
            if titles := [index for index in range(top) if sheet.filled(index)]:
                account.leave(sheet.list_rows(titles), "above the header")
            return records
    return None


def _from_row(sheet: Sheet, top: int) -> Sheet:
    kept = sheet.kept_rows and sheet.kept_rows[top:]
    offset = sheet.row_offset + (0 if kept else top)
    merged = {(row - top, column) for row, column in sheet.merged}
    return replace(sheet, rows=sheet.rows[top:], row_offset=offset, kept_rows=kept, merged=merged) if top else sheet


def _read(sheet: Sheet, account: Account, reading: Reading, strict: bool) -> list[Weather] | None:
    for is_one, read in _BY_FIRST_ROWS:
        if is_one(sheet):
            return read(sheet, account, reading)
    if open_meteo.is_open_meteo_csv(sheet):
        return open_meteo.read_csv(sheet, account, reading, strict)
    labels, count = labels_in(sheet.rows[0]), len(sheet.rows)
    meteostat.refuse_daily(sheet.file, labels)
    for has_labels, read_fields in _BY_LABELS:
        if has_labels(labels):
            return read_fields(Fields.under(sheet, sheet.rows[0], range(1, count), account, reading))
    if not sheet.row_offset and meteostat.is_headerless_bulk(sheet):
        return meteostat.read_bulk(Fields.under(sheet, meteostat.BULK_LABELS, range(count), account, reading))
    return None
