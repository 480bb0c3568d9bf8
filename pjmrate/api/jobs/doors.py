"""All that the command line and the page need from the layers below, to parse and to show."""

from pjmrate.api.jobs.inputs import arranged, optional_source, paths_of, profile_of, source_of, sources_of
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.result import USUAL_FOLDER, Medium, Output, Result
from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.assumptions.profile import TITLE_BLOCK, Profile
from pjmrate.assumptions.settings import SETTINGS, parse_in_range, parse_settings
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import MATERIALS
from pjmrate.conductors.shapes import SHAPE_KINDS
from pjmrate.progress import listening
from pjmrate.readers.catalogs import conductor_from_fields
from pjmrate.readers.cells.headers import parse_mapping
from pjmrate.readers.cells.source import Source
from pjmrate.reports.render.charts import render
from pjmrate.reports.render.document import Document, Figure
from pjmrate.reports.render.files import is_disk_full, keeping_journal
from pjmrate.reports.render.pdf import data_address, templates
from pjmrate.reports.render.plain import in_ascii_symbols
from pjmrate.resources import TEMPLATES
from pjmrate.thermal.short_time import Gauge
from pjmrate.thermal.sphere import Sphere
from pjmrate.version import __version__

__all__ = [
    "MATERIALS",
    "SETTINGS",
    "SHAPE_KINDS",
    "TEMPLATES",
    "TITLE_BLOCK",
    "USUAL_FOLDER",
    "Conductor",
    "Context",
    "Document",
    "Figure",
    "Gauge",
    "Job",
    "Medium",
    "Output",
    "Profile",
    "Result",
    "Source",
    "Sphere",
    "Study",
    "__version__",
    "arranged",
    "conductor_from_fields",
    "data_address",
    "in_ascii_symbols",
    "is_disk_full",
    "keeping_journal",
    "listening",
    "optional_source",
    "parse_in_range",
    "parse_mapping",
    "parse_settings",
    "paths_of",
    "profile_of",
    "render",
    "settings_in_use",
    "source_of",
    "sources_of",
    "templates",
]
