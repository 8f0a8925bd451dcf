"""What users pickled with earlier releases still loads. Each value is the stored one, to the digits that are given."""

import pickle
from pathlib import Path

from pytest import approx

import hsmix_core as hs

STORED = Path(__file__).parents[1] / "stored"


def pickled_by(release):
    return pickle.loads((STORED / f"results-{release}.pickle").read_bytes())


def test_a_mixture_of_release_1_1_can_be_used():
    mix = pickled_by("1.1")["mixture"]

    assert mix == hs.Mixture([1, 0.5], [0.25, 0.75])
    assert hs.compressibility_factor(mix, 0.4, "BMCSL") == approx(5.68304254667891)  # from FeOs and teqp


def test_reference_pressures_of_release_1_1_load():
    stored = pickled_by("1.1")
    reference = stored["reference"]

    assert reference.value == approx(5.7074, abs=5e-5)
    assert reference.error == approx(0.0006, abs=5e-5)
    assert reference.warnings == ()
    assert stored["references"].value[1] == approx(reference.value)


def test_virial_coefficients_of_release_1_1_load():
    stored = pickled_by("1.1")
    sampled = stored["virial"]

    assert sampled.converged
    assert sampled.samples == 2**22
    assert stored["reference_virial"].value == approx(sampled.value, abs=4 * sampled.error)


def test_a_simulated_pressure_of_release_1_1_loads():
    simulated = pickled_by("1.1")["pressure"]

    assert simulated.particles == 256
    assert simulated.bulk_value == approx(3.4, abs=0.02)


def test_chemical_potentials_of_release_1_2_load():
    potentials = pickled_by("1.2")["potentials"]

    assert potentials.value.shape == (3,)
    assert potentials.warnings == ()


def test_a_reference_value_of_release_1_2_keeps_its_warning():
    doubted = pickled_by("1.2")["doubted"]

    assert doubted.value == approx(6.6065, abs=0.0035)
    assert "unstable" in doubted.warnings[0]
