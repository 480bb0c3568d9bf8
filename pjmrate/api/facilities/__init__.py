"""Facility tables, and hourly, real-time and seasonal ratings."""

from pjmrate.api.facilities.base import inspect_facilities
from pjmrate.api.facilities.hourly import ForecastJob, RealtimeJob, forecast, realtime
from pjmrate.api.facilities.seasons import SeasonalJob, seasonal
from pjmrate.api.facilities.tables import FacilityJob, facility, facility_template
from pjmrate.studies.facilities.forecast import ORDER_881_HOURS

__all__ = [
    "ORDER_881_HOURS",
    "FacilityJob",
    "ForecastJob",
    "RealtimeJob",
    "SeasonalJob",
    "facility",
    "facility_template",
    "forecast",
    "inspect_facilities",
    "realtime",
    "seasonal",
]
