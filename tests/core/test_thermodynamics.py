"""The free energy and the chemical potentials. A tolerance with no comment allows for rounding alone."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import cubature

import hsmix_core as hs
from hsmix_core.known.packing import densest_packing
from hsmix_core.models import eos_models
from lengths import repeats

CASES = [(d, model.name) for d in range(1, 9) for model in eos_models(d)]


def test_bmcsl_against_feos_and_teqp():
    """FeOs 0.10.5 and teqp 0.23.2 agree on these to 1e-15."""
    mix = hs.Mixture([1, 0.5], [0.25, 0.75])
    z = 5.68304254667891
    potentials = [16.1299244354407, 4.23694011010025]
    free_energy = np.dot(potentials, mix.fractions) - (z - 1)

    assert hs.compressibility_factor(mix, 0.4, "BMCSL") == approx(z, abs=1e-12)
    assert hs.excess_chemical_potentials(mix, 0.4, "BMCSL") == approx(potentials, abs=1e-12)
    assert hs.excess_free_energy(mix, 0.4, "BMCSL") == approx(free_energy, abs=1e-12)
    assert hs.virial_coefficient(mix, 2, "BMCSL") == approx(0.609501699719895, abs=1e-14)
    assert hs.virial_coefficient(mix, 3, "BMCSL") == approx(0.255883094790070, abs=1e-14)


def test_an_absent_species_has_an_insertion_potential():
    found = hs.excess_chemical_potentials(hs.Mixture([1, 0.5], [1, 0]), 0.4, "BMCSL")

    assert found == approx([9.03703704, 2.80170911], abs=1e-8)  # their last digit


def test_an_absent_species_changes_no_other_potential():
    two = hs.excess_chemical_potentials(hs.Mixture([1, 0.5], [1, 0]), 0.4, "BMCSL")
    three = hs.excess_chemical_potentials(hs.Mixture([1, 0.5, 0.001], [1, 0, 0]), 0.4, "BMCSL")

    assert three[:2] == approx(two, abs=1e-12)


def test_a_point_has_only_to_miss_the_spheres():
    *_, of_point = hs.excess_chemical_potentials(hs.Mixture([1, 0.5, 0.001], [1, 0, 0]), 0.4, "BMCSL")

    assert of_point == approx(-np.log(1 - 0.4), abs=0.003)  # its diameter adds 3ση/(1 − η) = 0.002


@pytest.mark.parametrize(("d", "model"), CASES)
def test_the_euler_relation(d, model):
    rng = np.random.default_rng(d)
    for _ in range(repeats(2, 5)):
        components = 2 if model == "W" else rng.integers(1, 7)
        mix = hs.Mixture(10 ** rng.uniform(-3, 0, components), rng.dirichlet(np.ones(components)), d)
        etas = rng.uniform(0, 0.95, 4)

        gibbs = hs.excess_free_energy(mix, etas, model) + hs.compressibility_factor(mix, etas, model) - 1

        assert hs.excess_chemical_potentials(mix, etas, model) @ mix.fractions == approx(gibbs, rel=1e-10)


@pytest.mark.parametrize(("d", "model"), CASES)
def test_the_potentials_are_the_derivatives_of_the_free_energy(d, model):
    diameters = np.array([1, 0.6])
    amounts = np.array([0.1, 0.2])

    def state(amounts):
        """The mixture, and its η."""
        return hs.Mixture(diameters, amounts / amounts.sum(), d), amounts @ diameters**d

    def total_free_energy(amounts):
        return amounts.sum() * hs.excess_free_energy(*state(amounts), model)

    steps = 1e-6 * np.eye(2)
    slopes = [(total_free_energy(amounts + step) - total_free_energy(amounts - step)) / 2e-6 for step in steps]

    assert hs.excess_chemical_potentials(*state(amounts), model) == approx(slopes, rel=1e-7)  # the differences' error


@pytest.mark.parametrize(("d", "model"), CASES)
def test_the_free_energy_is_the_integral_of_z(d, model):
    mix = hs.Mixture([1, 0.6], [1 / 3, 2 / 3], d)

    def integrand(eta):
        return (hs.compressibility_factor(mix, eta, model) - 1) / eta

    for eta in (0.2, 0.95):
        integral = cubature(integrand, [0], [eta], rtol=1e-13, max_subdivisions=200).estimate.item()
        assert hs.excess_free_energy(mix, eta, model) == approx(integral, rel=1e-11)


@pytest.mark.parametrize(("d", "model"), CASES)
def test_the_ideal_gas_has_no_excess(d, model):
    mix = hs.Mixture.binary(0.5, 1, d)

    assert hs.excess_free_energy(mix, 0, model) == 0
    assert hs.excess_chemical_potentials(mix, 0, model).tolist() == [0, 0]


@pytest.mark.parametrize(("d", "model"), CASES)
def test_a_dilute_gas_has_the_excess_of_its_second_virial_coefficients(d, model):
    mix = hs.Mixture.binary(0.5, 1, d)
    eta = 1e-12

    assert hs.excess_free_energy(mix, eta, model) == approx(2 ** (d - 1) * eta, rel=1e-9, abs=0)
    assert hs.excess_chemical_potentials(mix, eta, model) == approx([2**d * eta, 1.5**d * eta], rel=1e-9, abs=0)


@pytest.mark.parametrize(("d", "model"), CASES)
def test_an_absent_species_is_the_limit_of_a_trace(d, model):
    absent = hs.excess_chemical_potentials(hs.Mixture.binary(0.5, 1, d), 0.1, model)
    trace = hs.excess_chemical_potentials(hs.Mixture.binary(0.5, 1 - 1e-11, d), 0.1, model)

    assert absent == approx(trace, rel=1e-7)  # the trace's own effect, and rounding


@pytest.mark.parametrize("function", [hs.excess_free_energy, hs.excess_chemical_potentials])
@pytest.mark.parametrize("eta", [1.2, -0.1])
def test_impossible_packing_fractions_are_refused(function, eta):
    with pytest.raises(ValueError, match=f"eta = {eta}"):
        function(hs.Mixture([1], [1]), eta)


def test_ten_fractions_of_a_tenth_are_accepted():
    found = hs.excess_chemical_potentials(hs.Mixture([1] * 10, [0.1] * 10), 0.5, pure="CS")

    assert found == approx([17] * 10)  # Carnahan and Starling's (8η − 9η² + 3η³)/(1 − η)³


@pytest.mark.parametrize(("d", "model"), [(3, "SYH"), (8, "SYH"), (3, "BMCSL"), (3, "H"), (3, "BS")])
def test_a_thousand_components_of_two_sizes_have_the_potentials_of_two(d, model):
    many = hs.Mixture([1, 0.5] * 500, [0.001] * 1000, d)
    two = hs.excess_chemical_potentials(hs.Mixture.binary(0.5, 0.5, d), 0.1, model)
    assert hs.excess_chemical_potentials(many, 0.1, model) == approx(np.tile(two, 500), rel=1e-11)


def test_the_extended_models_state_their_limit():
    with pytest.raises(ValueError, match="at most 100 components in d = 2, and mix has 1,000"):
        hs.excess_free_energy(hs.Mixture([1] * 1000, [0.001] * 1000, 2), 0.1, "H")


def falling_z(eta):
    """A pure fluid whose ηZ = η − η²/0.666 has its top, 0.1665, at η = 0.333."""
    return 1 - eta / 0.666


TOP_PRESSURE = 0.1665 / (np.pi / 6)


def test_a_pressure_just_below_its_top_is_found_on_the_rising_side():
    eta = hs.packing_fraction(hs.Mixture([1], [1]), TOP_PRESSURE * (1 - 1e-6), pure=falling_z)

    assert eta == approx(0.333 * (1 - 1e-3), rel=1e-6)  # on a parabola, 1e-6 below is 1e-3 aside


def test_a_pressure_above_its_top_is_refused_with_that_top():
    with pytest.raises(ValueError, match=r"at most 0\.317992, .* at eta = 0\.33(3000|2999)"):
        hs.packing_fraction(hs.Mixture([1], [1]), 1.01 * TOP_PRESSURE, pure=falling_z)


PROVEN_DENSEST = [(2, np.pi / 12**0.5), (3, np.pi / 18**0.5), (8, np.pi**4 / 384)]


@pytest.mark.parametrize(("d", "densest"), PROVEN_DENSEST)
def test_the_bound_on_packing_one_size_is_the_densest_lattice(d, densest):
    assert densest <= densest_packing(hs.Mixture([2], [1], d)) < densest + 1e-4  # rounded up to four digits


@pytest.mark.parametrize(("d", "densest"), PROVEN_DENSEST)
def test_the_bound_on_packing_lets_tiny_spheres_fill_the_holes(d, densest):
    mix = hs.Mixture.from_amounts([1, 1e-3], [1, 1], d, "volume")

    assert densest_packing(mix) == approx(1 - (1 - densest) ** 2, rel=1e-3)  # from bounds of four digits


@pytest.mark.parametrize("model", ["SYH", "W", "H", "BS", "SP", "e2"])
def test_one_component_is_the_pure_fluid(model):
    """Carnahan and Starling's Z = (1 + η + η² − η³)/(1 − η)³ and βa = (4η − 3η²)/(1 − η)², at η = 1/2."""
    mix = hs.Mixture([2], [1])

    assert hs.compressibility_factor(mix, 0.5, model, "CS") == approx(13)
    assert hs.excess_free_energy(mix, 0.5, model, "CS") == approx(5)
