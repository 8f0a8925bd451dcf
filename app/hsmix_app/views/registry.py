"""Everything that the views declare, by name."""

from importlib import import_module

from ..state import VIEW_NAMES
from . import controls
from .view import View

VIEWS: dict[str, View] = {name: import_module(f"{__package__}.{name}").VIEW for name in VIEW_NAMES}
PANELS = {panel.name: panel for view in VIEWS.values() for panel in (*controls.PANELS, *view.panels)}
RUNS = {run.name: run for view in VIEWS.values() for run in view.runs}
