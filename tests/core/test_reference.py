"""The reference's exact properties, and its stated error. A tolerance with no comment allows for rounding alone."""

import math

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.data import tables
from hsmix_core.data.points import sampled_orders
from hsmix_core.known.pure import FREEZING
from hsmix_core.properties.reference_values import reference_coefficient
from outside import unit

Z = hs.compressibility_factor
binary = hs.Mixture.binary


def best_pure(d, eta):
    return Z(hs.Mixture([1], [1], d), eta, pure="kolafa" if d < 4 else "pade")


def by_volume(alpha, volumes, d):
    """Two sizes, with the volumes of the large and the small spheres in this proportion."""
    return hs.Mixture.from_amounts([1, alpha], volumes, d, "volume")


def relative_error(mix, eta):
    found = hs.reference_pressure(mix, eta)
    return found.error / found.value


@pytest.mark.parametrize(("d", "n"), sampled_orders())
@pytest.mark.slow
def test_virials_are_symmetric_in_the_species(d, n):
    lowest = hs.monte_carlo_points(d, n).alpha.min() * (1 + 1e-12)
    alphas = np.geomspace(lowest, 1 / lowest, 23)
    for n1 in range(1, n):
        own = hs.reference_virial(n1, n - n1, alphas, d)
        mirrored = hs.reference_virial(n - n1, n1, 1 / alphas, d)

        tolerance = 1e-3 * own.error + 1e-10 * abs(own.value)  # a thousandth of the stated error, or rounding
        assert (abs(own.value - alphas**d * mirrored.value) <= tolerance).all(), n1
        assert own.error == approx(alphas**d * mirrored.error, rel=1e-3), n1


@pytest.mark.parametrize(("d", "n"), sampled_orders())
def test_at_equal_sizes_virials_are_the_pure_fluids(d, n):
    pure_value = hs.exact_virial(n, 0, 1, d)
    pure_error = hs.reference_virial(n, 0, 1, d).error
    for n1 in range(1, n):
        found = hs.reference_virial(n1, n - n1, 1, d)

        assert found.value == approx(pure_value, rel=1e-11), n1
        assert found.error == approx(pure_error, rel=1e-11), n1


@pytest.mark.parametrize(("d", "n"), sampled_orders())
def test_at_equal_sizes_virials_have_the_exact_slope_and_no_step_in_curvature(d, n):
    pure_value = hs.exact_virial(n, 0, 1, d)
    step = 1e-4
    for n1 in range(1, n):
        values = hs.reference_virial(n1, n - n1, 1 + step * np.arange(-2, 3), d).value
        slope = (values[3] - values[1]) / (2 * step)
        curvature_below, _, curvature_above = np.diff(values, 2) / step**2

        # The tolerances are for the finite differences.
        assert slope == approx(d * n1 / n * pure_value, rel=1e-5), n1
        assert curvature_below == approx(curvature_above, rel=0.02, abs=0.02 * abs(pure_value)), n1


@pytest.mark.parametrize(
    ("n1", "n2", "alpha", "d"), [(2, 1, 0.002, 8), (3, 1, 0.4, 3), (1, 3, 900, 3), (5, 4, 0.3, 1), (4, 0, 0.3, 4)]
)
def test_an_exact_virial_is_its_own_reference(n1, n2, alpha, d):
    found = hs.reference_virial(n1, n2, alpha, d)

    assert found.value == hs.exact_virial(n1, n2, alpha, d)
    assert found.error == 0


@pytest.mark.parametrize(("n1", "n2", "alpha"), [(10, 0, 1.0), (0, 10, 0.5)])
def test_a_sampled_pure_coefficient_keeps_its_error(n1, n2, alpha):
    found = hs.reference_virial(n1, n2, alpha, 5)

    assert found.error / abs(found.value) == approx(0.02, rel=0.3)  # b_10 in d = 5 is known to about 2%


def family_weights(n, alpha, x1, d):
    """[n2] → the factor of B*_{n−n2,n2} in a mixture's B_n, with σ1 = 1."""
    return np.array(
        [math.comb(n, n2) * x1 ** (n - n2) * (1 - x1) ** n2 * alpha ** (d * (n2 - 1)) for n2 in range(n + 1)]
    )


