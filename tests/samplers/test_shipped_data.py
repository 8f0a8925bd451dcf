"""The shipped data: complete, as precise as promised, right, and repeatable from its seeds."""

import itertools
import math
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from short_forms import noise_factor

import hsmix_core as hs
from hsmix_core.atlas.points import VirialPoint, all_points
from hsmix_core.data import tables
from hsmix_core.known.pure import FREEZING
from hsmix_core.monte_carlo.mayer import sampler
from hsmix_core.results import VirialEstimate
from lengths import repeats
from outside import rows


class Coarse(NamedTuple):
    smallest_alpha: float
    largest_error: float  # as a share of B*(1)


ALPHAS = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]
PROMISED_ERRORS = {  # (d, n): the largest relative error
    **dict.fromkeys([(2, 4), (2, 5), (3, 4), (3, 5)], 0.001),
    **dict.fromkeys([(2, 6), (4, 4), (4, 5), (5, 4), (5, 5)], 0.005),
    **dict.fromkeys([(2, 7), (3, 6), (4, 6), (6, 4), (7, 4), (8, 4)], 0.02),
    **dict.fromkeys([(3, 7), (5, 6), (6, 5), (7, 5), (8, 5)], 0.01),
}
HIGHEST_ORDERS = {  # (d, n) that cost the most to sample, and have fewer and rougher points
    **dict.fromkeys([(6, 6), (7, 6), (8, 6)], Coarse(0.1, 0.02)),
    **dict.fromkeys([(3, 8), (4, 7)], Coarse(0.2, 0.02)),
    **dict.fromkeys([(6, 7), (7, 7), (8, 7)], Coarse(0.3, 0.03)),
    (2, 8): Coarse(0.2, 0.003),
    (5, 7): Coarse(0.2, 0.03),
}


@pytest.fixture(scope="module")
def atlas():
    return pd.concat(hs.monte_carlo_points(d, n) for d, n in [*PROMISED_ERRORS, *HIGHEST_ORDERS])


@pytest.fixture(scope="module")
def many_sizes():
    return pd.read_csv(tables.FOLDER / "pressures_many_sizes.csv", keep_default_na=False)


@pytest.fixture(scope="module")
def own_pressures(many_sizes):
    """Every pressure that hsmix simulated, of two sizes and of many."""
    two_sizes = [hs.simulated_pressures(d).dropna(subset="seed") for d in FREEZING]
    return pd.concat([many_sizes, *two_sizes], ignore_index=True)


def own_fluid_states(d):
    """The pressures of two sizes that hsmix simulated, up to freezing."""
    return hs.simulated_pressures(d).query(f"source == 'hsmix' and eta <= {FREEZING[d]}")


def shortest_run(table, length):
    return next(table.nsmallest(1, length).itertuples())


def assert_has_every_family(d, n, alphas):
    points = hs.monte_carlo_points(d, n)
    assert list(zip(points.n1, points.alpha, strict=True)) == list(itertools.product(range(1, n), alphas))


@pytest.mark.parametrize(("d", "n"), PROMISED_ERRORS)
def test_the_atlas_is_complete(d, n):
    extra_alphas = [0.07, 0.15] if d + n >= 9 else []

    assert_has_every_family(d, n, sorted(ALPHAS + extra_alphas))


@pytest.mark.parametrize(("d", "n"), PROMISED_ERRORS)
def test_the_atlas_is_as_precise_as_promised(d, n):
    points = hs.monte_carlo_points(d, n)
    promised = PROMISED_ERRORS[d, n]
    # The rougher orders may pass through zero. Near it, their errors are relative to a tenth of B*(1).
    floor = abs(hs.exact_virial(1, n - 1, 1, d)) / 10 if promised >= 0.01 else 0

    assert (points.error <= promised * np.maximum(points.B_star.abs(), floor)).all()


@pytest.mark.parametrize(("d", "n"), HIGHEST_ORDERS)
def test_the_highest_orders_are_complete(d, n):
    smallest = HIGHEST_ORDERS[d, n].smallest_alpha

    assert_has_every_family(d, n, [alpha for alpha in ALPHAS if smallest <= alpha < 1])


