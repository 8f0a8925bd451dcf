"""The reference: its exact properties, and its accuracy on states that it never saw."""

import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.atlas import series_table
from hsmix_core.atlas.simulated import fitted_and_held_out, sharp_runs
from hsmix_core.atlas.validation import validation
from hsmix_core.data import tables
from hsmix_core.data.points import sampled_orders
from hsmix_core.known.pure import FREEZING
from hsmix_core.properties.reference_values import reference_coefficient
from hsmix_core.reference import pressure, series
from outside import rows, unit

Z, binary = hs.compressibility_factor, hs.Mixture.binary
MANUAL = (Path(__file__).parents[2] / "docs/reference.md").read_text(encoding="utf-8")


def best_pure(d, eta):
    return Z(hs.Mixture([1], [1], d), eta, pure="kolafa" if d < 4 else "pade")


@pytest.mark.parametrize(("d", "n"), sampled_orders())
def test_virials_obey_the_exact_conditions_and_pass_through_the_atlas(d, n):
    lowest = hs.monte_carlo_points(d, n).alpha.min() * (1 + 1e-12)
    alphas, b_n, scores = np.geomspace(lowest, 1 / lowest, 23), hs.exact_virial(n, 0, 1, d), []
    for n1 in range(1, n):
        own, mirrored = hs.reference_virial(n1, n - n1, alphas, d), hs.reference_virial(n - n1, n1, 1 / alphas, d)
        assert (abs(own.value - alphas**d * mirrored.value) <= 1e-3 * own.error + 1e-10 * abs(own.value)).all()
        assert own.error == approx(alphas**d * mirrored.error, rel=1e-3)
        near = hs.reference_virial(n1, n - n1, 1 + 1e-4 * np.arange(-2, 3), d)
        assert near.value[2] == approx(b_n, rel=1e-11)
        assert near.error[2] == approx(hs.reference_virial(n, 0, 1, d).error, rel=1e-11)
        assert (near.value[3] - near.value[1]) / 2e-4 == approx(d * n1 / n * b_n, rel=1e-5)
        left, right = np.diff(near.value, 2)[[0, 2]] / 1e-8
        assert left == approx(right, rel=0.02, abs=0.02 * abs(b_n))  # the curvature has no step either
        points = hs.monte_carlo_points(d, n).query(f"n1 == {n1} and alpha < 1")
        scores += list((hs.reference_virial(n1, n - n1, points.alpha, d).value - points.B_star) / points.error)
    assert np.sqrt(np.mean(np.square(scores))) < 1.4 and np.abs(scores).max() < 4


def test_virials_between_the_points_against_new_samples():
    rng, scores = np.random.default_rng(1), []
    for seed, (d, n) in enumerate(3 * [(2, 4), (2, 6), (3, 5), (4, 5), (5, 4), (5, 5), (5, 6), (8, 4)]):
        n1, alpha = int(rng.integers(1, n)), float(np.exp(rng.uniform(np.log(0.05), np.log(0.4))))
        found, expected = (
            hs.sample_virial(n1, n - n1, alpha, d, seed=seed, samples=2**24),
            hs.reference_virial(n1, n - n1, alpha, d),
        )
        scores.append((found.value - expected.value) / np.hypot(found.error, expected.error))
    assert 0.6 < np.sqrt(np.mean(np.square(scores))) < 1.4 and np.abs(scores).max() < 4


def test_virials_against_a_separate_sampler():
    for row in rows("reference_monte_carlo"):
        if row.alpha >= 0.05:
            found = hs.reference_virial(row.n1, row.n2, row.alpha, row.d)
            assert found.value == approx(row.B_star, abs=4 * np.hypot(found.error, row.error))


@pytest.mark.parametrize("family", [(2, 1, 0.002, 8), (3, 1, 0.4, 3), (1, 3, 900, 3), (5, 4, 0.3, 1), (4, 0, 0.3, 4)])
def test_an_exact_virial_is_its_own_reference(family):
    found = hs.reference_virial(*family)
    assert (found.value, found.error) == (hs.exact_virial(*family), 0)


def test_a_sampled_pure_coefficient_keeps_its_error():
    large, small = hs.reference_virial(10, 0, 1.0, 5), hs.reference_virial(0, 10, 0.5, 5)
    assert large.error / abs(large.value) == approx(0.02, rel=0.3) == small.error / abs(small.value)