def test_a_mixtures_coefficient_has_its_families_errors():
    families = [hs.reference_virial(4 - n2, n2, 0.5, 4) for n2 in range(5)]
    weights = family_weights(4, alpha=0.5, x1=0.25, d=4) * 2.0**12  # σ1^(d(n − 1))

    found = reference_coefficient(hs.Mixture([2, 1], [0.25, 0.75], 4), 4)

    assert found.value == approx(weights @ [family.value for family in families])
    assert found.error > 0
    assert found.error == approx(np.linalg.norm(weights * [family.error for family in families]))


def fluid_etas(d):
    return np.linspace(0, FREEZING[d], 12)


@pytest.mark.parametrize("d", FREEZING)
def test_one_size_is_the_pure_fluid(d):
    etas = fluid_etas(d)

    for mix in (binary(1, 0.3, d), binary(0.2, 0, d), binary(0.2, 1, d), binary(7, 1, d), hs.Mixture([3], [1], d)):
        assert hs.reference_pressure(mix, etas).value == approx(best_pure(d, etas), rel=1e-9), mix


@pytest.mark.parametrize("d", FREEZING)
def test_nearly_equal_sizes_have_no_linear_term(d):
    etas = fluid_etas(d)

    assert Z(binary(1 - 1e-4, 0.2, d), etas, "REF") == approx(best_pure(d, etas), rel=1e-6)  # one would give 1e-4


@pytest.mark.parametrize("d", FREEZING)
def test_points_are_an_ideal_gas_in_the_free_volume(d):
    etas = fluid_etas(d)
    expected = 0.3 * best_pure(d, etas) + 0.7 / (1 - etas)

    assert Z(binary(1e-6, 0.3, d), etas, "REF") == approx(expected, rel=2e-5)  # the terms of order α


@pytest.mark.parametrize("d", FREEZING)
def test_tiny_spheres_with_a_share_of_the_volume_are_a_pure_fluid_in_the_free_volume(d):
    etas = fluid_etas(d)
    free = 1 - 0.4 * etas
    expected = best_pure(d, 0.6 * etas / free) / free

    assert Z(by_volume(1e-6, [0.4, 0.6], d), etas, "REF") == approx(expected, rel=2e-5)  # the terms of order α


def test_rods_are_exact():
    found = hs.reference_pressure(binary(0.3, 0.4, 1), [0, 0.5, 0.99])

    assert found.value == approx([1, 2, 100], rel=1e-13)  # 1/(1 − η)
    assert not found.error.any()


def summed_over_families(n, alpha, x1, d):
    return family_weights(n, alpha, x1, d) @ [hs.reference_virial(n - n2, n2, alpha, d).value for n2 in range(n + 1)]


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressure_starts_with_the_exact_virial_coefficients(d):
    mean_volume = unit(d, 2) * (0.2 + 0.8 * 0.37**d)
    etas = np.linspace(0.001, 0.02, 20) * FREEZING[d]

    z = Z(binary(0.37, 0.2, d), etas, "REF")

    second, third, *_ = np.polynomial.polynomial.polyfit(etas, (z - 1) / etas, 4)
    assert second == approx(summed_over_families(2, 0.37, 0.2, d) / mean_volume, rel=1e-6)  # the polynomial's error
    assert third == approx(summed_over_families(3, 0.37, 0.2, d) / mean_volume**2, rel=1e-6)


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressures_virial_coefficients_are_the_sampled_ones(d):
    for n in (2, 3, 4, 5):
        found = hs.virial_coefficient(binary(0.37, 0.2, d), n, "REF")

        assert found == approx(summed_over_families(n, 0.37, 0.2, d), rel=2e-5), n  # it uses a series fitted to them


