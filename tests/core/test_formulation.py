"""docs/formulation.md is enough: the plain versions were written from it alone, and agree with the product."""

import json
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import plain_potentials
import plain_reference
import pytest
from pytest import approx

import hsmix_core as hs
import lengths
from hsmix_core.data import tables
from hsmix_core.known.pure import pure_fluid
from hsmix_core.reference import fluid_range
from hsmix_core.sizes.composition import Composition

PAGE = (Path(__file__).parents[2] / "docs/formulation.md").read_text(encoding="utf-8")
PLAIN = {d: plain_reference.Reference(d, tables.FOLDER) for d in range(1, 6)}
FITTED_DIMENSIONS = [2, 3, 4, 5]

# The relative tolerances that section 9 states.
Z_TOLERANCE = 1e-8
Z_ERROR_TOLERANCE = 1e-6
ENERGY_TOLERANCE = 1e-6
ENERGY_ERROR_TOLERANCE = 1e-3
PAST_FREEZING_TOLERANCE = 1e-4
PAST_FREEZING_ERROR_TOLERANCE = 1e-1


class Case(NamedTuple):
    d: int
    diameters: list[float]
    amounts: list[float]
    eta: float

    def mixture(self):
        return hs.Mixture.from_amounts(self.diameters, self.amounts, self.d)


class Estimate(NamedTuple):
    value: float | list[float]
    error: float | list[float]


class Product:
    @staticmethod
    def pressure(case):
        return hs.reference_pressure(case.mixture(), case.eta)

    @staticmethod
    def highest_eta(case):
        return float(fluid_range.highest_eta(Composition.of(case.mixture())))

    @staticmethod
    def free_energy(case):
        return hs.reference_free_energy(case.mixture(), case.eta)

    @staticmethod
    def chemical_potentials(case):
        return hs.reference_chemical_potentials(case.mixture(), case.eta)


class Plain:
    @staticmethod
    def pressure(case):
        return Estimate(*PLAIN[case.d].pressure(case.diameters, case.amounts, case.eta))

    @staticmethod
    def highest_eta(case):
        return PLAIN[case.d].highest_eta(case.diameters, case.amounts)

    @staticmethod
    def free_energy(case):
        return Estimate(*plain_potentials.free_energy(PLAIN[case.d], case.diameters, case.amounts, case.eta))

    @staticmethod
    def chemical_potentials(case):
        return Estimate(*plain_potentials.chemical_potentials(PLAIN[case.d], case.diameters, case.amounts, case.eta))


# The page's tables


def table(start):
    """The rows of the page's table whose header starts so, each as a dict from a column's heading to its text."""
    lines = re.search(rf"^{re.escape(start)}.*\n(?:\|.*\n)+", PAGE, re.MULTILINE)[0].splitlines()
    headings = cells(lines[0])
    return [dict(zip(headings, cells(line), strict=True)) for line in lines[2:]]


def cells(line):
    return [cell.strip() for cell in line.strip("|").split("|")]


def numbers(cell):
    return [float(word) for word in cell.split()]


def case_of(row):
    return Case(int(row["d"]), numbers(row["Diameters"]), numbers(row["Amounts"]), float(row["η"]))


def name_of(row):
    return f"d {row['d']}, diameters {row['Diameters']}, amounts {row['Amounts']}"


both_versions = pytest.mark.parametrize("version", [Product, Plain])
pressure_rows = pytest.mark.parametrize("row", table("| d | Diameters | Amounts | η | Z |"), ids=name_of)
energy_rows = pytest.mark.parametrize("row", table("| d | Diameters | Amounts | η | βa |"), ids=name_of)


@both_versions
@pressure_rows
def test_the_pressure_is_the_pages(version, row):
    found = version.pressure(case_of(row))

    assert found.value == approx(float(row["Z"]), rel=Z_TOLERANCE)
    assert found.error == approx(float(row["Error"]), rel=Z_ERROR_TOLERANCE)


@both_versions
@pressure_rows
def test_the_range_is_the_pages(version, row):
    assert version.highest_eta(case_of(row)) == float(row["Highest η"])


@both_versions
@energy_rows
def test_the_free_energy_is_the_pages(version, row):
    found = version.free_energy(case_of(row))

    assert found.value == approx(float(row["βa"]), rel=ENERGY_TOLERANCE)
    assert found.error == approx(float(row["Its error"]), rel=ENERGY_ERROR_TOLERANCE)


@both_versions
@energy_rows
def test_the_chemical_potentials_are_the_pages(version, row):
    found = version.chemical_potentials(case_of(row))

    assert found.value == approx(numbers(row["βμ"]), rel=ENERGY_TOLERANCE)
    assert found.error == approx(numbers(row["Their errors"]), rel=ENERGY_ERROR_TOLERANCE)


@pytest.mark.parametrize("d", FITTED_DIMENSIONS)
def test_the_pages_pade_coefficients_are_the_products(d):
    rows = {int(row["d"]): row for row in table("| d | U_0")}
    fluid = pure_fluid(d, "pade")

    # The product solves for them, so its last digits depend on the linear algebra.
    assert numbers(rows[d]["U_0, U_1, …"]) == approx(fluid.top, rel=1e-9)
    assert numbers(rows[d]["D_1, D_2, …"]) == approx(fluid.bottom[1:], rel=1e-9)


