"""A sweep, unpacked apart from the page's script, against what the server draws at rest."""

import json
import math
import random
import zlib
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import parse_qsl

import numpy as np
import pytest
from cachetools import LRUCache

import lengths
from hsmix_app.drawing.sources import why_no_pressures
from hsmix_app.drawing.sweep import SLIDERS
from hsmix_app.scene import Scene
from hsmix_app.settings import ETA_ENDS, x1_at_share
from hsmix_app.views.registry import PANELS
from hsmix_app.web import sweeps
from hsmix_core.models import MODELS
from hsmix_core.sizes.distributions import DISTRIBUTION_NAMES
from plotly_arrays import unpacked

# In pixels, as large as the page draws a plot and its strip, with the projector.
WIDTH = 800
HEIGHTS = {"y": 420, "y2": 140}
COARSEST_GRAIN = 0.7  # in pixels, as assets/scripts/sweeps.js sets it
MOST_BYTES = 40_000  # for a whole reply, as docs/architecture.md promises
GAP = -32768  # the count that stands for no value


def decoded(body):
    """The header, in which each line has gained its x and y at every step. test_sweep_format.py spells this out."""
    header_end = 4 + int.from_bytes(body[:4], "little")
    sweep = json.loads(zlib.decompress(body[4:header_end]))
    low_bytes, high_bytes = np.frombuffer(zlib.decompress(body[header_end:]), np.uint8).astype(int).reshape(2, -1)
    folded = low_bytes + 256 * high_bytes
    numbers = iter(np.where(folded % 2, -(folded + 1) // 2, folded // 2).tolist())
    steps = len(sweep["values"])

    def next_block(points, grain):
        differences = np.fromiter(numbers, int, steps * points).reshape(steps, points)
        counts = differences.cumsum(axis=1).cumsum(axis=0).cumsum(axis=0).astype(np.int16)
        return np.where(counts == GAP, np.nan, counts * grain)

    for line in sweep["lines"]:
        line["y"] = next_block(line["points"], line["grain"])
        line["x"] = np.tile(line["x"], (steps, 1)) if "x" in line else next_block(line["points"], line["x_grain"])
    return sweep


class Span(NamedTuple):
    low: float
    high: float


def spans_of(scene, plots):
    """The range of each plot's two vertical axes, which stay while a sweep is shown."""
    spans = {}
    for plot in plots:
        layout = PANELS[plot].draw(scene).figure["layout"]
        for axis, name in (("y", "yaxis"), ("y2", "yaxis2")):
            limits = layout.get(name, {}).get("autorangeoptions", {"minallowed": 0, "maxallowed": 1})
            spans[plot, axis] = Span(limits["minallowed"], limits["maxallowed"])
    return spans


def fetched(client, offer, spans):
    """With the grains that the page would ask for, each a power of two."""
    pixel_sizes = [(span.high - span.low) / HEIGHTS[axis] for (_, axis), span in spans.items()]
    exponents = [str(math.floor(math.log2(COARSEST_GRAIN * size))) for size in pixel_sizes]

    reply = client.get(f"/_api/sweep?{offer['query']}&grains={','.join(exponents)}")

    assert reply.status_code == 200
    assert 0 < len(reply.data) <= MOST_BYTES - len(str(reply.headers))
    return decoded(reply.data)


def moved(scene, slider, value):
    if slider == "share":
        value = x1_at_share(scene.d, scene.alpha, value)
    return replace(scene, **{SLIDERS[slider]: value})


def distances_to_curve(points, corners):
    """From each point to the nearest of the segments between the corners. All are complex numbers."""
    segments = np.diff(corners) + 1e-12  # so that none has no length
    offsets = points[:, None] - corners[:-1]
    shares_along = (offsets / segments).real.clip(0, 1)
    return np.abs(offsets - shares_along * segments).min(axis=1)


def pixels_off(line, step, figure_at_rest, span):
    """The farthest that a swept line strays from the one at rest, or None if either is not to be seen."""
    x = line["x"][step]
    y = line["y"][step]
    is_on_axis = (span.low <= y) & (y <= span.high)
    trace = next((trace for trace in figure_at_rest["data"] if trace.get("uid") == line["uid"]), None)
    if trace is None or not is_on_axis.any():
        return None

    def in_pixels(x, y):
        return x * WIDTH / np.ptp(line["x"]) + 1j * y * HEIGHTS[line["axis"]] / (span.high - span.low)

    at_rest = in_pixels(unpacked(trace["x"]), unpacked(trace["y"]))
    return distances_to_curve(in_pixels(x, y)[is_on_axis], at_rest[np.isfinite(at_rest)]).max()


def first_paragraph(html):
    """An answer's number, without the warning beside it."""
    return html.partition("</p>")[0]


def compare_with_rest(client, scene, rng):
    """Check the two ends and two random steps of each of a scene's sweeps. Gives the number of lines compared."""
    lines_compared = 0
    for slider, offer in sweeps.offered(scene).items():
        spans = spans_of(scene, offer["plots"])
        sweep = fetched(client, offer, spans)
        steps = range(len(sweep["values"]))
        for step in (steps[0], steps[-1], *rng.sample(steps, 2)):
            place = f"{slider} = {sweep['values'][step]}"
            at_rest = moved(scene, slider, sweep["values"][step])

            figures = {plot: PANELS[plot].draw(at_rest).figure for plot in offer["plots"]}
            for line in sweep["lines"]:
                miss = pixels_off(line, step, figures[line["plot"]], spans[line["plot"], line["axis"]])
                if miss is not None:
                    assert miss <= 1, f"{line['uid']} in {line['plot']}, at {place}"
                    lines_compared += 1

            updates = {id: update for name in offer["texts"] for id, update in PANELS[name].build(at_rest).items()}
            for id, texts in sweep["html"].items():
                assert first_paragraph(texts[step]) == first_paragraph(updates[id]["html"]), place
    return lines_compared


def random_scene(rng):
    d = rng.choice([1, 2, 2, 3, 3, 3, 4, 5, 8])
    return Scene(
        d=d,
        n=5,
        alpha=rng.choice([0.01, 0.1, 0.3, 0.714, 1]),
        x1=rng.choice([0, 0.002, 0.3, 0.75]),
        eta=round(rng.uniform(0.2, 1) * ETA_ENDS[d], 3),
        against=rng.choice(["eta", "share"]),
        view=rng.choice(["explore", "sizes"]),
        sizes=rng.choice(DISTRIBUTION_NAMES),
        width=rng.choice([0.01, 0.2, 0.55]),
        pure=rng.choice(["pade", "CS", "kolafa"]),
        models=tuple(name for name in MODELS if rng.random() < 0.8),
    )


@pytest.mark.parametrize("seed", range(lengths.repeats(2, 20)))
@pytest.mark.slow
def test_every_step_shows_what_rest_would_to_a_pixel(client, seed):
    rng = random.Random(seed)
    scene = random_scene(rng)

    lines_compared = compare_with_rest(client, scene, rng)

    if not why_no_pressures(scene):
        assert lines_compared > 4  # more than one at each of four steps


def test_a_sweep_against_the_share_and_past_the_reference_shows_what_rest_would(client):
    scene = Scene(against="share", eta=0.52, models=("SYH", "W"))

    assert compare_with_rest(client, scene, random.Random(1)) > 4


@pytest.mark.parametrize(("view", "has_lines"), [("explore", False), ("sizes", True)])  # a distribution needs no fluid
@pytest.mark.slow
def test_a_sweep_with_no_pure_fluid_shows_what_rest_would(client, view, has_lines):
    scene = Scene(view=view, d=4, eta=0.2, pure="pade2001")

    lines_compared = compare_with_rest(client, scene, random.Random(1))

    assert (lines_compared > 0) == has_lines


def test_the_five_sliders_are_swept():
    swept = {*sweeps.offered(Scene()), *sweeps.offered(Scene(view="sizes"))}

    assert swept == {"alpha", "x1", "share", "eta", "width"}


def test_only_settings_that_matter_change_a_sweeps_address():
    def address(scene):
        return sweeps.offered(scene)["alpha"]["query"]

    assert address(Scene(alpha=0.9, seed=4)) == address(Scene())
    assert address(Scene(x1=0.5)) != address(Scene())


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("slider=d", "slider = 'd'"),
        ("slider=width", "nothing in this view follows width"),
        ("slider=x1&d=99&grains=-6,-6", "d = 99"),
        ("slider=x1&grains=-6", "2 whole numbers"),
        ("slider=x1&grains=-6,nan", "2 whole numbers"),
        ("slider=x1&grains=-6,999", "from -60 to 60"),
    ],
)
def test_a_bad_request_is_refused(client, query, message):
    reply = client.get(f"/_api/sweep?{query}")

    assert reply.status_code == 400
    assert message in reply.json["error"]


@pytest.fixture
def small_cache(monkeypatch):
    cache = LRUCache(30_000, sweeps._kept.getsizeof)
    monkeypatch.setattr(sweeps, "_kept", cache)
    return cache


def sweep_of_x1(alpha):
    query = sweeps.offered(Scene(alpha=alpha))["x1"]["query"]
    return sweeps.sweep(dict(parse_qsl(query), grains="-6,-6"))


def test_sweeps_are_kept_in_a_cache_that_is_bounded_in_bytes(small_cache):
    for tenths in range(1, 9):
        assert sweep_of_x1(alpha=tenths / 10) is sweep_of_x1(alpha=tenths / 10)

    assert 0 < sum(map(len, small_cache.values())) <= small_cache.maxsize


def test_too_large_a_sweep_is_not_sent(small_cache, monkeypatch):
    monkeypatch.setattr(sweeps, "MAX_BYTES", 1000)

    assert sweep_of_x1(alpha=0.8) == b""