@pytest.mark.parametrize("d", FREEZING)
def test_chemical_potentials_are_the_free_energys_derivatives_in_any_order_and_with_any_pure_fluid(d):
    sizes = np.array([1, 0.3])
    amounts = np.array([0.4, 0.5 / 0.3**d]) * FREEZING[d]
    eta = amounts @ sizes**d

    def total_free_energy(amounts):
        mix = hs.Mixture.from_amounts(sizes, amounts, d)
        return amounts.sum() * hs.excess_free_energy(mix, amounts @ sizes**d, "REF")

    steps = 1e-6 * np.eye(2)
    slopes = [(total_free_energy(amounts + step) - total_free_energy(amounts - step)) / 2e-6 for step in steps]

    swapped = hs.Mixture.from_amounts(5 * sizes[::-1], amounts[::-1], d)
    for pure in ("CS", "kolafa", "pade2001"):
        potentials = hs.excess_chemical_potentials(swapped, eta, "ref", pure)
        assert potentials[::-1] == approx(slopes, rel=1e-6), pure  # the differences' error


@pytest.mark.parametrize("d", FREEZING)
def test_nothing_jumps_where_the_atlas_ends(d):
    eta = 0.9 * FREEZING[d]

    above = Z(by_volume(0.05 + 1e-9, [1, 1], d), eta, "REF")
    below = Z(by_volume(0.05 - 1e-9, [1, 1], d), eta, "REF")

    assert above == approx(below, rel=1e-6)


@pytest.mark.parametrize("d", FREEZING)
def test_the_error_grows_where_the_data_thin_out(d):
    eta = 0.85 * FREEZING[d]

    among_data = relative_error(by_volume(0.5, [1, 1], d), eta)
    beyond_data = relative_error(by_volume(0.03, [1, 1], d), eta)

    assert among_data < 6e-4  # about the precision of the simulations
    assert beyond_data > 3 * among_data


def error_over_distance_from_sp(d, share_of_least_alpha):
    """Below the simulations SP and the reference are about equally credible, and in high d they differ by per cents."""
    alpha = share_of_least_alpha * hs.simulated_pressures(d).alpha.min()
    mix = by_volume(alpha, [0.8, 0.2], d)
    eta = 0.6 * FREEZING[d]
    found = hs.reference_pressure(mix, eta)
    return found.error / abs(found.value - Z(mix, eta, "SP"))


@pytest.mark.parametrize("d", FREEZING)
def test_far_below_the_simulations_the_error_is_30_per_cent_of_the_distance_from_sp(d):
    assert error_over_distance_from_sp(d, share_of_least_alpha=0.25) > 0.3


@pytest.mark.parametrize("d", [4, 5])
def test_just_below_the_simulations_the_error_is_14_per_cent_of_the_distance_from_sp(d):
    assert error_over_distance_from_sp(d, share_of_least_alpha=0.9) > 0.14


@pytest.mark.parametrize(("d", "alpha"), [(4, 0.2), (5, 0.3)])
def test_the_error_rises_steeply_where_the_simulations_end(d, alpha):
    eta = 0.9 * FREEZING[d]

    at_the_end = relative_error(by_volume(alpha, [4, 1], d), eta)
    below = relative_error(by_volume(0.8 * alpha, [4, 1], d), eta)

    assert below > 1.4 * at_the_end


@pytest.mark.parametrize("d", FREEZING)
def test_the_error_of_one_size_covers_the_errors_of_its_virial_coefficients(d):
    errors = {int(row["n"]): float(row["error"]) for row in tables.rows("pure_virial_modern.csv") if int(row["d"]) == d}
    for eta in np.array([0.1, 0.2, 0.3]) * FREEZING[d]:
        inherited = math.hypot(*(error * eta ** (n - 1) for n, error in errors.items()))

        assert hs.reference_pressure(hs.Mixture([1], [1], d), eta).error > inherited


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hs.reference_pressure(binary(0.9, 0.5), [0.3, 0.5]), "eta = 0.5 .* at most 0.494 .* use 'SP'"),
        (lambda: hs.reference_pressure(binary(0.5, 0.5, 6), 0.1), "stops at d = 5.* use model = 'SP'"),
        (lambda: hs.excess_free_energy(binary(0.5, 0.5, 6), 0.1, "REF"), "one of .*SP.* in d = 6"),
        (lambda: hs.reference_virial(2, 2, 0.04), "0.05 to 20.* sample_virial"),
        (lambda: hs.reference_virial(4, 5, 0.5), "stops at n = 8 in d = 3"),
    ],
)
def test_beyond_its_range_it_names_what_to_use(call, message):
    with pytest.raises(ValueError, match=message):
        call()
