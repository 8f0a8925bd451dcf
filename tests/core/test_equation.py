"""A user's own equation goes wherever a model's name does."""

import math
import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.known import pure_virials
from hsmix_core.models import MODELS, families
from lengths import repeats
from outside import rows, unit

CLASSICS = {row.name: hs.Equation(row.formula, row.name) for row in rows("formulas")}
BINARY = hs.Mixture.binary(0.4, 0.3)
MANY = hs.Mixture.from_amounts([2, 1.4, 0.7, 0.3, 0.2, 3], [1, 2, 3, 4, 5, 0])
IN_ANY_DIMENSION = {
    "H": hs.Equation("Zs + (P2-b2)*eta/(1-eta)^2 + ((P3-b3) - 2*(P2-b2))*eta^2/(1-eta)^3"),
    "BS": hs.Equation("1 + P2/b2*(1 + (P3/P2 - b3/b2)*eta)*(Zs-1)"),
    "SP": hs.Equation(
        "A2 = (P2-1)/(b2-1); A3 = (P3-2*P2+1)/(b3-2*b2+1); lambda = A2/A3; k = eta + lambda*(1-eta)\n"
        "1/(1-eta) + lambda^2*A2/k*(pure(eta/k) - 1/(1-eta/k))"
    ),
}
QUANTITIES = {
    "Z": lambda mix, model: hs.compressibility_factor(mix, [[0, 1e-6], [0.05, 0.15]], model),
    "βa": lambda mix, model: hs.excess_free_energy(mix, [0, 1e-3, 0.15], model),
    "βμ": lambda mix, model: hs.excess_chemical_potentials(mix, [0, 1e-3, 0.15], model),
    "compressibility": lambda mix, model: hs.isothermal_compressibility(mix, [0, 1e-3, 0.15], model),
    "η": lambda mix, model: hs.packing_fraction(mix, [0, 0.5], model),
    "B_5": lambda mix, model: hs.virial_coefficient(mix, 5, model),
}
each_quantity = pytest.mark.parametrize("quantity", QUANTITIES.values(), ids=QUANTITIES)


def bmcsl(eta, M1, M2, M3):
    return 1 / (1 - eta) + 3 * M1 * M2 / M3 * eta / (1 - eta) ** 2 + M2**3 / M3**2 * eta**2 * (3 - eta) / (1 - eta) ** 3


def py_mu_with(log):
    def py_mu(eta, M):
        a, c = M(1) * M(2) / M(3), M(2) ** 3 / M(3) ** 2
        logarithm = log(1 - eta) / eta + (1 - 1.5 * eta) / (1 - eta) ** 2
        return 1 / (1 - eta) + 3 * a * eta / (1 - eta) ** 2 - 9 * c * logarithm

    return hs.Equation(py_mu)


@pytest.mark.parametrize("name", CLASSICS)
def test_the_classics_against_eighty_digit_arithmetic(name):
    for row in rows("reference_formulas"):
        if row.name != name:
            continue
        if row.quantity == "Z":
            found = hs.compressibility_factor(
                hs.Mixture.binary(row.alpha, row.x1, row.d), row.eta, CLASSICS[name], "CS"
            )
        else:
            found = hs.reduced_virial(int(row.n1), int(row.n2), row.alpha, row.d, CLASSICS[name])
        assert found == approx(row.value, rel=1e-10), row


def test_the_named_bmcsl_has_those_values_of_b_star_too():
    for row in rows("reference_formulas"):
        if (row.name, row.quantity) == ("BMCSL", "B_star"):
            assert hs.reduced_virial(int(row.n1), int(row.n2), row.alpha, 3, "BMCSL") == approx(row.value, rel=1e-10)


