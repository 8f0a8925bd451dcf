"""The shipped data: complete, as precise as promised, right, and repeatable from its seeds."""

import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.atlas.points import VirialPoint, all_points
from hsmix_core.data import tables
from hsmix_core.known.pure import FREEZING
from hsmix_core.monte_carlo.mayer import sampler
from hsmix_core.results import VirialEstimate
from outside import rows

ALPHAS = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]
PROMISED = {
    **dict.fromkeys([(2, 4), (2, 5), (3, 4), (3, 5)], 0.001),
    **dict.fromkeys([(2, 6), (4, 4), (4, 5), (5, 4), (5, 5)], 0.005),
    **dict.fromkeys([(2, 7), (3, 6), (4, 6), (6, 4), (7, 4), (8, 4)], 0.02),
    **dict.fromkeys([(3, 7), (5, 6), (6, 5), (7, 5), (8, 5)], 0.01),
}
DEAREST = {  # the smallest α, and the largest error as a share of B*(1)
    **dict.fromkeys([(6, 6), (7, 6), (8, 6)], (0.1, 0.02)),
    **dict.fromkeys([(3, 8), (4, 7)], (0.2, 0.02)),
    **dict.fromkeys([(6, 7), (7, 7), (8, 7)], (0.3, 0.03)),
    (2, 8): (0.2, 0.003),
    (5, 7): (0.2, 0.03),
}


@pytest.fixture(scope="module")
def atlas():
    return pd.concat(hs.monte_carlo_points(d, n) for d, n in [*PROMISED, *DEAREST])


@pytest.fixture(scope="module")
def many_sizes():
    return pd.read_csv(tables.FOLDER / "pressures_many_sizes.csv", keep_default_na=False)


@pytest.mark.parametrize(("d", "n"), DEAREST)
def test_the_dearest_orders_have_every_family_and_meet_w_where_sizes_are_alike(d, n):
    points, b_n = hs.monte_carlo_points(d, n), hs.exact_virial(n, 0, 1, d)
    smallest_alpha, largest_error = DEAREST[d, n]
    alphas = [alpha for alpha in ALPHAS if smallest_alpha <= alpha < 1]
    assert list(zip(points.n1, points.alpha, strict=True)) == list(itertools.product(range(1, n), alphas))
    assert (points.error <= largest_error * abs(b_n)).all()
    last = points[points.alpha == points.alpha.max()]
    nearly = [hs.reduced_virial(row.n1, row.n2, row.alpha, d, "W") for row in last.itertuples()]
    assert (abs(last.B_star - nearly) < 0.2 * abs(b_n)).all()


def test_each_family_of_the_seventh_order_in_five_dimensions_is_good_to_5_per_cent_of_its_largest_value():
    for _, family in hs.monte_carlo_points(5, 7).groupby("n1"):
        assert family.error.max() < 0.05 * family.B_star.abs().max()


def test_a_row_of_many_sizes_is_repeated_from_its_seed(many_sizes):
    row = next(many_sizes.query("d == 3 and diameters != '' and eta < 0.49").nsmallest(1, "events").itertuples())
    mix = hs.Mixture.from_amounts(*([float(word) for word in each.split()] for each in (row.diameters, row.counts)))
    again = hs.simulate_pressure(mix, row.eta, row.particles, seed=row.seed, events=row.events)
    assert (again.value, again.bulk_value) == approx((row.Z, row.Z_bulk), rel=1e-7)


def test_the_table_of_two_sizes_keeps_its_released_columns():
    assert (
        " ".join(hs.simulated_pressures(3)) == "d alpha x1 eta Z error source seed events particles warnings Z_bulk "
        "g_11 g_11_error g_12 g_12_error g_22 g_22_error"
    )


@pytest.mark.parametrize(("d", "n"), PROMISED)
def test_the_atlas_is_complete_and_precise(d, n):
    points = hs.monte_carlo_points(d, n)
    alphas = sorted([*ALPHAS, 0.07, 0.15]) if d + n >= 9 else ALPHAS
    assert list(zip(points.n1, points.alpha, strict=True)) == list(itertools.product(range(1, n), alphas))
    floor = abs(hs.exact_virial(1, n - 1, 1, d)) / 10 if PROMISED[d, n] >= 0.01 else 0
    assert (points.error <= PROMISED[d, n] * np.maximum(points.B_star.abs(), floor)).all()


def test_the_atlas_against_exact_values(atlas):
    exact = atlas[(atlas.alpha == 1) | ((atlas.d == 3) & (atlas.n1 * atlas.n2 == 3))]
    scores = np.array(
        [(row.B_star - hs.exact_virial(row.n1, row.n2, row.alpha, row.d)) / row.error for row in exact.itertuples()]
    )
    assert len(scores) == 101 and abs(scores).max() < 4
    assert 0.75 < np.sqrt(np.mean(scores**2)) < 1.3


