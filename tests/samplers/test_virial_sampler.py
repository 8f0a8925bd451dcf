"""The parts of the virial sampler: its graphs, its kernel, its batches, and what it warns of or refuses."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx
from short_forms import SAMPLED_DIMENSIONS

import hsmix_core as hs
from hsmix_core.monte_carlo import table_cache
from hsmix_core.monte_carlo.mayer import graphs, kernel, plain, proposal, screen, survey
from hsmix_core.monte_carlo.mayer.cluster import build_cluster
from hsmix_core.monte_carlo.mayer.draws import draw
from hsmix_core.monte_carlo.mayer.sampler import Integral
from hsmix_core.monte_carlo.mayer.skeletons import BOND, catalogue
from hsmix_core.monte_carlo.mayer.tally import Tally
from hsmix_core.monte_carlo.mayer.weight_store import WeightStore
from lengths import repeats

HIGHEST_D = max(SAMPLED_DIMENSIONS)


def graph_of(bonds):
    """A graph is an integer with a bit for each pair of spheres."""
    return sum(1 << graphs.pair_bit(i, j) for i, j in bonds)


def is_connected(spheres, bonds):
    reached = {min(spheres)}
    for _ in spheres:
        for bond in bonds:
            if reached & set(bond):
                reached |= set(bond)
    return reached == spheres


def is_biconnected(n, bonds):
    """Whether the graph stays connected when any one sphere is taken out."""
    return all(is_connected(set(range(n)) - {cut}, [bond for bond in bonds if cut not in bond]) for cut in range(n))


@pytest.mark.parametrize("n", [3, 4, 5])
def test_a_star_sum_adds_the_signs_of_the_biconnected_subgraphs(n):
    pairs = [(i, j) for i in range(n) for j in range(i)]
    every = np.arange(2 ** len(pairs), dtype=np.uint32)
    signs = np.zeros(len(every), int)
    for graph in range(len(every)):
        bonds = [pair for bit, pair in enumerate(pairs) if graph >> bit & 1]
        if is_biconnected(n, bonds):
            signs[graph] = (-1) ** len(bonds)
    expected = [signs[(every & graph) == every].sum() for graph in every]

    assert graphs.star_sums(every, n).tolist() == expected


@pytest.mark.parametrize(
    ("bonds", "star_sum"),
    [
        pytest.param([(i, (i + 1) % 8) for i in range(8)], 1, id="a ring"),
        pytest.param(list(itertools.combinations(range(8), 2)), -math.factorial(6), id="the complete graph"),
    ],
)
def test_star_sums_of_eight_spheres(bonds, star_sum):
    assert graphs.star_sums(np.array([graph_of(bonds)], np.uint32), 8).tolist() == [star_sum]


@pytest.mark.parametrize(("n1", "n2"), [(4, 0), (1, 4), (3, 3), (2, 5)])
def test_the_skeletons_hold_every_labelled_tree_once(n1, n2):
    n = n1 + n2
    found = catalogue(n1, n2)
    is_tree = [all(step.kind == BOND for step in skeleton) for skeleton in found.skeletons]
    labellings = np.diff(found.starts)

    assert labellings[is_tree].sum() == n ** (n - 2)  # Cayley's formula


@pytest.mark.parametrize(
    ("d", "n1", "n2", "alpha"),
    [(1, 2, 2, 0.4), (2, 3, 3, 0.5), (3, 3, 2, 0.1), (5, 2, 3, 0.02), (HIGHEST_D, 4, 4, 0.7)],
)
def test_the_kernel_follows_its_plain_version(d, n1, n2, alpha):
    cluster = build_cluster(d, n1, n2, alpha)
    skeletons = len(cluster.volumes)
    even_shares = np.full(skeletons, 1 / skeletons)
    draws = draw(np.random.default_rng(d), even_shares, 400, n1 + n2, d)

    fast = kernel.overlap_graphs(cluster, draws)
    slow = plain.overlap_graphs(cluster, draws)

    assert len(np.unique(slow)) > 10  # so that agreeing is no accident
    assert (fast != slow).mean() < 2e-4  # single precision may decide a grazing pair otherwise


def drawn_graphs(source, seed, blocks):
    """Every graph that a proposal draws, before any is screened or counted."""
    cluster = source.cluster
    draws = draw(np.random.default_rng(seed), source.shares, blocks, cluster.n, cluster.d)
    return kernel.overlap_graphs(cluster, draws)


def random_graphs(n):
    """40 blocks of 256 graphs, from sparse to nearly complete."""
    pairs = math.comb(n, 2)
    chances = np.linspace(0.1, 0.98, 40)[:, None, None]
    has_bond = np.random.default_rng(n).random((40, 256, pairs)) < chances
    return (has_bond << np.arange(pairs)).sum(axis=-1).astype(np.uint32)


@pytest.mark.parametrize("n", range(2, 9))
def test_the_screen_follows_its_plain_version(n):
    every = random_graphs(n)
    expected = [graph for graph in every.ravel().tolist() if plain.may_have_a_weight(graph, n)]

    assert screen.screened(every, n).tolist() == expected


@pytest.mark.parametrize("n", range(2, 9))
def test_the_screen_drops_only_graphs_without_a_star_sum(n):
    every = random_graphs(n)

    kept = screen.screened(every.copy(), n)

    assert 0 < len(kept) < every.size
    assert not graphs.star_sums(np.setdiff1d(every, kept), n).any()


@pytest.mark.parametrize(
    ("d", "n1", "n2", "alpha"), [(2, 2, 2, 0.5), (5, 3, 3, 0.2), (3, 2, 5, 0.4), (2, 4, 4, 0.5), (3, 6, 2, 0.3)]
)
def test_a_batch_weighs_what_its_graphs_do_one_by_one(d, n1, n2, alpha):
    source = proposal.proposal(d, n1, n2, alpha)
    every = drawn_graphs(source, seed=n1, blocks=40)
    one_by_one = proposal.weights_of(source.cluster, source.shares, every.ravel())

    weights, frequencies = source.weigh_batch(np.random.default_rng(n1), 40)

    assert frequencies @ weights == approx(np.mean(one_by_one), rel=1e-11)  # rounding
    assert frequencies @ weights**2 == approx(np.mean(one_by_one**2), rel=1e-11)


def test_relabelling_leaves_fewer_graphs_to_weigh():
    source = proposal.proposal(2, 4, 4, 0.5)
    kept = screen.screened(drawn_graphs(source, seed=4, blocks=400), 8)

    distinct, _ = survey.counted(source.cluster, kept)

    assert len(distinct) < 0.8 * len(np.unique(kept))  # a saving of a fifth, at least


def test_graphs_that_differ_by_labels_within_each_species_become_one():
    paths = [(0, 1, 2, 3, 4, 5), (2, 0, 3, 1, 7, 5)]  # through the four large spheres, and then two small ones
    both = np.array([graph_of(itertools.pairwise(path)) for path in paths], np.uint32)

    first, second = graphs.relabelled(both, 4, 8)

    assert first == second


def test_the_store_weighs_a_graph_once_and_stays_within_its_bound():
    weighed = []

    def weigh(new):
        weighed.append(new.tolist())
        return new / 2

    store = WeightStore(weigh, capacity=4)
    for asked in ([3, 9], [1, 3, 5, 7, 9], [1, 3, 5, 7, 9]):
        assert store.weights(np.array(asked, np.uint32)).tolist() == [graph / 2 for graph in asked]

    assert weighed == [[3, 9], [1, 5, 7], [7]]  # there was no room for 7
    assert len(store) == 4


def test_a_tally_is_the_mean_and_standard_error_of_its_batches():
    means = np.random.default_rng(1).normal(size=40)

    tally = sum((Tally(batches=1, samples=100, mean=mean) for mean in means), Tally())

    assert tally.mean == approx(means.mean())
    assert tally.error == approx(means.std(ddof=1) / math.sqrt(40))


@pytest.mark.parametrize(("samples", "batches"), [(2**21, 32), (2**21 + 1, 33), (300, 2)])
def test_no_batch_is_computed_beyond_the_samples_asked_for(monkeypatch, samples, batches):
    computed = []
    compute_batch = Integral.batch

    def recorded(integral, index, blocks):
        computed.append(index)
        return compute_batch(integral, index, blocks)

    monkeypatch.setattr(Integral, "batch", recorded)

    found = hs.sample_virial(2, 2, 0.5, workers=2, samples=samples)

    assert found.samples >= samples
    assert sorted(computed) == list(range(batches))


def test_a_run_by_time_reports_progress_after_each_batch():
    shares = []

    found = hs.sample_virial(2, 2, 0.5, seconds=0.2, progress=shares.append)

    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert found.samples == len(shares) * 2**20  # the samples in a batch


@pytest.mark.parametrize("limit", [{"samples": 5_000_000}, {"rel_error": 0.01}], ids=["by samples", "by error"])
def test_any_number_of_workers_gives_the_same_result(limit):
    alone = hs.sample_virial(3, 2, 0.4, seed=7, workers=1, **limit)

    for workers in repeats([5], [2, 5]):
        assert hs.sample_virial(3, 2, 0.4, seed=7, workers=workers, **limit) == alone


def test_another_seed_gives_another_value():
    first = hs.sample_virial(3, 2, 0.4, seed=7, samples=2**20)
    second = hs.sample_virial(3, 2, 0.4, seed=8, samples=2**20)

    assert first.value != second.value


@pytest.mark.parametrize(
    ("d", "n1", "n2", "alpha", "samples", "warning"),
    [(3, 2, 2, 0.5, 1000, "too few"), (HIGHEST_D, 3, 5, 0.1, repeats(2**18, 2**23), "heavy samples")],
)
def test_a_doubtful_result_says_why(d, n1, n2, alpha, samples, warning):
    found = hs.sample_virial(n1, n2, alpha, d, seed=1, samples=samples)

    assert not found.converged
    assert warning in found.warnings[0]


@pytest.mark.parametrize(("n1", "n2", "alpha", "samples"), [(4, 4, 0.01, 200_000), (2, 6, 0.1, 1_000_000)])
def test_a_run_that_may_have_missed_its_heavy_samples_has_not_converged(n1, n2, alpha, samples):
    for seed in range(repeats(2, 6)):
        assert not hs.sample_virial(n1, n2, alpha, HIGHEST_D, seed=seed, samples=samples).converged, seed


def test_the_order_in_which_workers_meet_the_graphs_changes_no_digit():
    def from_an_empty_store(workers):
        table_cache.limit_table_cache(256)  # which empties the store of weights
        return hs.sample_virial(6, 2, 0.4, 2, seed=7, workers=workers, samples=repeats(2**20, 2**23))

    assert from_an_empty_store(workers=3) == from_an_empty_store(workers=1)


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
