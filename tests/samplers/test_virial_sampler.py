import itertools
import math

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.monte_carlo import table_cache
from hsmix_core.monte_carlo.mayer import graphs, kernel, plain, proposal, screen, survey
from hsmix_core.monte_carlo.mayer.cluster import build_cluster
from hsmix_core.monte_carlo.mayer.draws import draw
from hsmix_core.monte_carlo.mayer.sampler import Integral
from hsmix_core.monte_carlo.mayer.skeletons import BOND, catalogue
from hsmix_core.monte_carlo.mayer.tally import Tally
from hsmix_core.monte_carlo.mayer.weight_store import WeightStore
from outside import rows, unit


def sampled(n1, n2, alpha, d, samples=2**23, seed=1):
    return hs.sample_virial(n1, n2, alpha, d, seed=seed, workers=2, samples=samples)


def assert_agrees(found, value, error=0.0):
    assert found.converged
    assert abs(found.value - value) <= 4 * math.hypot(found.error, error) + 1e-12 * abs(value)


def is_biconnected(n, bonds):
    for cut in range(n):
        rest = set(range(n)) - {cut}
        reached = {min(rest)}
        for _ in range(n):
            reached |= {k for bond in bonds if cut not in bond and reached & set(bond) for k in bond}
        if reached != rest:
            return False
    return True


@pytest.mark.parametrize("n", [3, 4, 5])
def test_star_sums_against_their_definition(n):
    pairs = [(i, j) for i in range(n) for j in range(i)]
    every = np.arange(1 << len(pairs), dtype=np.uint32)
    signs = np.array([
        (-1) ** int(graph).bit_count() * is_biconnected(n, [pair for bit, pair in enumerate(pairs) if graph >> bit & 1])
        for graph in every
    ])  # fmt: skip
    assert graphs.star_sums(every, n).tolist() == [signs[every & graph == every].sum() for graph in every]


def test_star_sums_of_eight_spheres():
    ring = sum(1 << graphs.pair_bit(i, (i + 1) % 8) for i in range(8))
    assert graphs.star_sums(np.array([ring, 2**28 - 1], np.uint32), 8).tolist() == [1, -math.factorial(6)]


@pytest.mark.parametrize(("n1", "n2"), [(4, 0), (1, 4), (3, 3), (2, 5)])
def test_the_skeletons_hold_every_labelled_tree_once(n1, n2):
    found = catalogue(n1, n2)
    is_tree = [all(step.kind == BOND for step in skeleton) for skeleton in found.skeletons]
    assert np.diff(found.starts)[is_tree].sum() == (n1 + n2) ** (n1 + n2 - 2)  # Cayley


@pytest.mark.parametrize(
    ("d", "n1", "n2", "alpha"), [(1, 2, 2, 0.4), (2, 3, 3, 0.5), (3, 3, 2, 0.1), (5, 2, 3, 0.02), (8, 4, 4, 0.7)]
)
def test_the_kernel_against_its_plain_version(d, n1, n2, alpha):
    cluster = build_cluster(d, n1, n2, alpha)
    kinds = len(cluster.volumes)
    draws = draw(np.random.default_rng(d), np.full(kinds, 1 / kinds), 400, n1 + n2, d)
    fast, slow = kernel.overlap_graphs(cluster, draws), plain.overlap_graphs(cluster, draws)
    assert len(np.unique(slow)) > 10
    assert (fast != slow).mean() < 2e-4  # single precision may decide a grazing pair otherwise


def drawn(d, n1, n2, alpha, blocks):
    source = proposal.proposal(d, n1, n2, alpha)
    draws = draw(np.random.default_rng(n1), source.shares, blocks, n1 + n2, d)
    return source, kernel.overlap_graphs(source.cluster, draws)


@pytest.mark.parametrize("n", range(2, 9))
def test_the_screen_drops_only_graphs_without_a_star_sum(n):
    rng, pairs = np.random.default_rng(n), n * (n - 1) // 2
    bonds = rng.random((40, 256, pairs)) < np.linspace(0.1, 0.98, 40)[:, None, None]
    every = (bonds << np.arange(pairs)).sum(axis=-1).astype(np.uint32)
    kept = screen.screened(every.copy(), n)
    assert kept.tolist() == [graph for graph in every.ravel().tolist() if plain.may_have_a_weight(graph, n)]
    assert 0 < len(kept) < every.size and not graphs.star_sums(np.setdiff1d(every, kept), n).any()


