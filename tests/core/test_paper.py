"""The numbers, closed forms and claims that the paper prints."""

import itertools

import numpy as np
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.judging.comparison import paper_table
from hsmix_core.judging.consistency import conditions_met
from hsmix_core.known.pure import PureVirials, pure_virials
from hsmix_core.models import MODELS, syh, wheatley
from outside import table, unit

ALPHAS = np.array([0.01, 0.3, 0.77, 1, 2.5])
FAMILIES = [(n1, n - n1) for n in range(3, 11) for n1 in range(1, n)]


@pytest.mark.parametrize(("number", "name", "entries"), [("III", "paper_table3", 50), ("IV", "paper_table4", 40)])
def test_tables_iii_and_iv(number, name, entries):
    printed, (data, deviations) = table(name), paper_table(number)
    assert [(datum.x1, datum.eta, datum.value) for datum in data] == list(map(tuple, printed.values[:, :3]))
    assert sum(map(len, deviations.values())) == entries
    for model, values in deviations.items():
        assert values == approx(printed[model].to_numpy(), abs=0.0006)


def test_table_ii():
    printed = {
        2: [1.032, 1.014, 0.999, 0.991, 0.989, 0.992],
        3: [1, 1.018, 1.001, 1.007, 1.023, 1.047],
        4: [0.944, 1.072, 1.078, 1.132],
        5: [0.883, 1.148, 1.452, 0.736],
    }
    for d, ratios in printed.items():
        assert [round(hs.limit_ratio(n, d, "2001"), 3) for n in range(3, 3 + len(ratios))] == ratios


@pytest.mark.parametrize(("d", "digits", "printed"), [(2, 2, [9.39, 10.44]), (3, 1, [86.7, 103.6])])
def test_estimates_of_b9_and_b10_from_a_ratio_of_one(d, digits, printed):
    b = dict(pure_virials(d, "2001"))
    for n in (9, 10):
        at_0, at_1 = (syh.limit_ratio(n, PureVirials(d, "trial", b | {n: trial})) for trial in (0, 1))
        b[n] = round((1 - at_0) / (at_1 - at_0), digits)
    assert [b[9], b[10]] == printed


def test_errors_against_blaak():
    alpha = np.linspace(0.001, 2 / 3**0.5 - 1, 500)
    exact = hs.exact_virial(3, 1, alpha)
    percent = {name: 100 * abs(hs.reduced_virial(3, 1, alpha, 3, name) / exact - 1) for name in ("SYH", "W", "H", "BS")}
    assert (round(percent["SYH"].max(), 1), round(alpha[percent["SYH"].argmax()], 2)) == (3.7, 0.09)
    assert (round(percent["W"].max(), 1), round(alpha[percent["W"].argmax()], 2)) == (1.8, 0.08)
    at_zero = {
        name: 100 * (1 - 4 * MODELS[name].reduced_virial(3, 1, np.array(1e-9), pure_virials(3, "2001")))
        for name in ("H", "BS")
    }
    assert (round(at_zero["H"]), round(percent["H"][-1])) == (64, 18)
    assert (round(at_zero["BS"]), round(percent["BS"][-1], 1)) == (16, 1.7)


def printed_virials(n1, n2, a):
    """Eqs. (31), (32), (46), (47), (49) and (51)."""
    n, discs, b = n1 + n2, pure_virials(2, "modern"), pure_virials(3, "modern")
    yield (
        2,
        "W",
        n2 / n * discs[n2] + (discs[n] - n1 / n * discs[n1] - n2 / n * discs[n2]) * a + n1 / n * discs[n1] * a**2,
    )
    yield (
        2,
        "SYH",
        n1
        * n2
        / (n * (n - 1))
        * ((n2 - 1) / n1 * discs[n] + 1 + 2 * (discs[n] - 1) * a + ((n1 - 1) / n2 * discs[n] + 1) * a**2),
    )

    def cubic(constant, linear):
        return constant(n1, n2) + linear(n1, n2) * a + linear(n2, n1) * a**2 + constant(n2, n1) * a**3

    yield (
        3,
        "SYH",
        n1
        * n2
        / (2 * n * (n - 1) * (n - 2))
        * cubic(
            lambda i, j: 2 * (i + 3 * j - 4) + (j - 1) / i * (i + 2 * j - 4) * b[n],
            lambda i, j: 2 * (i - 5 * j + 4) + (i + 4 * j - 5) * b[n],
        ),
    )
    yield 3, "W", cubic(lambda i, j: j * b[j], lambda i, j: (2 * j - i) * b[n] + i * b[i] - 2 * j * b[j]) / n
    yield (3, "H", cubic(lambda i, j: j * (b[n] - 1.5 * i * (n - 1 + j)), lambda i, j: 1.5 * i * j * (3 * j - 1)) / n)
    first = b[n] / (4 * n * (n - 1)) * cubic(lambda i, j: j * (3 * j + n - 4), lambda i, j: 3 * i * j)
    second = (
        3
        * b[n - 1]
        * n1
        * n2
        / (8 * n * (n - 1) * (n - 2))
        * cubic(lambda i, j: n + 2 * j - 4, lambda i, j: n - 6 * j + 4)
    )
    yield 3, "BS", first - second