def test_the_pages_fitted_coefficients_are_those_of_the_data_file():
    fit = json.loads((tables.FOLDER / "reference_fit.json").read_text(encoding="utf-8"))
    in_file = {d: fit[d]["coefficients"] for d in fit}
    on_page = {}
    for row in table("| d | c_1i"):
        on_page[row["d"]] = [numbers(row["c_1i"]), numbers(row["c_2i"]), numbers(row["c_3i"])]

    assert on_page == in_file


def test_the_page_has_as_many_fitted_coefficients_as_it_says():
    stated = re.search(r"The (\d+) coefficients", PAGE)[1]
    cells_of_numbers = [row[heading] for row in table("| d | c_1i") for heading in ("c_1i", "c_2i", "c_3i")]

    assert sum(len(numbers(cell)) for cell in cells_of_numbers) == int(stated)


# Random mixtures


def random_sizes(rng, d, most):
    """Diameters from nearly equal to far apart, with like shares of the number, of the surface or of the volume."""
    count = rng.integers(1, most + 1)
    spread = rng.choice([0.01, 0.1, 0.3, 1, 2])
    diameters = np.exp(spread * rng.normal(size=count))
    amounts = rng.dirichlet([0.7] * count) / diameters ** rng.choice([0, d - 1, d])
    return diameters.tolist(), amounts.tolist()


def random_case(rng, d):
    diameters, amounts = random_sizes(rng, d, most=6)
    eta = PLAIN[d].highest_eta(diameters, amounts) * rng.random() ** 0.2  # mostly high, where every term counts
    return Case(d, diameters, amounts, eta)


def random_sizes_with_scarce_ones(rng, d):
    """A host, a size that is a trace or nearly so, a probe, and a probe within 0.2% of the host's first size."""
    diameters, amounts = random_sizes(rng, d, most=3)
    scarce = diameters[0] * rng.lognormal()
    probe = diameters[0] * rng.lognormal()
    close_probe = diameters[0] * rng.uniform(0.998, 1.002)

    volume = plain_reference.moment(diameters, amounts, d)
    abundance_of_one_particle = 1 / (0.001 * sum(amounts)) + scarce**d / (0.01 * volume)  # Eq. (50)
    abundance = 10 ** rng.uniform(-2, 0.3)  # Eq. (51) turns between 0.3 and 1
    return [*diameters, scarce, probe, close_probe], [*amounts, abundance / abundance_of_one_particle, 0.0, 0.0]


def random_case_below_freezing(rng, d):
    diameters, amounts = random_sizes_with_scarce_ones(rng, d)
    eta = plain_reference.ETA_F[d] * rng.random() ** 0.2
    return Case(d, diameters, amounts, eta)


def random_case_past_freezing(rng, d):
    eta = rng.uniform(plain_reference.ETA_F[d], plain_reference.ETA_END[d])
    while True:
        diameters, amounts = random_sizes_with_scarce_ones(rng, d)
        if eta <= PLAIN[d].highest_eta(diameters, amounts):
            return Case(d, diameters, amounts, eta)


@pytest.mark.parametrize("d", FITTED_DIMENSIONS)
def test_the_two_versions_agree_on_the_range(d):
    rng = np.random.default_rng(d)
    for _ in range(lengths.repeats(20, 300)):
        case = random_case(rng, d)

        assert Product.highest_eta(case) == Plain.highest_eta(case), case


@pytest.mark.parametrize("d", FITTED_DIMENSIONS)
def test_the_two_versions_agree_on_the_pressure(d):
    rng = np.random.default_rng(d)
    for _ in range(lengths.repeats(20, 300)):
        case = random_case(rng, d)
        product = Product.pressure(case)
        plain = Plain.pressure(case)

        assert product.value == approx(plain.value, rel=Z_TOLERANCE), case
        assert product.error == approx(plain.error, rel=Z_ERROR_TOLERANCE), case


@pytest.mark.parametrize("d", FITTED_DIMENSIONS)
def test_the_two_versions_agree_on_the_free_energy(d):
    rng = np.random.default_rng(d)
    for _ in range(lengths.repeats(2, 40)):
        case = random_case_below_freezing(rng, d)
        product = Product.free_energy(case)
        plain = Plain.free_energy(case)

        assert product.value == approx(plain.value, rel=ENERGY_TOLERANCE), case
        assert product.error == approx(plain.error, rel=ENERGY_ERROR_TOLERANCE), case


@pytest.mark.parametrize("d", FITTED_DIMENSIONS)
@pytest.mark.slow
def test_the_two_versions_agree_on_the_chemical_potentials_with_probes_and_traces(d):
    rng = np.random.default_rng(d)
    for _ in range(lengths.repeats(2, 40)):
        case = random_case_below_freezing(rng, d)
        product = Product.chemical_potentials(case)
        plain = Plain.chemical_potentials(case)

        assert product.value == approx(plain.value, rel=ENERGY_TOLERANCE), case
        assert product.error == approx(plain.error, rel=ENERGY_ERROR_TOLERANCE), case


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.slow
def test_past_freezing_the_two_versions_agree_on_the_chemical_potentials(d):
    rng = np.random.default_rng(d)
    for _ in range(lengths.repeats(2, 30)):
        case = random_case_past_freezing(rng, d)
        product = Product.chemical_potentials(case)
        plain = Plain.chemical_potentials(case)

        assert product.value == approx(plain.value, rel=PAST_FREEZING_TOLERANCE), case
        assert product.error == approx(plain.error, rel=PAST_FREEZING_ERROR_TOLERANCE), case