@each_quantity
@pytest.mark.parametrize(
    ("mine", "name", "mix"),
    [
        (CLASSICS["SYH"], "SYH", MANY),
        (CLASSICS["W"], "W", BINARY),
        (CLASSICS["W"], "W", hs.Mixture([1], [1])),
        (CLASSICS["W"], "W", hs.Mixture([0.5, 2], [1, 0])),
        (hs.Equation(bmcsl), "BMCSL", MANY),
        (IN_ANY_DIMENSION["H"], "H", hs.Mixture(MANY.diameters, MANY.fractions, d=2)),
        (IN_ANY_DIMENSION["BS"], "BS", hs.Mixture.binary(0.4, 0.3, d=8)),
        (IN_ANY_DIMENSION["SP"], "SP", hs.Mixture(MANY.diameters, MANY.fractions, d=5)),
    ],
)
def test_a_typed_model_is_the_named_one(quantity, mine, name, mix):
    assert quantity(mix, mine) == approx(quantity(mix, name), rel=1e-9, abs=1e-12)


def test_a_typed_model_has_the_named_ones_spinodal():
    unlike = hs.Mixture.from_amounts([1, 0.1], [25, 75], by="volume")

    assert hs.spinodal(unlike, CLASSICS["W"]) == approx(hs.spinodal(unlike, "W"), abs=1e-6)


@pytest.mark.parametrize("formula", ["1 + eta*M5/M(2.5)^2", "1 + eta*M(-1)*M(d+4)/M6", "Zs^(P3/b3)"])
def test_potentials_are_the_free_energys_slopes_whatever_the_moments(formula):
    mine = hs.Equation(formula)
    sizes = np.array([1, 0.7, 0.4])
    counts = np.array([0.1, 0.2, 0.3])

    def total(counts):
        return counts.sum() * hs.excess_free_energy(hs.Mixture.from_amounts(sizes, counts, 2), counts @ sizes**2, mine)

    slopes = [(total(counts + step) - total(counts - step)) / 2e-6 for step in 1e-6 * np.eye(3)]

    found = hs.excess_chemical_potentials(hs.Mixture.from_amounts(sizes, counts, 2), counts @ sizes**2, mine)
    assert found == approx(slopes, rel=1e-7)


# B*


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if model.reduced_virial])
@pytest.mark.parametrize("d", range(1, 9))
def test_every_closed_form_of_b_star_follows_from_its_models_b_n(name, d):
    alphas = np.array([0.001, 0.05, 0.5, 1, 3, 1000])
    b = pure_virials(d, "modern")
    for n in repeats([2, 3, 4, 7, 10], range(2, 11)):
        derived = families.mixed_families(replace(MODELS[name], reduced_virial=None), n, alphas, b)

        assert derived == approx(families.mixed_families(MODELS[name], n, alphas, b), rel=1e-9), n


@pytest.mark.parametrize(("name", "d"), [("H", 2), ("BS", 5), ("H", 8)])
@pytest.mark.parametrize("table", ["modern", "2001"])
def test_b_star_of_a_typed_model_is_the_named_ones(name, d, table):
    n1, d = (7, d) if table == "modern" else (3, min(d, 5))
    alphas = [[0.001, 0.3], [1, 40]]

    found = hs.reduced_virial(n1, 3, alphas, d, IN_ANY_DIMENSION[name], table)

    assert found == approx(hs.reduced_virial(n1, 3, alphas, d, name, table), rel=1e-9)


def test_one_species_has_the_equations_own_coefficient():
    assert hs.reduced_virial(0, 4, 0.3, model="BMCSL") == approx(18 * unit(3, 4))  # Carnahan–Starling's b_4


@pytest.mark.parametrize("model", ["SP", IN_ANY_DIMENSION["SP"], hs.Equation("1 + eta^3*sqrt(M1*M2/M3)")])
@pytest.mark.parametrize("alpha", [0.3, 1])
def test_an_equation_that_has_no_b_star_says_so(model, alpha):
    with pytest.raises(hs.InputError, match=r"has no B\* for n = 4"):
        hs.reduced_virial(2, 2, alpha, model=model)


