"""Everything that the views declare, by name."""

from importlib import import_module

from ..settings import VIEW_NAMES
from . import controls
from .view import Panel, View


def _view_named(name: str) -> View:
    """The `VIEW` of the folder that has this name."""
    folder = import_module(f"{__package__}.{name}")
    return folder.VIEW


def _all_panels() -> dict[str, Panel]:
    panels = list(controls.PANELS)
    for view in VIEWS.values():
        panels += view.panels
    return {panel.name: panel for panel in panels}


VIEWS = {name: _view_named(name) for name in VIEW_NAMES}
PANELS = _all_panels()
RUNS = {run.name: run for view in VIEWS.values() for run in view.runs}