def test_a_mixtures_coefficient_has_its_families_errors():
    mix, families = hs.Mixture([2, 1], [0.25, 0.75], 4), [hs.reference_virial(4 - k, k, 0.5, 4) for k in range(5)]
    weights = np.array([1, 12, 54, 108, 81]) / 256 * 16.0 ** (4 - np.arange(5))
    found = reference_coefficient(mix, 4)
    assert found.value == approx(weights @ [each.value for each in families])
    assert 0 < found.error == approx(np.linalg.norm(weights * [each.error for each in families]))


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressure_in_every_known_limit(d):
    etas = np.linspace(0, FREEZING[d], 12)
    for mix in (binary(1, 0.3, d), binary(0.2, 0, d), binary(0.2, 1, d), binary(7, 1, d), hs.Mixture([3], [1], d)):
        assert hs.reference_pressure(mix, etas).value == approx(best_pure(d, etas), rel=1e-9)
    assert Z(binary(1 - 1e-4, 0.2, d), etas, "REF") == approx(best_pure(d, etas), rel=1e-6)  # with no linear term
    assert Z(binary(1e-6, 0.3, d), etas, "REF") == approx(0.3 * best_pure(d, etas) + 0.7 / (1 - etas), rel=2e-5)
    dust, free = hs.Mixture.from_amounts([1, 1e-6], [0.4, 0.6], d, "volume"), 1 - 0.4 * etas
    assert Z(dust, etas, "REF") == approx(best_pure(d, 0.6 * etas / free) / free, rel=2e-5)


def test_rods_are_exact():
    found = hs.reference_pressure(binary(0.3, 0.4, 1), [0, 0.5, 0.99])
    assert found.value == approx([1, 2, 100], rel=1e-13) and not found.error.any()


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressure_has_the_exact_and_the_sampled_virial_coefficients(d):
    mix, volume = binary(0.37, 0.2, d), unit(d, 2) * (0.2 + 0.8 * 0.37**d)

    def summed(n):
        weights = [math.comb(n, k) * 0.2 ** (n - k) * 0.8**k * 0.37 ** (d * (k - 1)) for k in range(n + 1)]
        return np.dot(weights, [hs.reference_virial(n - k, k, 0.37, d).value for k in range(n + 1)])

    etas = np.linspace(0.001, 0.02, 20) * FREEZING[d]
    series = np.polynomial.polynomial.polyfit(etas, (Z(mix, etas, "REF") - 1) / etas, 4)
    assert series[:2] == approx([summed(2) / volume, summed(3) / volume**2], rel=1e-6)
    assert [hs.virial_coefficient(mix, n, "REF") for n in (2, 3, 4, 5)] == approx(
        list(map(summed, (2, 3, 4, 5))), rel=2e-5
    )


@pytest.mark.parametrize("d", FREEZING)
def test_chemical_potentials_follow_and_neither_order_nor_pure_matters(d):
    sizes, amounts = np.array([1, 0.3]), np.array([0.4, 0.5 / 0.3**d]) * FREEZING[d]

    def total(amounts):
        return amounts.sum() * hs.excess_free_energy(
            hs.Mixture.from_amounts(sizes, amounts, d), amounts @ sizes**d, "REF"
        )

    differences = [(total(amounts + step) - total(amounts - step)) / 2e-6 for step in 1e-6 * np.eye(2)]
    swapped = hs.Mixture.from_amounts(5 * sizes[::-1], amounts[::-1], d)
    for pure in ("CS", "kolafa", "pade2001"):
        assert hs.excess_chemical_potentials(swapped, amounts @ sizes**d, "ref", pure)[::-1] == approx(
            differences, rel=1e-6
        )


@pytest.mark.parametrize("d", FREEZING)
def test_the_error_grows_where_the_data_thin_out(d):
    def relative(alpha):
        found = hs.reference_pressure(hs.Mixture.from_amounts([1, alpha], [1, 1], d, "volume"), 0.85 * FREEZING[d])
        return found.error / found.value

    assert relative(0.5) < 6e-4 and relative(0.03) > 3 * relative(0.5)


@pytest.mark.parametrize("d", FREEZING)
def test_below_the_simulations_the_error_covers_the_series(d):
    """There SP and the reference are about equally credible, and in high d they differ by per cents."""
    simulated = hs.simulated_pressures(d).alpha.min()
    for alpha, least in ((simulated / 4, 0.3), (0.9 * simulated * (d > 3), 0.14)):
        if alpha:
            mix, eta = hs.Mixture.from_amounts([1, alpha], [0.8, 0.2], d, "volume"), 0.6 * FREEZING[d]
            found = hs.reference_pressure(mix, eta)
            assert found.error > least * abs(found.value - Z(mix, eta, "SP"))


@pytest.mark.parametrize("d", FREEZING)
def test_nothing_jumps_where_the_atlas_ends(d):
    above, below = (
        Z(hs.Mixture.from_amounts([1, 0.05 + step], [1, 1], d, "volume"), 0.9 * FREEZING[d], "REF")
        for step in (1e-9, -1e-9)
    )
    assert above == approx(below, rel=1e-6)


def missed(*case):
    return pytest.param(*case, marks=pytest.mark.xfail(strict=True, reason="not reached"))


@pytest.mark.parametrize("d", [missed(2), 3, 4, missed(5)])
def test_aim_for_the_rms_on_the_fifth_that_was_set_aside(d):
    assert validation(fitted_and_held_out(d, "two sizes")[1]).beyond_noise < 3e-4


@pytest.mark.parametrize("d", [2, 3, 4, missed(5)])
def test_aim_for_the_worst_deviation(d):
    assert validation(fitted_and_held_out(d, "two sizes")[1]).worst_beyond_noise < 1e-3


