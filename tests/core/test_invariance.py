"""No result depends on how a mixture is written down."""

from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.known.pure import FREEZING
from hsmix_core.properties.equations import BY_NAME
from hsmix_core.reference import fluid_range
from hsmix_core.sizes import distributions
from hsmix_core.sizes.composition import Composition
from lengths import repeats

amounts = hs.Mixture.from_amounts
PROBES = [1e-3, 0.3, 2.5]


def random_state(seed):
    """One to five sizes, from nearly equal to far apart, and some of them traces. The last three are absent."""
    rng = np.random.default_rng(seed)
    d = 2 + seed % 4
    count = 1 + seed % 5
    sizes = np.exp(-rng.choice([1e-7, 1e-3, 0.1, 1, 3]) * rng.random(count))
    volumes = 10 ** (-rng.choice([1, 1, 6]) * rng.random(count))
    mix = amounts([*sizes, *PROBES], [*volumes, 0, 0, 0], d, "volume")
    return rng, mix, rng.uniform(0.7, 1) * float(fluid_range.highest_eta(Composition.of(mix)))


class Everything(NamedTuple):
    values: np.ndarray  # Z, βa and some βμ
    errors: np.ndarray
    warnings: tuple


def everything(mix, eta, components=slice(None)):
    z = hs.reference_pressure(mix, eta)
    energy = hs.reference_free_energy(mix, eta)
    potentials = hs.reference_chemical_potentials(mix, eta)
    assert z.warnings == energy.warnings == potentials.warnings
    values = np.array([z.value, energy.value, *potentials.value[components]])
    errors = np.array([z.error, energy.error, *potentials.error[components]])
    return Everything(values, errors, z.warnings)


def assert_same(found, expected, values=1e-9, errors=1e-5):
    """The usual tolerances are those of rounding."""
    assert found.values == approx(expected.values, rel=values)
    assert found.errors == approx(expected.errors, rel=errors, abs=1e-12)
    assert found.warnings == expected.warnings


def split(mix, index, gap):
    """With a third of one component moved to the end, at nearly the same size. The mean of ln σ stays."""
    sizes = [*mix.diameters, mix.diameters[index]]
    fractions = [*mix.fractions, mix.fractions[index] / 3]
    sizes[index] *= np.exp(-gap / 3)
    sizes[-1] *= np.exp(2 * gap / 3)
    fractions[index] *= 2 / 3
    return hs.Mixture(sizes, fractions, mix.d)


@pytest.mark.parametrize("seed", range(repeats(10, 40)))
@pytest.mark.slow
def test_the_reference_is_the_same_permuted_rescaled_padded_or_split(seed):
    rng, mix, eta = random_state(seed)
    sizes = np.array(mix.diameters)
    fractions = np.array(mix.fractions)
    count = len(sizes)
    order = rng.permutation(count)
    expected = everything(mix, eta)

    assert_same(everything(hs.Mixture(sizes[order], fractions[order], mix.d), eta, np.argsort(order)), expected)
    assert_same(everything(hs.Mixture(sizes * 10 ** rng.uniform(-8, 8), fractions, mix.d), eta), expected)
    padded = hs.Mixture([*sizes, *np.geomspace(0.01, 100, 120)], [*fractions, *np.zeros(120)], mix.d)
    assert_same(everything(padded, eta, slice(count)), expected)
    assert_same(everything(hs.Mixture(sizes[:-3], fractions[:-3], mix.d), eta), everything(mix, eta, slice(-3)))
    assert_same(everything(split(mix, 0, 0), eta, slice(count)), expected)


@pytest.mark.parametrize("seed", range(repeats(10, 40)))
@pytest.mark.slow
def test_a_slight_split_changes_little(seed):
    _, mix, eta = random_state(seed)
    expected = everything(mix, eta)
    for gap in (1e-12, 1e-9, 1e-6, 1e-4):
        found = everything(split(mix, 0, gap), eta, slice(len(mix.diameters)))
        assert_same(found, expected, values=1e-6 + 10 * gap, errors=0.03)