@pytest.mark.parametrize(
    ("formula", "coefficient"),
    [
        ("1/(1 - 50*eta)", 50**4),
        ("sqrt(1 - 40*eta)", -5 / 128 * 40**4),
        ("exp(eta)", 1 / 24),
        ("2^eta", math.log(2) ** 4 / 24),
        ("(1+eta)^(1+eta)", 1 / 3),
        ("-log(1-eta)/eta", 1 / 5),
        ("-2*log(1-eta)/eta^2 - 2/eta", 1 / 3),
        ("eta^3*(Zs - 1 - 4*eta)/(4*eta^2)", 18.3647684 / 4),
        ("1 + eta^500", 0),
    ],
)
def test_the_series_is_right_whatever_its_radius(formula, coefficient):
    found = hs.virial_coefficient(hs.Mixture([1], [1]), 5, hs.Equation(formula))

    assert found == approx(coefficient * unit(3, 5), rel=1e-8 if "Zs" in formula else 1e-12)


@pytest.mark.parametrize("formula", ["1 + sqrt(eta)", "1/eta", "1 + eta*log(eta)", "exp(-1/eta)"])
def test_an_equation_with_no_series_has_no_coefficient(formula):
    with pytest.raises(hs.InputError, match="no series in whole powers"):
        hs.virial_coefficient(BINARY, 3, hs.Equation(formula))


def test_a_coefficient_past_the_table_is_refused():
    with pytest.raises(hs.InputError, match="table = '2001' stops"):
        hs.virial_coefficient(BINARY, 10, hs.Equation("Zs"), table="2001")


# Where it has no value


@pytest.mark.parametrize("eta", [0, 1e-300, 1e-9, 1e-4, 0.0029, 0.0031, 0.4])
def test_a_form_that_is_zero_over_zero_keeps_its_digits(eta):
    series = sum(2 * eta**k / (k + 2) for k in range(60))

    found = hs.compressibility_factor(BINARY, eta, hs.Equation("-2*(log(1-eta) + eta)/eta^2"))

    assert found == approx(series, rel=1e-9)


@pytest.mark.parametrize("d", [2, 3, 5, 8])
@pytest.mark.parametrize("pure", ["pade", "CS"])
def test_the_contact_value_may_be_written_as_zero_over_zero(d, pure):
    mine = hs.Equation("g = (Zs - 1)/(b2*eta); 1 + b2*eta*g")
    mix = hs.Mixture.binary(0.4, 0.3, d)

    found = hs.excess_chemical_potentials(mix, [0, 1e-5, 0.02], mine, pure)

    assert found == approx(hs.excess_chemical_potentials(mix, [0, 1e-5, 0.02], hs.Equation("Zs"), pure), rel=1e-9)


@pytest.mark.parametrize("formula", ["1/eta", "log(eta)"])
def test_a_true_pole_at_zero_has_no_limit(formula):
    with pytest.raises(hs.InputError, match="no Z at eta = 0:"):
        hs.compressibility_factor(BINARY, [0.1, 0], hs.Equation(formula))


@pytest.mark.parametrize("function", [hs.excess_free_energy, hs.excess_chemical_potentials])
@pytest.mark.parametrize("formula", ["1/(1 - 3*eta)", "1/(1 - 3*eta)^2", "2*Zs", "sqrt((1 - 5*eta)*(1 - 4*eta))"])
def test_there_is_no_free_energy_across_a_pole_or_a_gap_or_from_a_wrong_ideal_gas(function, formula):
    with pytest.raises(hs.InputError, match=r"no free energy at eta = 0\.4"):
        function(BINARY, 0.4, hs.Equation(formula))


def test_short_of_a_pole_there_is_a_free_energy():
    assert hs.excess_free_energy(BINARY, 0.3, hs.Equation("1/(1 - 3*eta)")) == approx(math.log(10), rel=1e-9)


def test_the_root_of_a_negative_number_does_not_pass_for_a_derivative():
    with pytest.raises(hs.InputError, match="no compressibility"):
        hs.isothermal_compressibility(BINARY, 0.4, hs.Equation("sqrt(1 - 3*eta)"))


def test_the_words_of_two_sizes_refuse_a_third():
    with pytest.raises(hs.InputError, match="uses x1, x2, sigma1 or sigma2, and so takes at most 2"):
        hs.compressibility_factor(MANY, 0.3, CLASSICS["W"])


# Functions