@pytest.mark.parametrize("case", [(2, 2, 2, 0.5), (5, 3, 3, 0.2), (3, 2, 5, 0.4), (2, 4, 4, 0.5), (3, 6, 2, 0.3)])
def test_a_batch_weighs_what_its_graphs_do_one_by_one(case):
    source, every = drawn(*case, blocks=40)
    one_by_one = proposal.weights_of(source.cluster, source.shares, every.ravel())
    weights, shares = source.weigh_batch(np.random.default_rng(case[1]), 40)
    for power in (1, 2):
        assert shares @ weights**power == approx(np.mean(one_by_one**power), rel=1e-11)


def test_relabelling_takes_most_copies_of_a_graph_together():
    source, every = drawn(2, 4, 4, 0.5, blocks=400)
    kept = screen.screened(every, 8)
    assert len(survey.counted(source.cluster, kept)[0]) < 0.8 * len(np.unique(kept))
    rings = [(0, 1, 2, 3, 4, 5, 6, 7), (2, 0, 3, 1, 7, 5, 4, 6)]  # the same, but for the labels within each species
    paths = [sum(1 << graphs.pair_bit(*pair) for pair in itertools.pairwise(ring[:6])) for ring in rings]
    assert len(set(graphs.relabelled(np.array(paths, np.uint32), 4, 8))) == 1


def test_the_store_weighs_a_graph_once_and_stays_within_its_bound():
    weighed = []
    store = WeightStore(lambda new: weighed.append(new.tolist()) or new / 2, capacity=4)
    for asked in ([3, 9], [1, 3, 5, 7, 9], [1, 3, 5, 7, 9]):
        assert store.weights(np.array(asked, np.uint32)).tolist() == [graph / 2 for graph in asked]
    assert weighed == [[3, 9], [1, 5, 7], [7]] and len(store) == 4


@pytest.mark.parametrize(("d", "n1", "precision"), [(2, 8, 0.01), (2, 3, 0.01), (3, 8, 0.05)])
def test_the_eighth_coefficient_of_one_size(d, n1, precision):
    """α a hair under 1 keeps two species apart in the skeletons and in the relabelling."""
    found = sampled(n1, 8 - n1, 1 - 1e-6, d, 2**26 if d == 2 else 2**28)
    assert found.error < precision * found.value
    assert_agrees(found, hs.exact_virial(8, 0, 1, d))


@pytest.mark.parametrize("row", rows("reference_monte_carlo"), ids=lambda row: str(tuple(row[:4])))
def test_reference_values(row):
    assert_agrees(sampled(row.n1, row.n2, row.alpha, row.d, 2**25), row.B_star, row.error)


@pytest.mark.parametrize("d", range(1, 9))
def test_second_and_third_order_in_every_dimension(d):
    for (n1, n2), alpha in itertools.product([(1, 1), (2, 1), (1, 2), (3, 0), (0, 3)], [0.01, 0.6, 100]):
        found = sampled(n1, n2, alpha, d, 2**21)
        assert_agrees(found, hs.exact_virial(n1, n2, alpha, d), 1e-5 * found.value)  # single precision


@pytest.mark.parametrize(
    ("n1", "n2", "alpha", "d", "samples"),
    [
        *[(n1, n2, 0.3, 1, 2**23) for n1, n2 in [(2, 2), (3, 2), (2, 4), (4, 3)]],  # rods
        (2, 6, 0.05, 1, 2**23 + 2**20),
        *[(2, n - 2, 1, d, 2**23) for d, n in [(2, 6), (3, 5), (5, 4), (8, 4), (2, 7)]],  # b_n
        (3, 5, 1, 2, 2**20),
        (3, 1, 0.05, 3, 2**24),  # Blaak
        (3, 1, 0.15, 3, 2**24),
        (1, 3, 10, 3, 2**24),
    ],
)
def test_exact_values_of_higher_order(n1, n2, alpha, d, samples):
    assert_agrees(sampled(n1, n2, alpha, d, samples), hs.exact_virial(n1, n2, alpha, d))


def limit_at_zero(n1, n2, d):
    """B*/v^(n−1) at α → 0, from a parabola through three small α, and its error."""
    found = [sampled(n1, n2, alpha, d, 2**26, seed) for seed, alpha in enumerate([0.01, 0.02, 0.04])]
    weights = np.array([8 / 3, -2, 1 / 3]) / unit(d, n1 + n2)
    return weights @ [each.value for each in found], np.linalg.norm(weights * [each.error for each in found])


