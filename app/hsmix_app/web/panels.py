"""Building the panels that a browser lacks.

A panel's inputs make its key. The browser says which keys it has, and a panel whose key is unchanged is neither
built, nor sent, nor redrawn.
"""

import hashlib
import threading
from contextlib import suppress
from typing import Any

from cachetools import LRUCache
from pydantic_core import to_json

from hsmix_core import InputError

from ..machine import MEGABYTE
from ..scene import USERS_FIELDS, FilePoints, Scene
from ..settings import Settings
from ..views import controls
from ..views.registry import VIEWS
from ..views.view import Panel, Updates

# Panels with one of these inputs have a cache of their own, or their many versions would push the others out.
_CONTINUOUS_INPUTS = {name for name, limits in Settings().ranges.items() if not limits.is_whole}
_ENTRY_BYTES = 1000  # allowed for a cache's entry itself
_BYTES_PER_CHARACTER = 3  # generous: as Python objects a figure takes about twice its JSON


class PointsNeeded(Exception):
    """A plot must be redrawn with the points of a file, which the browser sends only when asked."""


def _bytes_in_cache(updates: Updates) -> int:
    """An estimate of the memory that a panel's updates take."""
    texts = [update.get("html") or to_json(update) for update in updates.values()]
    return _ENTRY_BYTES + _BYTES_PER_CHARACTER * sum(map(len, texts))


_lock = threading.Lock()  # held while either cache is used
_continuous_cache: LRUCache[str, Updates] = LRUCache(2 * MEGABYTE, getsizeof=_bytes_in_cache)
_discrete_cache: LRUCache[str, Updates] = LRUCache(8 * MEGABYTE, getsizeof=_bytes_in_cache)


def _built(panel: Panel, scene: Scene) -> Updates:
    """If the core refuses one card's question, that card says why, and the others are still drawn."""
    try:
        return panel.build(scene)
    except InputError as error:
        if panel.excuse is None:
            raise
        return panel.excuse(scene, f"Nothing to show: {error}.")


def _updates(key: str, panel: Panel, inputs: dict[str, Any]) -> Updates:
    """A panel's updates, built from its inputs alone or taken from a cache. A user's data are never kept."""
    if any(inputs.get(name) for name in USERS_FIELDS):
        return _built(panel, Scene(**inputs))
    cache = _discrete_cache if _CONTINUOUS_INPUTS.isdisjoint(inputs) else _continuous_cache
    with _lock:
        updates = cache.get(key)
    if updates is None:
        updates = _built(panel, Scene(**inputs))
        with _lock, suppress(ValueError):  # by which a cache refuses an entry that is larger than itself
            cache[key] = updates
    return updates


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
        updates = _updates(key, panel, inputs)
        changed[panel.name] = {"key": key, "inputs": panel.settings_in(scene), "updates": updates}
    return changed
