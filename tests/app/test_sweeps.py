"""A sweep, unpacked apart from the page's script, against what the server draws at rest."""

import json
import math
import random
import struct
import zlib
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest
from test_panels import unpacked

from hsmix_app.drawing.sources import why_no_pressures
from hsmix_app.drawing.sweep import SLIDERS
from hsmix_app.scene import Scene
from hsmix_app.settings import ETA_ENDS, x1_at_share
from hsmix_app.views.registry import PANELS
from hsmix_app.web import sweeps
from hsmix_core.models import MODELS
from hsmix_core.sizes.distributions import DISTRIBUTION_NAMES

WIDTH, PIXELS = 800, {"y": 420, "y2": 140}  # as large as the page draws them, with the projector


def decoded(body):
    split = 4 + struct.unpack_from("<I", body)[0]
    sweep, planes = json.loads(zlib.decompress(body[4:split])), np.frombuffer(zlib.decompress(body[split:]), np.uint8)
    folded = planes.reshape(2, -1).astype(int).T @ [1, 256]
    numbers = iter(np.where(folded % 2, -(folded + 1) // 2, folded // 2))

    def block(points, grain):
        counts = np.fromiter(numbers, int, points * len(sweep["values"])).reshape(-1, points)
        counts = counts.cumsum(axis=1).cumsum(axis=0).cumsum(axis=0).astype(np.int16)
        return np.where(counts == -32768, np.nan, counts * grain)

    for line in sweep["lines"]:
        line["y"] = block(line["points"], line["grain"])
        line["x"] = np.tile(line["x"], (len(line["y"]), 1)) if "x" in line else block(line["points"], line["x_grain"])
    return sweep


def span_of(figure, axis):
    limits = figure["layout"].get(f"yaxis{axis[1:]}", {}).get("autorangeoptions", {"minallowed": 0, "maxallowed": 1})
    return limits["minallowed"], limits["maxallowed"]


def random_scene(rng):
    d = rng.choice([1, 2, 2, 3, 3, 3, 4, 5, 8])
    return Scene(
        d=d, n=5, alpha=rng.choice([0.01, 0.1, 0.3, 0.714, 1]), x1=rng.choice([0, 0.002, 0.3, 0.75]),
        eta=round(rng.uniform(0.2, 1) * ETA_ENDS[d], 3), against=rng.choice(["eta", "share"]),
        view=rng.choice(["explore", "sizes"]), sizes=rng.choice(DISTRIBUTION_NAMES),
        width=rng.choice([0.01, 0.2, 0.55]),
        pure=rng.choice(["pade", "CS", "kolafa"]), models=tuple(name for name in MODELS if rng.random() < 0.8),
    )  # fmt: skip


def fetched(client, scene, offer):
    """With the grains that the page would ask for, and the axes that stay while it is shown."""
    figures = {plot: PANELS[plot].draw(scene).figure for plot in offer["plots"]}
    spans = {(plot, axis): span_of(figure, axis) for plot, figure in figures.items() for axis in PIXELS}
    grains = [math.floor(math.log2(0.7 * (high - low) / PIXELS[axis])) for (_, axis), (low, high) in spans.items()]
    reply = client.get(f"/_api/sweep?{offer['query']}&grains={','.join(map(str, grains))}")
    assert reply.status_code == 200 and 0 < len(reply.data) + len(str(reply.headers)) <= 40_000
    return decoded(reply.data), spans


def check_line(line, step, figure, span):
    """Each swept point that is on the axis lies within a pixel of the line at rest."""
    traces = [trace for trace in figure["data"] if trace.get("uid") == line["uid"]]
    swept = line["x"][step] + 1j * line["y"][step]
    swept = swept[(swept.imag >= span[0]) & (swept.imag <= span[1])]
    if not (traces and len(swept)):
        return 0
    exact = unpacked(traces[0]["x"]).astype(float) + 1j * unpacked(traces[0]["y"]).astype(float)
    wide, high = WIDTH / np.ptp(line["x"]), PIXELS[line["axis"]] / (span[1] - span[0])
    swept, exact = (each.real * wide + 1j * each.imag * high for each in (swept, exact[np.isfinite(exact)]))
    offsets, segments = swept[:, None] - exact[:-1], np.diff(exact) + 1e-12
    misses = np.abs(offsets - segments * (offsets / segments).real.clip(0, 1)).min(axis=1)
    assert misses.max() <= 1, (line["plot"], line["uid"], step)
    return 1


@pytest.mark.parametrize("seed", range(20))
def test_every_step_shows_what_rest_would(client, seed):
    rng = random.Random(seed)
    scene, checked = random_scene(rng), 0
    for slider, offer in sweeps.offered(scene).items():
        sweep, spans = fetched(client, scene, offer)
        for step in (0, len(sweep["values"]) - 1, *rng.sample(range(len(sweep["values"])), 2)):
            value = sweep["values"][step]
            there = replace(
                scene, **{SLIDERS[slider]: x1_at_share(scene.d, scene.alpha, value) if slider == "share" else value}
            )
            figures = {plot: PANELS[plot].draw(there).figure for plot in offer["plots"]}
            for line in sweep["lines"]:
                checked += check_line(line, step, figures[line["plot"]], spans[line["plot"], line["axis"]])
            exact = {id: update for name in offer["texts"] for id, update in PANELS[name].build(there).items()}
            for id, texts in sweep["html"].items():  # the number, without the warning beside it
                assert texts[step].partition("</p>")[0] == exact[id]["html"].partition("</p>")[0], (slider, value)
    assert checked > 4 or why_no_pressures(scene)


def test_the_five_sliders_are_swept_and_settings_that_do_not_matter_share_a_sweep():
    assert {*sweeps.offered(Scene()), *sweeps.offered(Scene(view="sizes"))} == {"alpha", "x1", "share", "eta", "width"}
    queries = [sweeps.offered(scene)["alpha"]["query"] for scene in (Scene(), Scene(alpha=0.9, seed=4), Scene(x1=0.5))]
    assert queries[0] == queries[1] != queries[2]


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
    assert reply.status_code == 400 and message in reply.json["error"]


def test_the_cache_is_bounded_and_too_fine_a_sweep_is_not_sent(monkeypatch):
    monkeypatch.setattr(sweeps, "_kept", type(sweeps._kept)(30_000, sweeps._kept.getsizeof))
    for alpha in range(1, 9):
        asked = dict(parse_qsl(sweeps.offered(Scene(alpha=alpha / 10))["x1"]["query"]), grains="-6,-6")
        assert sweeps.sweep(asked) is sweeps.sweep(asked)
    assert 0 < sum(map(len, sweeps._kept.values())) <= 30_000
    monkeypatch.setattr(sweeps, "MAX_BYTES", 1000)
    assert sweeps.sweep(asked | {"grains": "-7,-6"}) == b""