def test_printed_virial_forms_agree_with_the_general_code():
    for n1, n2 in FAMILIES:
        for d, model, printed in printed_virials(n1, n2, ALPHAS):
            assert hs.reduced_virial(n1, n2, ALPHAS, d, model) == approx(printed * unit(d, n1 + n2), rel=1e-10)
    cubic = 1 / 3 + 2 * ALPHAS + 5 * ALPHAS**2 + 8 / 3 * ALPHAS**3  # Eq. (44)
    assert hs.exact_virial(2, 1, ALPHAS) == approx(cubic * unit(3, 3), rel=1e-13)


@pytest.mark.parametrize(("a", "x1", "eta"), list(itertools.product([0.3, 1.7], [0.1, 0.75], [0.1, 0.45])))
def test_printed_equations_of_state_agree_with_the_general_code(a, x1, eta):
    x2, m = 1 - x1, [x1 + (1 - x1) * a**p for p in range(5)]

    def z(d, model):
        return hs.compressibility_factor(hs.Mixture.binary(a, x1, d), eta, model)

    def pure(d, packing):
        return hs.compressibility_factor(hs.Mixture([1], [1], d), packing)

    def alone(d):
        eta1 = eta * x1 / m[d]
        eta2 = eta - eta1
        return x1 / (1 - eta2) * pure(d, eta1 / (1 - eta2)), x2 / (1 - eta1) * pure(d, eta2 / (1 - eta1))

    assert z(2, "W") == approx(
        alone(2)[0] * (a - 1) / a + alone(2)[1] * (1 - a) + pure(2, eta) * m[2] / a, rel=1e-12
    )  # (33)
    assert z(3, "W") == approx(
        (alone(3)[0] / a**2 + alone(3)[1]) * (1 - a) ** 2 + pure(3, eta) * (2 * m[2] * a - m[4]) / a**2, rel=1e-12
    )  # (39)
    big_a, big_c = m[1] * m[2] / m[3], m[2] ** 3 / m[3] ** 2
    assert z(3, "H") == approx(
        pure(3, eta) + 3 * eta / (1 - eta) ** 3 * (big_c * eta + big_a * (1 - eta) - 1), rel=1e-12
    )  # (42)
    b3 = (
        10 * x1**3
        + x1**2 * x2 * (1 + 6 * a + 15 * a**2 + 8 * a**3)
        + x1 * x2**2 * a**3 * (8 + 15 * a + 6 * a**2 + a**3)
        + 10 * x2**3 * a**6
    )
    beta = b3 / (m[3] ** 2 * (1 + 3 * big_a)) - 10 / 4
    assert z(3, "BS") == approx(1 + (1 + beta * eta) * (1 + 3 * big_a) * (pure(3, eta) - 1) / 4, rel=1e-12)  # (43)


def test_the_corrected_sign_of_eq_37():
    a = 0.3
    assert wheatley._k0(4, 1, a) == approx(12 * a * (a - 1) ** 2 / 5)
    assert wheatley._k1(4, 1, a) == approx(a * (a - 1) ** 2 * (5 * a + 1) / 5)
    assert wheatley._k1(4, a, 1) == approx((a - 1) ** 2 * (a + 5) / 5)


@pytest.mark.parametrize("n", [4, 5, 6])
@pytest.mark.parametrize(
    ("d", "model", "failed"),
    [
        (3, "SYH", {"(22)", "(23)"}),
        (3, "W", {"(23)"}),
        (3, "H", {"(22)"}),
        (3, "BS", {"(22)", "(23)"}),
        (2, "W", {"(18)", "(23)"}),
        *[(d, "SYH", {"(22)", "(23)"}) for d in (2, 4, 5)],
        *[(d, "W", {"(23)"}) for d in (4, 5)],
        *[(1, model, set()) for model in ("SYH", "W", "H", "BS")],
    ],
)
def test_conditions_hold_or_fail_as_the_paper_says(d, n, model, failed):
    assert {name for name, met in conditions_met(MODELS[model], d, n).items() if not met} == failed


@pytest.mark.parametrize("d", range(1, 9))
def test_which_models_have_the_exact_third_coefficient(d):
    for model in ("SYH", "W", "H", "BS"):
        is_exact = hs.reduced_virial(2, 1, ALPHAS, d, model) == approx(hs.exact_virial(2, 1, ALPHAS, d), rel=1e-11)
        assert is_exact == (d in (1, 3) or model in ("H", "BS"))