@pytest.mark.parametrize(
    ("n1", "n2", "d", "limit"),
    [(2, 3, 5, 63.6 - 25 / 3), (2, 4, 3, 4 / 6 * 18.36476838286 - 3 / 32), (3, 2, 3, 2 / 5 * 4)],
    ids=["55.27, not 63.6", "shifted by 3/32", "the paper's limit"],
)
def test_small_alpha_limits(n1, n2, d, limit):
    value, error = limit_at_zero(n1, n2, d)
    assert error < 0.0015 * limit
    assert value == approx(limit, abs=4 * error)


@pytest.mark.parametrize("case", [(3, 2, 2, 0.5), (5, 2, 3, 0.1), (5, 3, 2, 0.1), (4, 2, 3, 0.05), (3, 3, 3, 0.1)])
def test_stated_errors_match_the_scatter(case):
    d, n1, n2, alpha = case
    runs = [sampled(n1, n2, alpha, d, 2**21, seed) for seed in range(100)]
    assert 0.75 < np.std([run.value for run in runs], ddof=1) / np.mean([run.error for run in runs]) < 1.3


def test_stated_errors_match_the_scatter_at_the_eighth_order():
    runs = [sampled(6, 2, 0.5, 3, 2**23, seed) for seed in range(80)]
    assert 0.75 < np.std([run.value for run in runs], ddof=1) / np.mean([run.error for run in runs]) < 1.3


def test_the_order_in_which_workers_meet_the_graphs_changes_no_digit():
    results = set()
    for workers in (1, 3):
        table_cache.limit_table_cache(256)  # which empties the store of weights
        results.add(hs.sample_virial(6, 2, 0.4, 2, seed=7, workers=workers, samples=2**23))
    assert len(results) == 1


def test_any_number_of_workers_gives_the_same_result():
    for limit in ({"samples": 5_000_000}, {"rel_error": 0.01}):
        results = {hs.sample_virial(3, 2, 0.4, seed=7, workers=workers, **limit) for workers in (1, 2, 5)}
        assert len(results) == 1
    assert sampled(3, 2, 0.4, 3, seed=7) != sampled(3, 2, 0.4, 3, seed=8)


@pytest.mark.parametrize(("samples", "batches"), [(2**21, 32), (2**21 + 1, 33), (300, 2)])
def test_no_batch_is_computed_beyond_the_samples_asked_for(monkeypatch, samples, batches):
    computed, batch = [], Integral.batch
    monkeypatch.setattr(Integral, "batch", lambda *arguments: computed.append(arguments[1]) or batch(*arguments))
    assert sampled(2, 2, 0.5, 3, samples).samples >= samples
    assert sorted(computed) == list(range(batches))


def test_a_run_by_time_reports_progress():
    shares = []
    found = hs.sample_virial(2, 2, 0.5, seconds=0.2, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    assert found.samples == len(shares) * 2**20


def test_a_doubtful_result_says_so():
    too_few, too_heavy = sampled(2, 2, 0.5, 3, samples=1000), sampled(3, 5, 0.1, 8, samples=2**23)
    assert not too_few.converged and "too few" in too_few.warnings[0]
    assert not too_heavy.converged and "heavy samples" in too_heavy.warnings[0]


@pytest.mark.parametrize(("n1", "n2", "alpha", "samples"), [(4, 4, 0.01, 200_000), (2, 6, 0.1, 1_000_000)])
def test_a_run_that_may_have_missed_its_heavy_samples_has_not_converged(n1, n2, alpha, samples):
    assert not any(sampled(n1, n2, alpha, 8, samples, seed).converged for seed in range(6))


def test_a_tally_is_the_mean_and_standard_error_of_its_batches():
    means = np.random.default_rng(1).normal(size=40)
    tally = sum((Tally(1, 100, mean) for mean in means), Tally())
    assert (tally.mean, tally.error) == approx((means.mean(), means.std(ddof=1) / 40**0.5))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n1": 7}, "= 9 .* 2 to 8"),
        ({"alpha": 0.005}, "alpha = 0.005 .* 0.01 to 100"),
        ({"seconds": -1}, "seconds = -1"),
        ({"samples": 0}, "samples = 0"),
        ({"rel_error": math.nan}, "rel_error = nan"),
        ({"seed": -1}, "seed = -1"),
        ({"workers": 0}, "workers = 0"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        hs.sample_virial(**{"n1": 2, "n2": 2, "alpha": 0.5} | arguments)
