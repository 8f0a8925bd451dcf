"""examples/extra_card.py, run as its docstring says."""

import sys

from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hosting import ROOT, Server


def test_the_added_graph_opens_at_the_link_and_follows_the_sliders(visit):
    command = [sys.executable, str(ROOT / "examples/extra_card.py")]
    with Server(command=command, HOST="127.0.0.1") as server:
        driver = visit("d=2&eta=0.5", url=server.url, is_first=True)
        title = driver.page.locator("#compressibility .gtitle")
        expect(title).to_have_text("d = 2, α = 0.3, x₁ = 0.75")

        alpha = driver.drag("alpha", 0.6).release().settings["alpha"]

        expect(title).to_have_text(f"d = 2, α = {alpha}, x₁ = 0.75")
        expected = hs.isothermal_compressibility(hs.Mixture.binary(alpha, 0.75, 2), 0.5, "SP")
        assert driver.traces("compressibility")["SP"][-1] == approx(expected)
        assert len([request for request in driver.requests if "plotly.v" in request.url]) == 1
        driver.page.close()
