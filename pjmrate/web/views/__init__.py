"""The page's views, by address. Each has a template of its fields in templates/views."""

from pjmrate.web.views import check, design, facilities, tables
from pjmrate.web.views.shown import View

VIEWS: dict[str, View] = tables.VIEWS | design.VIEWS | check.VIEWS | facilities.VIEWS
