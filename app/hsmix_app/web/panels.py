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

from ..machine import MEGABYTE
from ..scene import USERS_FIELDS, FilePoints, Scene
from ..views import controls
from ..views.registry import VIEWS
from ..views.view import Panel, Updates

# Panels with one of these inputs have a cache of their own, or their many versions would push the others out.
_CONTINUOUS_INPUTS = {"alpha", "x1", "eta", "width"}
_ENTRY_BYTES = 1000  # allowed for a cache's entry itself
_BYTES_PER_CHARACTER = 3  # generous: as Python objects a figure takes about twice its JSON

Builder = Callable[[str, Panel, dict[str, Any]], Updates]  # from a panel's key, the panel, and its inputs


class PointsNeeded(Exception):
    """A plot must be redrawn with the points of a file, which the browser sends only when asked."""


def _bytes_in_cache(updates: Updates) -> int:
    """An estimate of the memory that a panel's updates take."""
    texts = [update.get("html") or to_json(update) for update in updates.values()]
    return _ENTRY_BYTES + _BYTES_PER_CHARACTER * sum(map(len, texts))


def _build(key: str, panel: Panel, inputs: dict[str, Any]) -> Updates:
    """A panel's updates, from its inputs alone. The key serves only the caches that wrap this function."""
    return panel.build(Scene(**inputs))


def _cached_builder(megabytes: int) -> Builder:
    cache: LRUCache[str, Updates] = LRUCache(megabytes * MEGABYTE, getsizeof=_bytes_in_cache)
    with_cache = cached(cache, key=lambda key, panel, inputs: key, lock=threading.Lock())
    return with_cache(_build)


_build_continuous = _cached_builder(megabytes=2)
_build_discrete = _cached_builder(megabytes=8)


def _builder_for(inputs: dict[str, Any]) -> Builder:
    """The builder with the cache that suits these inputs, or with none if they hold a user's data."""
    if any(inputs.get(name) for name in USERS_FIELDS):
        return _build
    if _CONTINUOUS_INPUTS.isdisjoint(inputs):
        return _build_discrete
    return _build_continuous


def _key(panel: Panel, inputs: dict[str, Any]) -> str:
    content = repr((panel.name, inputs))
    return hashlib.blake2s(content.encode(), digest_size=12).hexdigest()


def panels_of(scene: Scene) -> tuple[Panel, ...]:
    return *controls.PANELS, *VIEWS[scene.view].panels


def changed_panels(scene: Scene, have: dict[str, str]) -> dict[str, dict[str, Any]]:
    """The key, the inputs and the updates of each panel of the scene's view that the browser lacks."""
    changed = {}
    for panel in panels_of(scene):
        inputs = {name: getattr(scene, name) for name in panel.inputs_in(scene)}
        key = _key(panel, inputs)
        if have.get(panel.name) == key:
            continue
        if any(isinstance(value, FilePoints) and value.points is None for value in inputs.values()):
            raise PointsNeeded
        build = _builder_for(inputs)
        changed[panel.name] = {"key": key, "inputs": panel.settings_in(scene), "updates": build(key, panel, inputs)}
    return changed
