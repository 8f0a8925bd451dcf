"""docs/formulation.md is enough: plain_reference.py was written from it alone, and agrees with the product."""

import re
from pathlib import Path

import numpy as np
import plain_reference
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.data import tables
from hsmix_core.known.pure import FREEZING, pure_fluid
from hsmix_core.reference import fluid_range
from hsmix_core.sizes.composition import Composition

PAGE = (Path(__file__).parents[2] / "docs/formulation.md").read_text(encoding="utf-8")
PLAIN = {d: plain_reference.Reference(d, tables.FOLDER) for d in range(1, 6)}


def table(header):
    """The rows of the page's table that starts so, with each cell as a list of numbers."""
    lines = re.search(rf"^{re.escape(header)}.*\n.*\n((?:\|.*\n)+)", PAGE, re.M)[1].splitlines()
    return [[[float(word) for word in cell.split()] for cell in line.strip("|").split("|")] for line in lines]


def highest_eta(mix):
    return float(fluid_range.highest_eta(Composition.of(mix)))


@pytest.mark.parametrize("d", FREEZING)
def test_the_two_versions_agree_at_random_states(d):
    rng = np.random.default_rng(d)
    for _ in range(150):
        count, spread = rng.integers(1, 7), rng.choice([0.01, 0.1, 0.3, 1, 2])
        diameters = np.exp(spread * rng.normal(size=count))
        amounts = rng.dirichlet([0.7] * count) / diameters ** rng.choice([0, d - 1, d])
        mix = hs.Mixture.from_amounts(diameters, amounts, d)
        assert PLAIN[d].highest_eta(diameters.tolist(), amounts.tolist()) == highest_eta(mix)
        eta = highest_eta(mix) * rng.random() ** 0.2
        value, error = PLAIN[d].pressure(diameters.tolist(), amounts.tolist(), eta)
        z = hs.reference_pressure(mix, eta)
        assert (z.value, z.error) == (approx(value, rel=1e-8), approx(error, rel=1e-6, abs=1e-10))


@pytest.mark.parametrize("row", table("| d | Diameters"), ids=str)
def test_both_versions_meet_the_values_to_check_a_program_by(row):
    (d,), diameters, amounts, (eta,), (value,), (error,), (highest,) = row
    mix, plain = hs.Mixture.from_amounts(diameters, amounts, int(d)), PLAIN[d]
    z = hs.reference_pressure(mix, eta)
    expected = (approx(value, rel=1e-8), approx(error, rel=1e-6))
    assert (z.value, z.error) == expected
    assert plain.pressure(diameters, amounts, eta) == expected
    assert highest_eta(mix) == plain.highest_eta(diameters, amounts) == highest


def test_the_pade_table_is_the_products():
    for (d,), top, bottom in table("| d | U_0"):
        fluid = pure_fluid(int(d), "pade")
        assert (top, bottom) == (approx(fluid.top, rel=1e-9), approx(fluid.bottom[1:], rel=1e-9))
