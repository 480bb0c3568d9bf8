"""What a weather file may hold."""

from dataclasses import replace

from pjmrate import units
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.table import AMBIENT_COLUMN
from pjmrate.readers.cells.times import TIME_COLUMNS
from pjmrate.readers.series.settings import SERIES_SETTINGS
from pjmrate.weather.series import HOTTEST_AIR

_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
COMPASS = {point: 22.5 * number for number, point in enumerate(_POINTS)}
WHAT = "a weather table"
AIR_COLUMN = replace(AMBIENT_COLUMN, plausible=(-90, HOTTEST_AIR + 0.05))
WIND_COLUMN = Column("wind", "wind speed,wspd,wind velocity,vindstyrke", units.SPEED, (0, 76))
DIRECTION_COLUMN = Column("wind_direction", "direction,wind dir,wdir,drct,vindretning", units.ANGLE, (0, 360))
IRRADIANCE_COLUMN = Column(
    "irradiance",
    "ghi,solar,solar radiation,solar irradiance,global radiation,solinnstråling",
    units.IRRADIANCE,
    (-30, 2000),
)
MEASURED = (AIR_COLUMN, WIND_COLUMN, DIRECTION_COLUMN, IRRADIANCE_COLUMN)
STATION_COLUMN = Column("station", "station id,site")
LATITUDE_COLUMN = Column("latitude", "lat", units.LATITUDE, (-90, 90))
LONGITUDE_COLUMN = Column("longitude", "lon", units.LONGITUDE, (-180, 180))
ELEVATION_COLUMN = Column("elevation", "elev", units.LENGTH, (-450, 9000))
SITE = {"latitude": LATITUDE_COLUMN, "longitude": LONGITUDE_COLUMN, "elevation_m": ELEVATION_COLUMN}
UNIT_SETTINGS = {AIR_COLUMN.key: Column("ambient_unit"), WIND_COLUMN.key: Column("wind_unit")}
WEATHER_COLUMNS = (
    *TIME_COLUMNS,
    *MEASURED,
    STATION_COLUMN,
    *SITE.values(),
    *UNIT_SETTINGS.values(),
    *SERIES_SETTINGS,
)