def test_the_atlas_against_the_reference_values(atlas):
    indexed = atlas.set_index(["d", "n1", "n2", "alpha"])
    for row in rows("reference_monte_carlo"):
        if row.alpha >= 0.05:
            own = indexed.loc[row[:4]]
            assert own.B_star == approx(row.B_star, abs=4 * np.hypot(own.error, row.error))


def test_a_row_of_each_kind_is_repeated_from_its_seed(atlas):
    row = next(atlas[(atlas.d == 3) & (atlas.n1 == 2)].nsmallest(1, "samples").itertuples())
    again = hs.sample_virial(row.n1, row.n2, row.alpha, row.d, seed=row.seed, samples=row.samples, workers=2)
    assert again.value == approx(row.B_star, abs=0.1 * row.error)  # another processor may round otherwise
    for d in (2, 3):
        row = next(hs.simulated_pressures(d).nsmallest(1, "events").itertuples())
        again = hs.simulate_pressure(
            hs.Mixture.binary(row.alpha, row.x1, d), row.eta, row.particles, seed=row.seed, events=row.events
        )
        found = again.value, again.error, again.bulk_value, again.contact_values[0][1]
        assert found == approx((row.Z, row.error, row.Z_bulk, row.g_12), rel=1e-9) and not again.warnings


@pytest.mark.parametrize("d", range(2, 6))
def test_the_pressures_are_complete_precise_and_near_the_best_model(d):
    own = hs.simulated_pressures(d).query(f"source == 'hsmix' and eta <= {FREEZING[d]}")
    assert own.groupby(["alpha", "x1"]).size().loc[lambda count: count > 2].to_dict() == dict.fromkeys(
        itertools.product([0.3, 0.5, 0.7], [0.25, 0.5, 0.75]), 4
    )
    shares = [hs.Mixture.binary(row.alpha, row.x1, d).volume_shares[0] for row in own.itertuples()]
    assert len(own) >= 75 and min(shares) < 0.105 and max(shares) > 0.99 and own.alpha.min() <= (0.1 if d < 4 else 0.2)
    assert (own.error <= (3e-4 if d < 4 else 5e-4) * own.Z).all() and (own.warnings == "").all()
    predicted = [
        hs.compressibility_factor(hs.Mixture.binary(row.alpha, row.x1, d), row.eta, "SP") for row in own.itertuples()
    ]
    assert own.Z.to_numpy() == approx(predicted, rel=0.025)


def test_own_and_published_pressures_agree_and_stay_apart():
    data = hs.simulated_pressures(3)
    both = data.query("source == 'hsmix'").merge(data.query("source != 'hsmix'"), on=["alpha", "x1", "eta"])
    assert len(both) == 2 and both.seed_y.isna().all()
    assert both.Z_x.to_numpy() == approx(both.Z_y.to_numpy(), rel=0.002)


def test_the_shipped_virials_are_the_atlas_plan(atlas):
    assert sorted(atlas.seed) == sorted(point.seed for point in all_points() if point.kind == "virial")


def test_missing_data_is_an_empty_table():
    assert hs.monte_carlo_points(5, 9).empty and hs.simulated_pressures(7).empty


def test_every_planned_pressure_is_shipped_as_precisely_as_planned(many_sizes):
    rows = pd.concat([many_sizes, *(hs.simulated_pressures(d).dropna(subset="seed") for d in FREEZING)])
    planned = {point.seed: point.rel_error for point in all_points() if point.kind != "virial"}
    assert sorted(rows.seed) == sorted(planned) and not any(rows.warnings)
    over = rows.error / rows.Z / rows.seed.map(planned).to_numpy()
    is_dense = rows.eta > rows.d.map(FREEZING)
    assert over[~is_dense].max() <= 1.001 and over[is_dense].between(0.9, 8).all()


@pytest.mark.parametrize(("d", "n", "floor", "least"), [(3, 4, 0, 1), (5, 6, 0.1, 1), (5, 7, 1, 5 * 10**8)])
def test_only_orders_that_pass_through_zero_have_a_floor_to_their_error(monkeypatch, d, n, floor, least):
    budgets = []
    monkeypatch.setattr(
        sampler, "run", lambda _, budget, *more: budgets.append(budget) or VirialEstimate(1, 1, 1, 1, ())
    )
    monkeypatch.setattr(sampler, "Integral", dict)
    VirialPoint({"d": d, "n1": 1, "n2": n - 1, "alpha": 0.4}, 0.01).compute(None)
    assert (budgets[0].scale, budgets[0].least) == approx((floor * abs(hs.exact_virial(n, 0, 1, d)), least))
