"""Sweeps, as the browser asks for them: one GET for all that follows a slider."""

import re
import threading
from collections.abc import Mapping
from typing import Any

from cachetools import LRUCache

from hsmix_core import checks
from hsmix_core.checks import InputError

from ..drawing.sweep import SLIDERS, Steps, Swept
from ..machine import MEGABYTE
from ..scene import Scene
from ..settings import DECLARED, as_query
from ..views.registry import VIEWS
from ..views.view import Panel
from .messages import SceneMessage
from .panels import panels_of
from .sweep_format import packed

_BUDGET_BYTES = 40_000  # for the whole reply, which has to arrive between grabbing a slider and moving it
_HEADER_BYTES = 1000
MAX_BYTES = _BUDGET_BYTES - _HEADER_BYTES
_AXES = ("y", "y2")
_MAX_EXPONENT = 60  # an axis's resolution lies between 2⁻⁶⁰ and 2⁶⁰
_EXPONENT = re.compile(r"-\d{1,2}|\d{1,3}")  # a whole number of up to three characters, such as -12
_ENTRY_BYTES = 1000  # allowed for a cache's entry itself

_lock = threading.Lock()
_kept: LRUCache[str, bytes] = LRUCache(4 * MEGABYTE, getsizeof=lambda body: _ENTRY_BYTES + len(body))

Resolutions = dict[tuple[str, str], float]  # the step to which values are rounded, by (plot, axis)


def _followers(scene: Scene, slider: str) -> list[Panel]:
    """The panels that a slider's sweep moves. The controls' panels alone do not justify a sweep."""
    if scene.view == "sizes" and scene.size_table:
        is_in_link = bool(scene.diameters)  # a sweep's address can hold no other table
        if slider == "width" or not is_in_link:  # a table has no width to set
            return []
    parameter = SLIDERS[slider]
    # `inputs` are all that a panel may depend on, and `inputs_in` leaves out one that has no effect in this scene.
    if not any(panel.sweep and parameter in panel.inputs for panel in VIEWS[scene.view].panels):
        return []
    return [panel for panel in panels_of(scene) if panel.sweep and parameter in panel.inputs_in(scene)]


def _offer(scene: Scene, slider: str) -> dict[str, Any]:
    """The query that asks for a slider's sweep, and the plots and texts that follow it. It is empty if none does."""
    panels = _followers(scene, slider)
    if not panels:
        return {}
    held_fixed = {"view"}
    for panel in panels:
        held_fixed.update(panel.settings_in(scene))
    held_fixed.discard(SLIDERS[slider])
    settings = {name: getattr(scene, name) for name in DECLARED if name in held_fixed}
    return {
        "query": as_query(slider=slider, **settings),
        "plots": [panel.name for panel in panels if panel.draw],
        "texts": [panel.name for panel in panels if not panel.draw],
    }


def offered(scene: Scene) -> dict[str, dict[str, Any]]:
    """The offer of each slider that has a sweep in this scene."""
    return {slider: offer for slider in SLIDERS if (offer := _offer(scene, slider))}


def _resolutions(text: str, plots: list[str]) -> Resolutions:
    """The resolution of each axis of each plot, from the parameter `grains`: "-6,-8" means 2⁻⁶ and 2⁻⁸."""
    words = text.split(",") if text else []
    axes = [(plot, axis) for plot in plots for axis in _AXES]
    if len(words) != len(axes) or not all(map(_EXPONENT.fullmatch, words)):
        checks.refuse("grains", text, f"{len(axes)} whole numbers")
    exponents = [checks.integer("grains", int(word), -_MAX_EXPONENT, _MAX_EXPONENT) for word in words]
    return {axis: 2.0**exponent for axis, exponent in zip(axes, exponents, strict=True)}


def _build(scene: Scene, slider: str, resolutions: Resolutions) -> bytes:
    steps = Steps(scene, slider)
    all_panels = Swept()
    for panel in _followers(scene, slider):
        assert panel.sweep
        swept = panel.sweep(steps)
        all_panels.html |= swept.html
        all_panels.lines |= swept.lines
    body = packed(steps, all_panels, resolutions)
    return body if len(body) <= MAX_BYTES else b""


def sweep(arguments: Mapping[str, str]) -> bytes:
    """The packed sweep that a request's arguments ask for.

    It is empty if it would be too large, as under a deep zoom. The page then asks for each step.
    """
    query = {name: value for name, value in arguments.items() if name not in ("slider", "grains", "build")}
    scene = SceneMessage(query=query).valid_scene()
    slider = checks.choice("slider", arguments.get("slider"), SLIDERS)
    offer = _offer(scene, slider)
    if not offer:
        raise InputError(f"nothing in this view follows {slider}")
    resolutions = _resolutions(arguments.get("grains", ""), offer["plots"])

    key = f"{offer['query']} {list(resolutions.values())}"
    with _lock:
        body = _kept.get(key)
    if body is not None:
        return body
    body = _build(scene, slider, resolutions)
    if not scene.size_table:  # the server never keeps a user's data
        with _lock:
            _kept[key] = body
    return body