@pytest.mark.parametrize(("d", "n"), HIGHEST_ORDERS)
def test_the_highest_orders_are_as_precise_as_promised(d, n):
    at_equal_sizes = abs(hs.exact_virial(n, 0, 1, d))

    assert hs.monte_carlo_points(d, n).error.max() <= HIGHEST_ORDERS[d, n].largest_error * at_equal_sizes


@pytest.mark.parametrize(("d", "n"), HIGHEST_ORDERS)
def test_the_highest_orders_meet_w_where_sizes_are_alike(d, n):
    at_equal_sizes = abs(hs.exact_virial(n, 0, 1, d))
    points = hs.monte_carlo_points(d, n)

    for row in points[points.alpha == points.alpha.max()].itertuples():
        model = hs.reduced_virial(row.n1, row.n2, row.alpha, d, "W")
        assert abs(row.B_star - model) < 0.2 * at_equal_sizes  # a rough check, since W is exact only at α = 1


def test_each_family_of_the_seventh_order_in_five_dimensions_is_good_to_5_per_cent_of_its_largest_value():
    for _, family in hs.monte_carlo_points(5, 7).groupby("n1"):
        assert family.error.max() < 0.05 * family.B_star.abs().max()


def test_the_atlas_against_exact_values(atlas):
    is_blaaks = (atlas.d == 3) & (atlas.n1 * atlas.n2 == 3)  # the families (3, 1) and (1, 3)
    known = atlas[(atlas.alpha == 1) | is_blaaks]
    exact = [hs.exact_virial(row.n1, row.n2, row.alpha, row.d) for row in known.itertuples()]
    scores = (known.B_star.to_numpy() - exact) / known.error.to_numpy()

    assert len(scores) == 101
    assert abs(scores).max() < 4
    assert 0.75 < np.sqrt(np.mean(scores**2)) < 1.3  # 101 scores give it to 7%: about four standard errors


def test_the_atlas_against_a_separate_sampler(atlas):
    indexed = atlas.set_index(["d", "n1", "n2", "alpha"])
    for row in rows("reference_monte_carlo"):
        if row.alpha >= min(ALPHAS):
            own = indexed.loc[row.d, row.n1, row.n2, row.alpha]
            assert own.B_star == approx(row.B_star, abs=4 * math.hypot(own.error, row.error)), row


def test_every_planned_virial_is_shipped(atlas):
    planned = [point.seed for point in all_points() if point.kind == "virial"]

    assert sorted(atlas.seed) == sorted(planned)


@pytest.mark.parametrize(("d", "n", "floor", "least_samples"), [(3, 4, 0, 1), (5, 6, 0.1, 1), (5, 7, 1, 5 * 10**8)])
def test_only_orders_that_pass_through_zero_have_a_floor_to_their_error(monkeypatch, d, n, floor, least_samples):
    budgets = []

    def run(integral, budget, executor, ahead):
        budgets.append(budget)
        return VirialEstimate(value=1, error=1, samples=1, seed=1, warnings=())

    monkeypatch.setattr(sampler, "run", run)

    VirialPoint({"d": d, "n1": 1, "n2": n - 1, "alpha": 0.4}, rel_error=0.01).compute(None)

    (budget,) = budgets
    assert budget.scale == approx(floor * abs(hs.exact_virial(n, 0, 1, d)))
    assert budget.least == least_samples


def test_missing_data_is_an_empty_table():
    assert hs.monte_carlo_points(5, 9).empty
    assert hs.simulated_pressures(7).empty


def test_the_table_of_two_sizes_keeps_its_released_columns():
    released = "d alpha x1 eta Z error source seed events particles warnings Z_bulk"
    released += " g_11 g_11_error g_12 g_12_error g_22 g_22_error"

    assert " ".join(hs.simulated_pressures(3).columns) == released


@pytest.mark.parametrize("d", FREEZING)
def test_nine_mixtures_have_four_densities_each(d):
    densities = own_fluid_states(d).groupby(["alpha", "x1"]).size()
    grid = itertools.product([0.3, 0.5, 0.7], [0.25, 0.5, 0.75])

    assert densities[densities > 2].to_dict() == dict.fromkeys(grid, 4)


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressures_span_the_sizes_and_the_compositions(d):
    own = own_fluid_states(d)
    large_shares = [hs.Mixture.binary(row.alpha, row.x1, d).volume_shares[0] for row in own.itertuples()]

    assert len(own) >= 75
    assert min(large_shares) < 0.105  # a tenth, rounded to whole particles
    assert max(large_shares) > 0.99
    assert own.alpha.min() <= (0.1 if d < 4 else 0.2)


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressures_are_as_precise_as_promised(d):
    own = own_fluid_states(d)
    promised = 3e-4 if d < 4 else 5e-4

    assert (own.error <= promised * own.Z).all()


