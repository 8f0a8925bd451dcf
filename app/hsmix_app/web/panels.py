"""The parts of the page that the server fills, and what each depends on.

A panel is built from its own fields alone, the rest being reset, so it cannot depend on anything
that it does not declare. The same fields make its key: the browser says which keys it has, and a
panel whose key is unchanged is neither built, nor sent, nor redrawn.
"""

import hashlib
import json
from collections.abc import Callable
from functools import lru_cache, partial
from html import escape
from typing import Any, NamedTuple

from hsmix_core import __version__

from ..drawing.markup import table_html
from ..drawing.plot import Figure
from ..drawing.table import Table
from ..state import VIEWS, Scene
from ..views import sliders
from ..views.explore import cursors, deviations
from ..views.explore.eos import eos_figure
from ..views.explore.virial import virial_figure
from ..views.scoreboard import scores as scoreboard
from ..views.theory import prose as theory
from ..views.theory import pure_fluid
from ..views.theory.explorations import explorations_html

Updates = dict[str, Any]  # element id → HTML text, or a dict of Dash properties

_LOOK = "dark narrow projector"

FIGURES: dict[str, tuple[Callable[[Scene], tuple[Figure, str]], str]] = {
    "virial-graph": (virial_figure, f"d n n1 table models scale virials {_LOOK}"),
    "eos-graph": (eos_figure, f"d alpha x1 pure models pressures {_LOOK}"),
}
TABLES: dict[str, tuple[Callable[[Scene], Table], str, str]] = {
    "virial-values": (cursors.virial_values, "d n n1 alpha table models", "explore"),
    "eos-values": (cursors.thermodynamic_values, "d alpha x1 eta pure models", "explore"),
    "deviation-table": (deviations.mixture_deviations, "d alpha x1 eta pure models pressures", "explore"),
    "paper-table-3": (lambda scene: deviations.paper_deviations("III"), "", "explore"),
    "paper-table-4": (lambda scene: deviations.paper_deviations("IV"), "", "explore"),
    "virial-scores": (scoreboard.virial_scores, "table", "scoreboard"),
    "eos-scores": (scoreboard.pressure_scores, "pure", "scoreboard"),
    "paper-table-1": (pure_fluid.coefficients, "", "theory"),
    "paper-table-2": (pure_fluid.limit_ratios, "", "theory"),
}


class Panel(NamedTuple):
    build: Callable[[Scene], Updates]
    fields: str
    views: tuple[str, ...]


def _figure(name: str, scene: Scene) -> Updates:
    figure, note = FIGURES[name][0](scene)
    return {name: {"figure": figure}, f"{name}-note": escape(note)}


def _table(name: str, scene: Scene) -> Updates:
    return {name: table_html(TABLES[name][0](scene), name)}


def _sliders(names: tuple[str, ...], scene: Scene) -> Updates:
    return {f"slider-{name}": sliders.slider_props(scene, name) for name in names}


def _families(scene: Scene) -> Updates:
    button = '<button type="button" data-choice="n1" data-value="{0}">{0},{1}</button>'
    return {"choice-n1": "".join(button.format(n1, scene.n - n1) for n1 in range(1, scene.n))}


def _mixture(scene: Scene) -> Updates:
    return {"sketch": sliders.sketch_html(scene), "nearest": sliders.nearest_html(scene), **_sliders(("eta",), scene)}


def _theory(scene: Scene) -> Updates:
    return {
        "theory-models": theory.approximations(),
        "theory-departures": theory.departures(),
        "explorations": explorations_html(),
    }


PANELS = {
    "marks": Panel(partial(_sliders, ("n", "alpha", "x1")), "d", VIEWS),
    "families": Panel(_families, "n", VIEWS),
    "mixture": Panel(_mixture, "d alpha x1", VIEWS),
    "theory": Panel(_theory, "", ("theory",)),
    **{name: Panel(partial(_figure, name), fields, ("explore",)) for name, (_, fields) in FIGURES.items()},
    **{name: Panel(partial(_table, name), fields, (view,)) for name, (_, fields, view) in TABLES.items()},
}


def _as_json(name: str, values: tuple[Any, ...]) -> str:
    panel = PANELS[name]
    scene = Scene(**dict(zip(panel.fields.split(), values, strict=True)))
    return json.dumps(panel.build(scene), separators=(",", ":"), check_circular=False)


# One cache for each panel, so that those which change with every move do not push out the dear ones.
_CACHES = {name: lru_cache(maxsize=128)(_as_json) for name in PANELS}


def changed_panels(scene: Scene, have: dict[str, str]) -> str:
    """JSON: for each panel of the scene's view that the browser lacks, [key, updates]."""
    parts = []
    for name, panel in PANELS.items():
        if scene.view in panel.views:
            fields = {field: getattr(scene, field) for field in panel.fields.split()}
            key = hashlib.blake2s(repr((__version__, fields)).encode(), digest_size=8).hexdigest()
            if have.get(name) != key:
                holds_users_data = fields.get("virials") or fields.get("pressures")  # which the server never keeps
                updates = (_as_json if holds_users_data else _CACHES[name])(name, tuple(fields.values()))
                parts.append(f'"{name}":["{key}",{updates}]')
    return "{" + ",".join(parts) + "}"