def test_z_of_two_sizes_is_that_of_a_slight_split_however_little_surface_one_has():
    rng = np.random.default_rng(1)
    cases = [(5, 0.002, 5)]
    for _ in range(repeats(60, 3000)):
        cases.append((rng.integers(2, 6), 10 ** rng.uniform(-5, -1e-4), 10 ** rng.uniform(-12, 12)))

    for d, alpha, amount in cases:
        mix = amounts([1, alpha], [1, amount], d)
        whole = hs.compressibility_factor(mix, FREEZING[d], "REF")
        parted = hs.compressibility_factor(split(mix, 1, 1e-9), FREEZING[d], "REF")
        tolerance = 1e-8 if alpha > 1e-4 else 1e-7  # as docs/formulation.md says
        assert parted == approx(whole, rel=tolerance), (d, alpha, amount)


@pytest.mark.parametrize("name", [name for name in BY_NAME if name != "W"])
@pytest.mark.parametrize("d", [2, 3, 4])
def test_absent_sizes_count_towards_no_limit(name, d):
    if d in BY_NAME[name].dimensions:
        probes = np.linspace(0.1, 2, 150)
        many = hs.excess_chemical_potentials(hs.Mixture([1, *probes], [1, *0 * probes], d), 0.25, name)
        singly = [hs.excess_chemical_potentials(hs.Mixture([1, size], [1, 0], d), 0.25, name) for size in probes[::30]]
        assert many[1::30] == approx([each[1] for each in singly], rel=1e-10)


@pytest.mark.parametrize("count", [99, 100, 101])
def test_a_hundred_probes_in_one_size(count):
    mix = hs.Mixture([1, *np.linspace(0.1, 2, count)], [1] + [0] * count)
    assert hs.reference_chemical_potentials(mix, 0.4).value[1] == approx(0.7526, abs=3e-4)


def test_nearly_one_size_on_a_fine_grid():
    sizes = np.linspace(0.5, 1.5, 101)
    counts = np.exp(-(((sizes - 1) / 0.004) ** 2))
    on_grid = hs.reference_chemical_potentials(amounts(sizes, counts), 0.45)
    alone = hs.reference_chemical_potentials(hs.Mixture([1, 0.5, 1.5], [1, 0, 0]), 0.45)
    assert on_grid.value[[50, 0, 100]] == approx(alone.value, rel=1e-4)


@pytest.mark.parametrize("name", distributions.DISTRIBUTION_NAMES)
@pytest.mark.parametrize("d", FREEZING)
@pytest.mark.slow
def test_range_and_warnings_do_not_depend_on_the_number_of_components(name, d):
    for width in repeats((0.09, 0.5), (0.05, 0.09, 0.15, 0.3, 0.5)):
        mixes = [
            hs.Mixture.from_distribution(distributions.named_distribution(name, width), d, n) for n in (5, 6, 8, 12, 16)
        ]
        ends = {float(fluid_range.highest_eta(Composition.of(mix))) for mix in mixes}
        onsets = [min(1, float(fluid_range.depletion_onset(Composition.of(mix)))) for mix in mixes]
        assert len(ends) == 1, width
        assert onsets == approx(len(onsets) * onsets[-1:], rel=0.02), width


def test_a_narrow_lognormal_stays_fluid_however_it_is_divided():
    named = distributions.named_distribution("lognormal", 0.09)
    found = [hs.reference_pressure(hs.Mixture.from_distribution(named, 3, n), 0.54) for n in (5, 6, 8, 12, 16)]
    assert np.ptp([each.value for each in found]) < found[0].error


@pytest.mark.parametrize("d", fluid_range.DENSE_ENDS)
def test_two_sizes_go_past_freezing_as_the_manual_says(d):
    """Also on the limits themselves, and with an absent size beside them."""
    factor = {2: 1.35, 3: 1.2}[d]
    for alpha in (0.05, 0.3, 0.5, 0.7, 1 / factor, 1.001 / factor):
        for share in (0.05, 0.1, 0.3, 0.5, 0.8, 0.9, 0.901):
            surface = share * alpha / (share * alpha + 1 - share)
            stays_fluid = alpha <= 1 / factor and 0.1 <= share <= 0.9 and 0.2 <= surface <= 0.8
            for mix in (
                amounts([1, alpha], [share, 1 - share], d, "volume"),
                amounts([1, alpha, 0.9], [share, 1 - share, 0], d, "volume"),
            ):
                assert (fluid_range.highest_eta(Composition.of(mix)) > FREEZING[d]) == stays_fluid, (alpha, share)
