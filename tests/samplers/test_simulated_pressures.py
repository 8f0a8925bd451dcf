"""Simulated pressures against exact, published and separately simulated ones, and their errors against scatter."""

import math

import numpy as np
import pytest
from pytest import approx
from short_forms import SIMULATED_DIMENSIONS, noise_factor

import hsmix_core as hs
from lengths import repeats
from outside import rows, table

binary = hs.Mixture.binary

SHORT_EVENTS = 1_000_000  # the least with which a box of 1,024 particles judges its own error


@pytest.fixture(scope="module")
def rods():
    return hs.simulate_pressure(binary(0.3, 0.4, 1), 0.7, 500, events=4_000_000)


def test_rods_have_the_exact_pressure_of_their_box(rods):
    exact = 1 + (1 - 1 / 500) * 0.7 / (1 - 0.7)  # Z = 1 + (1 − 1/N) η/(1 − η)

    assert rods.warnings == ()
    assert rods.error < 1e-3 * rods.value  # so that four errors are a sharp test
    assert rods.value == approx(exact, abs=4 * rods.error)


def test_rods_have_the_exact_correction_to_the_bulk(rods):
    assert rods.bulk_value - rods.value == approx(0.7 / (1 - 0.7) / 500)


@pytest.mark.parametrize(
    ("mix", "eta", "particles", "z_box", "z_bulk"),
    [
        (binary(1, 1), 0.15, 64, 1.8958, 1.9048),
        (binary(1, 1, 2), 0.5, 64, 4.0802, 4.1064),
        (binary(0.5, 0.25, 2), 0.5, 64, 3.8518, 3.8779),
        (hs.Mixture([1, 0.5, 0.5, 0.1], [0.25, 0.5, 0.25, 0]), 0.3, 128, 3.3921, 3.4013),
    ],
)
def test_small_boxes_are_corrected_to_the_bulk(mix, eta, particles, z_box, z_bulk):
    """The values are from a separate program, whose large boxes agree with the corrected ones."""
    found = hs.simulate_pressure(mix, eta, particles, events=repeats(500_000, 3_000_000))

    assert found.bulk_value - found.value == approx(z_bulk - z_box, abs=1e-4)  # their last digit
    assert found.bulk_value == approx(z_bulk, abs=4 * found.error)
    assert "narrow" not in str(found.warnings)


@pytest.mark.parametrize(
    "row",
    [row for row in rows("reference_pressure") if row.d <= repeats(3, 5)],
    ids=lambda row: f"d={row.d} alpha={row.alpha} x1={row.x1}",
)
def test_pressures_against_a_separate_program(row):
    mix = binary(row.alpha, row.x1, row.d)

    found = hs.simulate_pressure(mix, row.eta, row.particles, events=repeats(SHORT_EVENTS, 3_000_000))

    assert found.value == approx(row.Z, abs=4 * math.hypot(found.error, row.error))


@pytest.mark.parametrize(
    ("d", "diameters", "counts", "eta", "expected"),
    [
        pytest.param(*box, values, id=f"d={box[0]} diameters={box[1]}")
        for box, values in table("reference_contacts").groupby(["d", "diameters", "counts", "eta"])
        if box[0] in SIMULATED_DIMENSIONS
    ],
)
def test_contact_values_against_a_separate_program(d, diameters, counts, eta, expected):
    counts = np.array(counts.split(), int)
    mix = hs.Mixture(np.array(diameters.split(), float), counts / counts.sum(), d)
    events = repeats(SHORT_EVENTS, 3_000_000)
    largest_error = 0.03 * noise_factor(events, 3_000_000)  # a run that claimed more would agree with anything

    found = hs.simulate_pressure(mix, eta, counts.sum(), events=events)

    for row in expected.query("quantity != 'Z'").itertuples():
        i, j = (int(index) - 1 for index in row.quantity.split("_")[1:])  # from a name such as g_1_2
        error = found.contact_errors[i][j]
        assert found.contact_values[j][i] == found.contact_values[i][j]
        assert error < largest_error * row.value
        assert found.contact_values[i][j] == approx(row.value, abs=4 * math.hypot(row.error, error)), row


def assert_near_published(mix, eta, z):
    events = repeats(SHORT_EVENTS, 9_000_000)
    largest_error = 0.002 * noise_factor(events, 9_000_000)  # a run that claimed more would agree with anything

    found = hs.simulate_pressure(mix, eta, events=events)

    assert found.error < largest_error * z
    assert found.value == approx(z, abs=0.003 * z + 3 * found.error)  # 0.3%, since the published systems are larger


def at_eta(row):
    return f"eta={row.eta}"


@pytest.mark.parametrize("row", rows("pure_discs_simulation")[: 9 : repeats(8, 4)], ids=at_eta)
def test_discs_of_one_size_against_kolafa_and_rottner(row):
    assert_near_published(hs.Mixture([1], [1], 2), row.eta, row.Z)


@pytest.mark.parametrize("row", rows("pure_spheres_klm")[1 :: repeats(4, 2)], ids=at_eta)
def test_spheres_of_one_size_against_kolafa_labik_and_malijevsky(row):
    assert_near_published(hs.Mixture([1], [1]), row.eta, row.Z)


@pytest.mark.parametrize("row", rows("paper_table3")[:: repeats(9, 1)], ids=lambda row: f"x1={row.x1} eta={row.eta}")
def test_two_sizes_against_barosova(row):
    assert_near_published(binary(0.3, row.x1), row.eta, row.Z_simulation)


@pytest.mark.parametrize(("d", "eta"), [(1, 0.6), (2, 0.55), (3, 0.4)])
def test_stated_errors_match_the_scatter(d, eta):
    particles = repeats(128, 256)
    events = repeats(2**17, 400_000)  # a run judges its own error from about 1,000 events for each particle

    runs = [hs.simulate_pressure(binary(0.5, 0.5, d), eta, particles, seed=seed, events=events) for seed in range(30)]

    scatter = np.std([run.value for run in runs], ddof=1)
    stated = np.mean([run.error for run in runs])
    assert 0.7 < scatter / stated < 1.4  # 30 runs give the scatter to 13%: this is two to three standard errors
