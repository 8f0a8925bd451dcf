"""Explore has something to show, or says why not, at every d and n."""

import base64

import numpy as np
import pytest

from hsmix_app.scene import Scene
from hsmix_app.settings import FLUID_ETAS
from hsmix_app.views.explore.cursors import virial_values
from hsmix_app.views.explore.deviations import mixture_deviations
from hsmix_app.views.explore.eos import eos_figure
from hsmix_app.views.explore.virial import virial_figure


def lines_in(trace):
    """Each line of a trace ends with a gap."""
    return np.isnan(np.frombuffer(base64.b64decode(trace["y"]["bdata"]), "<f4")).sum()


@pytest.mark.parametrize("d", range(1, 9))
def test_every_order_has_a_curve_and_a_row_for_each_family(d):
    suffix = "" if d == 3 else " (extended)"
    for n in range(2, 11):
        scene = Scene(d=d, n=n, n1=1)
        figure, note = virial_figure(scene)
        traces = {trace["name"]: trace for trace in figure["data"] if "yaxis" not in trace}
        curves_of_w = [traces[name] for name in ("W", "W, other families") if name in traces]

        assert {"SYH", "W", f"H{suffix}", f"BS{suffix}"} <= set(traces), n
        assert sum(map(lines_in, curves_of_w)) == n - 1
        assert len(virial_values(scene).rows) == n - 1
        if "Monte Carlo (hsmix)" not in traces:
            assert "exact" in note or "no points" in note, n


@pytest.mark.parametrize("d", range(1, 9))
def test_every_dimension_has_pressures(d):
    scene = Scene(d=d, eta=FLUID_ETAS[d])

    assert eos_figure(scene).figure["data"]
    assert mixture_deviations(scene).rows
