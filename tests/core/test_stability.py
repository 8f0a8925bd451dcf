"""Spinodals, and the warnings that a value comes with."""

import dataclasses
import pickle
import re

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.known.geometry import fraction_at_share
from hsmix_core.known.pure import FREEZING, pure_fluid
from hsmix_core.properties import reference_values
from hsmix_core.properties.equations import REFERENCE
from hsmix_core.properties.stability import is_unstable
from hsmix_core.reference import fluid_range
from hsmix_core.sizes.composition import Composition
from lengths import repeats


def by_volume(alpha, share, d=3):
    return hs.Mixture.from_amounts([1, alpha], [share, 1 - share], d, "volume")


def determinant(mix, eta, model):
    """Of the free energy's second derivatives in the densities, by plain differences of βμ."""
    sizes = np.array(mix.diameters)
    counts = np.array(mix.fractions) * eta / (mix.fractions @ sizes**mix.d)

    def potentials(counts):
        own = hs.Mixture.from_amounts(sizes, counts, mix.d)
        return np.log(counts) + hs.excess_chemical_potentials(own, counts @ sizes**mix.d, model)

    steps = 1e-5 * np.eye(len(sizes))
    return np.linalg.det([potentials(counts * (1 + step)) - potentials(counts * (1 - step)) for step in steps])


@pytest.mark.parametrize(
    ("mix", "model"),
    [
        (by_volume(0.1, 0.25), "W"),
        (by_volume(0.1, 0.3), "REF"),
        (hs.Mixture.binary(0.3, 0.00104, 5), "REF"),
        (hs.Mixture.from_amounts([1, 0.06, 0.05], [2, 1, 1], by="volume"), "REF"),
    ],
)
def test_the_spinodal_is_where_the_free_energy_stops_being_convex(mix, model):
    eta = hs.spinodal(mix, model)
    assert determinant(mix, eta - 1e-4, model) > 0 > determinant(mix, eta + 1e-4, model)
    assert determinant(mix, eta / 2, model) > 0


@pytest.mark.parametrize(
    ("mix", "model"),
    [
        (by_volume(0.05, 0.5), "BMCSL"),
        (by_volume(0.5, 0.5), "REF"),
        (by_volume(0.1, 1), "W"),
        (by_volume(0.01, 0.5, 1), "REF"),
    ],
)
def test_some_never_separate(mix, model):
    assert hs.spinodal(mix, model) is None


@pytest.mark.parametrize("d", FREEZING)
@pytest.mark.slow
def test_the_search_is_spared_only_where_it_would_find_nothing(d):
    alphas, shares = np.meshgrid(np.linspace(fluid_range.STABLE_BINARIES_FROM[d], 1, 40), np.linspace(0.01, 0.99, 30))
    mixes = Composition.of_binaries(d, alphas.ravel(), fraction_at_share(d, alphas, shares).ravel())
    for part in (0.8, 1):
        etas = part * np.broadcast_to(fluid_range.highest_eta(mixes), alphas.size)
        assert not is_unstable(REFERENCE, mixes, etas[:, None], pure_fluid(d, "pade")).any()


def test_traces_on_both_sides_of_one_size_bring_no_spinodal():
    rng = np.random.default_rng(5)
    mixes = [hs.Mixture.from_amounts([1, 0.39, 0.32], [1, 96, 3], 2, "volume")]
    for _ in range(repeats(10, 40)):
        mixes.append(hs.Mixture.from_amounts([1, *rng.uniform(0.15, 0.9, 2)], rng.dirichlet([0.5] * 3), 2, "volume"))
    assert [hs.spinodal(mix) for mix in mixes] == [None] * len(mixes)


@pytest.mark.parametrize("seed", range(repeats(8, 16)))
def test_the_warning_starts_at_the_spinodal(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    count = 2 + seed % 3
    mix = hs.Mixture.from_amounts(np.geomspace(1, 0.3 * rng.random() ** 2, count), rng.random(count), d, "volume")
    end = float(fluid_range.highest_eta(Composition.of(mix)))
    spinodal = hs.spinodal(mix)
    for eta in [end] if spinodal is None else [spinodal - 1e-6, spinodal + 1e-6]:
        is_warned = "unstable" in " ".join(hs.reference_pressure(mix, eta).warnings)
        assert is_warned == (spinodal is not None and eta > spinodal)


def test_repr_shows_the_warnings_and_str_keeps_its_form():
    doubted = hs.reference_pressure(by_volume(0.1, 0.3), 0.49)
    plain = hs.reference_pressure(by_volume(0.1, 0.3), 0.1)

    assert "warnings=(" in repr(doubted)
    assert "own free energy is unstable" in repr(doubted)
    assert repr(plain) == f"ReferenceValue(value={plain.value}, error={plain.error})"
    assert re.fullmatch(r"[\d.]+ ± [\d.]+", str(doubted))


@pytest.mark.parametrize(
    ("mix", "eta", "causes"),
    [
        (hs.Mixture.binary(0.3, 0.00104, 5), 0.17, ["unstable", "depletion"]),
        (hs.Mixture.binary(0.3, 0.00104, 5), 0.05, []),
        (by_volume(0.02, 0.5), 0.09, ["depletion"]),
        (by_volume(0.1, 0.3), 0.49, ["unstable", "depletion"]),
        (hs.Mixture.binary(0.714, 0.5), 0.5, ["freezing"]),
        (hs.Mixture.binary(0.3, 0.75), 0.49, []),
        (by_volume(0.01, 0.5, 1), 0.9, []),
    ],
)
def test_a_value_says_why_there_may_be_no_such_fluid(mix, eta, causes):
    for find in (hs.reference_pressure, hs.reference_free_energy, hs.reference_chemical_potentials):
        said = find(mix, [0.001, eta]).warnings
        assert [cause for cause in ("unstable", "depletion", "freezing") if cause in " ".join(said)] == causes
        assert len(said) == len(causes)
        assert not find(mix, 0.001).warnings


def test_depletion_sets_in_at_three_kt_by_asakura_and_oosawa():
    (eta,) = fluid_range.depletion_onset(Composition.of(by_volume(0.1, 0.4))).flat
    assert 0.6 * eta / (1 - 0.4 * eta) * (1 + 1.5 / 0.1) == approx(3)


def test_warnings_are_found_only_when_read_and_survive_pickling(monkeypatch):
    asked = []
    monkeypatch.setattr(reference_values, "reference_warnings", lambda *state: asked.append(state) or ("doubt",))
    found = hs.reference_pressure(by_volume(0.1, 0.5), np.linspace(0, 0.4))
    assert not asked
    assert len(dataclasses.astuple(found)) == 2
    assert pickle.loads(pickle.dumps(found)).warnings == found.warnings == ("doubt",)
    assert len(asked) == 1


def test_the_command_prints_each_warning_once(command):
    notes = command("eos --d 5 --alpha 0.3 --x1 0.00104 --eta 0.16 0.17 0.18").notes
    assert notes.count("own free energy is unstable") == 1


def test_an_impossible_contact_value_comes_with_a_warning(command):
    mix = hs.Mixture.binary(0.01, 1e-5, 2)
    with pytest.warns(UserWarning, match="e2 gives the contact value -375 for species 1 and 1") as caught:
        hs.contact_values(mix, 0.6, "e2")
    assert caught[0].filename == __file__
    assert (hs.contact_values(mix, 0.6, "SYH") > 1).all()
    assert "contact value -375" in command("eos --d 2 --alpha 0.01 --x1 1e-5 --eta 0.6 --contacts --model e2").notes
