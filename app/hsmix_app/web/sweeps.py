"""Sweeps, as the browser asks for them: one GET for all that follows a slider."""

import threading
from collections.abc import Mapping
from typing import Any

from cachetools import LRUCache

from hsmix_core import checks
from hsmix_core.checks import InputError

from ..drawing.sweep import SLIDERS, Steps, Swept, packed
from ..scene import Scene
from ..state import State, as_query
from ..views.registry import VIEWS
from ..views.view import Panel
from .messages import SceneMessage
from .panels import panels_of

MAX_BYTES = 40_000 - 1000  # with room for the headers
_PARAMETERS = list(State().parameters())
_AXES = ("y", "y2")

_lock = threading.Lock()
_kept: LRUCache[str, bytes] = LRUCache(4 << 20, lambda body: 1000 + len(body))


def _followers(scene: Scene, slider: str) -> list[Panel]:
    """Only sizes that fit in the link are swept, since an address holds no user's table."""
    if scene.view == "sizes" and scene.size_table and (slider == "width" or not scene.diameters):
        return []
    if not any(panel.sweep and SLIDERS[slider] in panel.inputs for panel in VIEWS[scene.view].panels):
        return []
    return [panel for panel in panels_of(scene) if panel.sweep and SLIDERS[slider] in panel.inputs_in(scene)]


def _offer(scene: Scene, slider: str) -> dict[str, Any]:
    """Its sweep's address, and the panels that follow it. It is empty if none does."""
    if not (panels := _followers(scene, slider)):
        return {}
    inputs = {"view", *(name for panel in panels for name in panel.settings_in(scene))} - {SLIDERS[slider]}
    query = as_query(slider=slider, **{name: getattr(scene, name) for name in _PARAMETERS if name in inputs})
    plots, texts = ([panel.name for panel in panels if bool(panel.draw) == is_plot] for is_plot in (True, False))
    return {"query": query, "plots": plots, "texts": texts}


def offered(scene: Scene) -> dict[str, dict[str, Any]]:
    return {slider: offer for slider in SLIDERS if (offer := _offer(scene, slider))}


def _grains(text: str, plots: list[str]) -> dict[tuple[str, str], float]:
    """From a power of two for each axis of each plot."""
    words, axes = text.split(",") if text else [], [(plot, axis) for plot in plots for axis in _AXES]
    if len(words) != len(axes) or not all(len(word) < 4 and word.removeprefix("-").isdecimal() for word in words):
        checks.refuse("grains", text, f"{len(axes)} whole numbers")
    return {axis: 2.0 ** checks.integer("grains", int(word), -60, 60) for axis, word in zip(axes, words, strict=True)}


def sweep(arguments: Mapping[str, str]) -> bytes:
    """It is empty if it would be too large, as under a deep zoom. The page then asks for each step."""
    query = {name: value for name, value in arguments.items() if name not in ("slider", "grains", "build")}
    scene, slider = SceneMessage(query=query).valid_scene(), checks.choice("slider", arguments.get("slider"), SLIDERS)
    if not (offer := _offer(scene, slider)):
        raise InputError(f"nothing in this view follows {slider}")
    grains = _grains(arguments.get("grains", ""), offer["plots"])
    key = f"{offer['query']} {[*grains.values()]}"
    with _lock:
        if (body := _kept.get(key)) is not None:
            return body
    steps, whole = Steps(scene, slider), Swept()
    for panel in _followers(scene, slider):
        assert panel.sweep
        found = panel.sweep(steps)
        whole.html |= found.html
        whole.lines |= found.lines
    body = packed(steps, whole, grains)
    body = body if len(body) <= MAX_BYTES else b""
    if not scene.size_table:
        with _lock:
            _kept[key] = body
    return body
