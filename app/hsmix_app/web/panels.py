"""Building the panels that a browser lacks.

A panel's inputs make its key. The browser says which keys it has, and a panel whose key is unchanged is neither
built, nor sent, nor redrawn.
"""

import hashlib
import threading
from collections.abc import Callable
from typing import Any

from cachetools import LRUCache, cached
from pydantic_core import to_json

from ..scene import USERS_FIELDS, FilePoints, Scene
from ..views import controls
from ..views.registry import VIEWS
from ..views.view import Panel, Updates

_FINE = {"alpha", "x1", "eta", "width"}  # inputs with many values, whose panels would push the others out of a cache


class PointsNeeded(Exception):
    """A plot must be redrawn with the points of a file, which the browser sends only when asked."""


def _size(updates: Updates) -> int:
    """In bytes, generously: as Python objects a figure takes about twice its JSON."""
    return 1000 + 3 * sum(len(update.get("html") or to_json(update)) for update in updates.values())


def _built(key: str, panel: Panel, inputs: dict[str, Any]) -> Updates:
    return panel.build(Scene(**inputs))


def _remembered(megabytes: int) -> Callable[[str, Panel, dict[str, Any]], Updates]:
    return cached(LRUCache(megabytes << 20, _size), key=lambda key, *_: key, lock=threading.Lock())(_built)


_fleeting, _lasting = _remembered(2), _remembered(8)


def panels_of(scene: Scene) -> tuple[Panel, ...]:
    return *controls.PANELS, *VIEWS[scene.view].panels


def changed_panels(scene: Scene, have: dict[str, str]) -> dict[str, dict[str, Any]]:
    """The key, the inputs and the updates of each panel of the scene's view that the browser lacks."""
    changed = {}
    for panel in panels_of(scene):
        inputs = {name: getattr(scene, name) for name in panel.inputs_in(scene)}
        key = hashlib.blake2s(repr((panel.name, inputs)).encode(), digest_size=12).hexdigest()
        if have.get(panel.name) != key:
            if any(isinstance(value, FilePoints) and value.points is None for value in inputs.values()):
                raise PointsNeeded
            holds_users_data = any(inputs.get(name) for name in USERS_FIELDS)  # which the server never keeps
            build = _built if holds_users_data else _lasting if _FINE.isdisjoint(inputs) else _fleeting
            changed[panel.name] = {"key": key, "inputs": panel.settings_in(scene), "updates": build(key, panel, inputs)}
    return changed
