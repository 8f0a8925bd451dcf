"""Building the panels that a browser lacks.

A panel's inputs make its key. The browser says which keys it has, and a panel whose key is unchanged is neither
built, nor sent, nor redrawn.
"""

import hashlib
import threading
from typing import Any

from cachetools import LRUCache, cached
from pydantic_core import to_json

from hsmix_core import __version__

from ..scene import USERS_FIELDS, FilePoints, Scene
from ..views import controls
from ..views.registry import VIEWS
from ..views.view import Panel, Updates

CACHE_BYTES = 10 << 20


class PointsNeeded(Exception):
    """A plot must be redrawn with the points of a file, which the browser sends only when asked."""


def _size(updates: Updates) -> int:
    """In bytes, generously: as Python objects a figure takes about twice its JSON."""
    return 1000 + 3 * len(to_json(updates))


def _built(key: str, panel: Panel, inputs: dict[str, Any]) -> Updates:
    return panel.build(Scene(**inputs))


_remembered = cached(LRUCache(CACHE_BYTES, _size), key=lambda key, *_: key, lock=threading.Lock())(_built)


def changed_panels(scene: Scene, have: dict[str, str]) -> dict[str, dict[str, Any]]:
    """The key and the updates of each panel of the scene's view that the browser lacks."""
    changed = {}
    for panel in (*controls.PANELS, *VIEWS[scene.view].panels):
        inputs = {name: getattr(scene, name) for name in panel.inputs}
        key = hashlib.blake2s(repr((__version__, panel.name, inputs)).encode(), digest_size=12).hexdigest()
        if have.get(panel.name) != key:
            if any(isinstance(value, FilePoints) and value.points is None for value in inputs.values()):
                raise PointsNeeded
            holds_users_data = any(inputs.get(name) for name in USERS_FIELDS)  # which the server never keeps
            updates = (_built if holds_users_data else _remembered)(key, panel, inputs)
            changed[panel.name] = {"key": key, "updates": updates}
    return changed