@pytest.mark.parametrize("d", FREEZING)
def test_the_pressures_are_near_the_best_model(d):
    for row in own_fluid_states(d).itertuples():
        simulated = row.Z
        model = hs.compressibility_factor(hs.Mixture.binary(row.alpha, row.x1, d), row.eta, "SP")
        assert simulated == approx(model, rel=0.025), row  # the model's own error: this catches only a wrong row


def test_own_and_published_pressures_agree_and_stay_apart():
    data = hs.simulated_pressures(3)
    own = data.query("source == 'hsmix'")
    published = data.query("source != 'hsmix'")

    both = own.merge(published, on=["alpha", "x1", "eta"], suffixes=("_own", "_published"))

    assert len(both) == 2
    assert both.seed_published.isna().all()
    assert both.Z_own.to_numpy() == approx(both.Z_published.to_numpy(), rel=0.002)  # they are of different boxes


def planned_pressure_errors():
    """By the seed, which names the point."""
    return {point.seed: point.rel_error for point in all_points() if point.kind != "virial"}


def test_every_planned_pressure_is_shipped(own_pressures):
    assert sorted(own_pressures.seed) == sorted(planned_pressure_errors())


def test_no_shipped_pressure_has_a_warning(own_pressures):
    assert set(own_pressures.warnings) == {""}


def test_every_pressure_is_as_precise_as_planned(own_pressures):
    planned = own_pressures.seed.map(planned_pressure_errors())
    over_plan = own_pressures.error / own_pressures.Z / planned
    is_past_freezing = own_pressures.eta > own_pressures.d.map(FREEZING)

    assert over_plan[~is_past_freezing].max() <= 1.001  # the table's rounding
    # These runs have a limit on their length, and their error covers the difference between two starts.
    assert over_plan[is_past_freezing].between(0.9, 8).all()


def test_a_virial_coefficient_is_repeated_from_its_seed(atlas):
    row = shortest_run(atlas.query("d == 3 and n1 == 2"), "samples")

    again = hs.sample_virial(row.n1, row.n2, row.alpha, row.d, seed=row.seed, samples=row.samples, workers=2)

    assert again.value == approx(row.B_star, abs=0.1 * row.error)  # another processor may round otherwise


@pytest.mark.parametrize("d", repeats([3], [2, 3]))
def test_a_pressure_of_two_sizes_is_repeated_from_its_seed(d):
    row = shortest_run(hs.simulated_pressures(d), "events")
    mix = hs.Mixture.binary(row.alpha, row.x1, d)

    again = hs.simulate_pressure(mix, row.eta, row.particles, seed=row.seed, events=row.events)

    assert again.value == approx(row.Z, rel=1e-9)  # rounding
    assert again.error == approx(row.error, rel=1e-9)
    assert again.bulk_value == approx(row.Z_bulk, rel=1e-9)
    assert again.contact_values[0][1] == approx(row.g_12, rel=1e-9)
    assert again.warnings == ()


def test_a_pressure_of_many_sizes_is_repeated_from_its_seed(many_sizes):
    """The whole run gives the row's digits. The short form is the run's start, which can only be within its error."""
    row = shortest_run(many_sizes.query("d == 3 and diameters != '' and eta < 0.49"), "events")
    mix = hs.Mixture.from_amounts(np.array(row.diameters.split(), float), np.array(row.counts.split(), float))

    again = hs.simulate_pressure(mix, row.eta, row.particles, seed=row.seed, events=repeats(1_000_000, row.events))

    rounding = 1e-7 * row.Z
    tolerance = repeats(4 * row.error * noise_factor(again.events, row.events), rounding)
    assert again.value == approx(row.Z, abs=tolerance)
    assert again.bulk_value == approx(row.Z_bulk, abs=tolerance)