@each_quantity
def test_a_function_with_numpys_logarithm_is_its_formula(quantity):
    assert quantity(MANY, py_mu_with(np.log)) == approx(quantity(MANY, CLASSICS["PY-mu"]), rel=1e-9)


@pytest.mark.parametrize("name", ["Z", "βa", "η"])
def test_a_function_of_plain_floats_gives_what_needs_no_derivative(name):
    assert QUANTITIES[name](MANY, py_mu_with(math.log)) == approx(QUANTITIES[name](MANY, CLASSICS["PY-mu"]), rel=1e-8)


NOT_ARITHMETIC = [
    lambda eta, M1: math.exp(eta * M1),
    lambda eta, M1: 1 + eta * abs(M1),
    lambda eta, M1: 1 + eta * np.abs(M1),
    lambda eta, M1: 1 + eta * M1.real,
    lambda eta, M1: 1 + eta * np.real(M1),
    lambda eta, M1: 1 + eta * float(M1),
    lambda eta, M1: 1 + eta * np.asarray(M1, float),
    lambda eta, M1: 1 + eta * max(M1, 0.1),
    lambda eta, M1: np.sum([1, eta * M1]),
    lambda eta, M1: 1 if eta == 0 else 1 + eta * M1,
    lambda eta, M: 1 + eta * np.interp(M(1), [0, 1], [0, 1]),
]


@pytest.mark.parametrize("function", NOT_ARITHMETIC)
@pytest.mark.parametrize("name", ["βμ", "B_5"])
def test_a_function_that_would_lose_a_derivative_is_refused_one(function, name):
    with pytest.raises(hs.InputError, match="not plain arithmetic"):
        QUANTITIES[name](BINARY, hs.Equation(function))


@pytest.mark.parametrize("function", NOT_ARITHMETIC[1:])
def test_such_a_function_still_has_its_z_for_an_array(function):
    assert hs.compressibility_factor(BINARY, [0, 0.5], hs.Equation(function)) == approx([1, 1.29])


def test_a_function_cannot_change_its_callers_array():
    def doubling(eta):
        eta *= 2
        return 1 + eta

    etas = np.array([0.1, 0.2])
    hs.compressibility_factor(BINARY, etas, hs.Equation(doubling))

    assert etas.tolist() == [0.1, 0.2]


def test_a_free_constant_is_a_parameter_with_a_default():
    mine = hs.Equation(partial(lambda η, c: 1 + c * η, c=3))

    assert hs.compressibility_factor(BINARY, 0.1, mine) == approx(1.3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([lambda etta: 1], "etta is not known: did you mean eta"),
        ([lambda *eta: 1], "go by their names"),
        ([3], "a formula, such as 'Zs', or a function"),
        (["Zs", ""], "name = ''"),
    ],
)
def test_what_is_no_equation_is_refused(arguments, message):
    with pytest.raises(hs.InputError, match=message):
        hs.Equation(*arguments)


def test_a_function_that_returns_nothing_is_told_so():
    with pytest.raises(hs.InputError, match="must return one number, and returns None"):
        hs.compressibility_factor(BINARY, 0.1, hs.Equation(lambda eta: None))


@pytest.mark.parametrize("model", ["1/(1-eta)", bmcsl])
def test_a_bare_formula_or_function_is_shown_the_way(model):
    with pytest.raises(hs.InputError, match=r"write hs\.Equation"):
        hs.compressibility_factor(BINARY, 0.1, model)


@pytest.mark.parametrize("mine", [CLASSICS["BMCSL"], hs.Equation(bmcsl, "mine")])
def test_an_equation_survives_pickling(mine):
    copy = pickle.loads(pickle.dumps(mine))

    assert copy == mine
    assert hs.compressibility_factor(BINARY, 0.4, copy) == approx(hs.compressibility_factor(BINARY, 0.4, "BMCSL"))


def test_masked_points_stay_masked():
    etas = np.ma.masked_array([0.1, 1 / 3], mask=[False, True])

    found = hs.excess_chemical_potentials(BINARY, etas, hs.Equation("1/(1 - 3*eta)"))

    assert found.mask.tolist() == [[False, False], [True, True]]
