"""The description of a sweep's bytes in `web/sweep_format.py` is enough to decode them."""

import json
import math
import re
import zlib
from types import SimpleNamespace

import numpy as np
import pytest

from hsmix_app.drawing.sweep import Line, Steps, Swept
from hsmix_app.scene import Scene
from hsmix_app.views.registry import VIEWS
from hsmix_app.web import sweep_format

LINE_FIELDS = {"plot", "uid", "axis", "points", "grain"}
LARGEST_COUNT = 32000  # of grains, to which a value is clipped


def header_and_number_bytes(body):
    length = int.from_bytes(body[:4], "little")
    header = json.loads(zlib.decompress(body[4 : 4 + length]).decode("utf-8"))
    return header, zlib.decompress(body[4 + length :])


def joined(number_bytes):
    """Step 1."""
    count = len(number_bytes) // 2
    return [number_bytes[k] + 256 * number_bytes[count + k] for k in range(count)]


def unfolded(number):
    """Step 2."""
    return number // 2 if number % 2 == 0 else -(number + 1) // 2


def next_block(numbers, steps, points):
    """Step 3."""
    return [[next(numbers) for _ in range(points)] for _ in range(steps)]


def wrapped(number):
    while number > 32767:
        number -= 65536
    while number < -32768:
        number += 65536
    return number


def undo_differences(block):
    """Step 4."""
    for row in block:
        for point in range(1, len(row)):
            row[point] = wrapped(row[point] + row[point - 1])
    for _ in range(2):
        for step in range(1, len(block)):
            for point in range(len(block[step])):
                block[step][point] = wrapped(block[step][point] + block[step - 1][point])


def scaled(block, grain):
    """Step 5."""
    return [[math.nan if count == -32768 else count * grain for count in row] for row in block]


def decoded(body):
    """The header, in which each line has gained its `y`, and its `x` if that changes with the step."""
    header, number_bytes = header_and_number_bytes(body)
    numbers = iter([unfolded(number) for number in joined(number_bytes)])
    for line in header["lines"]:
        assert set(line) in (LINE_FIELDS | {"x"}, LINE_FIELDS | {"x_grain"})
        for coordinate, unit in (("y", "grain"), ("x", "x_grain")):
            if unit in line:
                block = next_block(numbers, len(header["values"]), line["points"])
                undo_differences(block)
                line[coordinate] = scaled(block, line[unit])
    assert list(numbers) == []
    return header


def packed_line(x, y, grain, html=None):
    """The bytes of a sweep of one line over three steps."""
    steps = SimpleNamespace(values=np.array([0.1, 0.2, 0.3]))
    swept = Swept(html or {}, {"graph": [Line("W", "y", np.array(x), np.array(y))]})
    return sweep_format.packed(steps, swept, {("graph", "y"): grain})


def test_the_worked_example_is_what_the_server_writes():
    y = [[1.5, 1.0], [2.5, 2.5], [3.5, math.nan]]
    stated_header = re.search(r'\{"values".*\}', sweep_format.__doc__, re.DOTALL)[0]

    body = packed_line([0.0, 1.0], y, grain=0.5, html={"note": ["a", "b", "c"]})

    header, number_bytes = header_and_number_bytes(body)
    (line,) = decoded(body)["lines"]
    assert header == json.loads(stated_header)
    assert f"`{number_bytes.hex(' ')}`" in sweep_format.__doc__
    np.testing.assert_array_equal(line["y"], y)


def test_values_out_of_range_are_clipped_and_gaps_spoil_no_neighbour():
    y = [[math.inf, -1e9, 7.4], [math.nan, 32000, math.nan], [-math.inf, math.nan, -0.6]]
    expected = [[32000, -32000, 7], [math.nan, 32000, math.nan], [-32000, math.nan, -1]]

    (line,) = decoded(packed_line([0.0, 0.5, 1.0], y, grain=1.0))["lines"]

    np.testing.assert_array_equal(line["y"], expected)


def test_an_x_that_stays_is_in_the_header_to_seven_places():
    (line,) = decoded(packed_line([0.0, 1 / 3, 1.0], np.zeros((3, 3)), grain=1.0))["lines"]

    assert line["x"] == [0, 0.3333333, 1]


def test_an_x_that_changes_has_a_block_of_its_own():
    x = [[0.0, 1.0], [0.5, 2.0], [1.0, 16.0]]
    y = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]

    (line,) = decoded(packed_line(x, y, grain=1.0))["lines"]

    assert line["x_grain"] == 16 / 16000  # the largest x is 16,000 grains
    assert line["y"] == y
    np.testing.assert_allclose(line["x"], x)


def test_a_sweep_may_have_no_lines():
    steps = Steps(Scene(), "x1")
    html = {"note": ["η"] * len(steps.values)}

    sweep = decoded(sweep_format.packed(steps, Swept(html), {}))

    assert sweep == {"values": [step / 100 for step in range(101)], "html": html, "lines": []}


@pytest.mark.parametrize(("view", "slider"), [("explore", "alpha"), ("sizes", "width")])
@pytest.mark.slow
def test_a_real_sweep_comes_back_to_half_a_grain(view, slider):
    steps = Steps(Scene(view=view), slider)
    swept = Swept()
    for panel in VIEWS[view].panels:
        if panel.sweep and panel.draw and slider in panel.inputs:
            swept.lines |= panel.sweep(steps).lines
    originals = [(plot, line) for plot, lines in swept.lines.items() for line in lines]
    grain = 2.0**-6
    grains = {(plot, axis): grain for plot in swept.lines for axis in ("y", "y2")}

    sweep = decoded(sweep_format.packed(steps, swept, grains))

    assert originals != []
    for (plot, original), line in zip(originals, sweep["lines"], strict=True):
        clipped = original.y.clip(-LARGEST_COUNT * grain, LARGEST_COUNT * grain)
        x_grain = line.get("x_grain", 1e-7)  # an x in the header has seven places
        assert line["plot"] == plot
        assert line["uid"] == original.uid
        assert line["axis"] == original.axis
        np.testing.assert_allclose(line["y"], clipped, rtol=0, atol=grain / 2)
        np.testing.assert_allclose(line["x"], original.x, rtol=1e-12, atol=x_grain / 2)