AIMS = {("many sizes", 2): 5e-4, ("many sizes", 3): 3e-4, ("many sizes", 4): 3e-4, ("many sizes", 5): 5e-4}
AIMS |= {("past freezing", 2): 4e-3, ("past freezing", 3): 1.2e-3}
SETS = [*(("two sizes", d) for d in FREEZING), *AIMS]


@pytest.mark.parametrize(("stage", "d"), AIMS)
def test_aim_for_the_rms_of_many_sizes_and_past_freezing(stage, d):
    assert validation(fitted_and_held_out(d, stage)[1]).beyond_noise < AIMS[stage, d]


@pytest.mark.parametrize(("stage", "d"), SETS)
def test_aim_for_an_honest_error(stage, d):
    assert 0.6 < validation(fitted_and_held_out(d, stage)[1]).deviation_over_error < 1.4


@pytest.mark.parametrize(("stage", "d"), SETS)
def test_the_manual_states_the_accuracy_on_states_that_were_not_fitted(stage, d):
    fitted, tested = fitted_and_held_out(d, stage)
    assert len(tested) >= 12 and not set(fitted) & set(tested)
    found = validation(tested)
    deviations = (f"{100 * each:.3f}" for each in (found.rms, found.noise, found.beyond_noise, found.worst))
    assert (
        " | ".join([stage.capitalize(), str(d), str(found.states), *deviations, f"{found.deviation_over_error:.2f}"])
        in MANUAL
    )


def test_sharp_runs_find_the_error_honest_and_would_notice_if_it_were_zero():
    found = validation(sharp_runs())
    assert found.states == 12 and 0.6 < found.deviation_over_error < 1.4 < found.deviation_over_noise
    deviations = (f"{100 * each:.3f}" for each in (found.rms, found.noise, found.beyond_noise, found.worst))
    assert " | ".join(["Sharp runs", "2, 3", "12", *deviations, f"{found.deviation_over_error:.2f}"]) in MANUAL


def test_the_pressure_against_molecular_dynamics():
    scores = []
    for row in rows("reference_dynamics"):
        sizes, counts = (np.array(each.split(), float) for each in (row.diameters, row.counts))
        found = hs.reference_pressure(hs.Mixture.from_amounts(sizes, counts), row.eta)
        scores.append((found.value - row.Z) / np.hypot(found.error, row.error))
    assert np.sqrt(np.mean(np.square(scores))) < 1.4 and np.abs(scores).max() < 3


def test_the_shipped_series_is_that_of_the_reference_virials():
    for row, line in zip(tables.rows(series.TABLE), list(series_table.lines())[1:], strict=True):
        *family, coefficients = line.split(",")
        shipped = np.array(row.pop("coefficients").split(), float)
        assert family == list(row.values())
        assert shipped == approx(np.array(coefficients.split(), float), abs=1e-7 * abs(shipped).max())


def test_the_manual_states_the_deviation_from_barosovas_values():
    found = [
        hs.reference_pressure(binary(0.3, row.x1), row.eta).value / row.Z_simulation - 1 for row in rows("paper_table3")
    ]
    assert f"{np.sqrt(np.mean(np.square(found))):.2%} RMS, and {np.abs(found).max():.2%} at worst" in MANUAL


def test_the_shipped_numbers_are_the_commands_output(command):
    found, shipped = json.loads(command("refit")[1]), json.loads(pressure.FIT_FILE.read_text())
    assert found.keys() == shipped.keys()
    for d, numbers in shipped.items():
        assert found[d]["scatters"] == numbers["scatters"]
        for name in ("coefficients", "covariances"):
            for own, kept in zip(found[d][name], numbers[name], strict=True):
                assert np.array(own) == approx(np.array(kept), rel=1e-3), (d, name)  # they are kept to 4 digits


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


def test_it_loads_no_numba():
    code = "import sys, hsmix_core as hs; hs.reference_pressure(hs.Mixture.binary(0.5, 0.5), 0.3); "
    code += "hs.reference_virial(2, 3, 0.4); print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize("d", [4, 5])
def test_the_rule_of_thumb_starts_below_the_simulations(d):
    start, eta = {4: 0.2, 5: 0.3}[d], 0.9 * FREEZING[d]
    at, below = (
        hs.reference_pressure(hs.Mixture.from_amounts([1, share * start], [4, 1], d, "volume"), eta)
        for share in (1, 0.8)
    )
    assert below.error / below.value > 1.4 * at.error / at.value


@pytest.mark.parametrize("d", [2, 3, 4, 5])
def test_the_error_of_one_size_covers_the_errors_of_its_virial_coefficients(d):
    known = [row for row in tables.rows("pure_virial_modern.csv") if int(row["d"]) == d]
    for eta in np.array([0.1, 0.2, 0.3]) * FREEZING[d]:
        inherited = math.hypot(*(float(row["error"]) * eta ** (int(row["n"]) - 1) for row in known))
        assert hs.reference_pressure(hs.Mixture([1], [1], d), eta).error > inherited
