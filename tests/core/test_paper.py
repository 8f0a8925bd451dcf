"""The numbers, closed forms and claims that the paper prints. A tolerance with no comment is for rounding."""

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


@pytest.mark.parametrize(("number", "name"), [("III", "paper_table3"), ("IV", "paper_table4")])
def test_tables_iii_and_iv_have_the_printed_simulations(number, name):
    printed = table(name)

    data, _ = paper_table(number)

    assert [datum.x1 for datum in data] == printed.x1.tolist()
    assert [datum.eta for datum in data] == printed.eta.tolist()
    assert [datum.value for datum in data] == printed.Z_simulation.tolist()


@pytest.mark.parametrize(("number", "name", "entries"), [("III", "paper_table3", 50), ("IV", "paper_table4", 40)])
def test_tables_iii_and_iv_have_the_printed_deviations(number, name, entries):
    printed = table(name)

    _, deviations = paper_table(number)

    assert sum(len(values) for values in deviations.values()) == entries
    for model, values in deviations.items():
        assert values == approx(printed[model].to_numpy(), abs=0.0006), model  # just over half the last printed digit


@pytest.mark.parametrize(
    ("d", "printed"),
    [
        (2, [1.032, 1.014, 0.999, 0.991, 0.989, 0.992]),
        (3, [1, 1.018, 1.001, 1.007, 1.023, 1.047]),
        (4, [0.944, 1.072, 1.078, 1.132]),
        (5, [0.883, 1.148, 1.452, 0.736]),
    ],
)
def test_table_ii_has_the_printed_ratios(d, printed):
    for n, ratio in enumerate(printed, start=3):
        assert round(hs.limit_ratio(n, d, "2001"), 3) == ratio


@pytest.mark.parametrize(("d", "digits", "printed"), [(2, 2, [9.39, 10.44]), (3, 1, [86.7, 103.6])])
def test_estimates_of_b9_and_b10_from_a_ratio_of_one(d, digits, printed):
    b = dict(pure_virials(d, "2001"))
    for n in (9, 10):  # the ratio is linear in b_n, so two trials give the b_n at which it is 1
        at_0 = syh.limit_ratio(n, PureVirials(d, "trial", b | {n: 0}))
        at_1 = syh.limit_ratio(n, PureVirials(d, "trial", b | {n: 1}))
        b[n] = round((1 - at_0) / (at_1 - at_0), digits)

    assert [b[9], b[10]] == printed


BLAAKS_END = 2 / 3**0.5 - 1  # the largest α at which a sphere passes between three that touch


def per_cent_from_blaak(model, alpha):
    return 100 * abs(hs.reduced_virial(3, 1, alpha, 3, model) / hs.exact_virial(3, 1, alpha) - 1)


@pytest.mark.parametrize(("model", "largest", "where"), [("SYH", 3.7, 0.09), ("W", 1.8, 0.08)])
def test_the_largest_error_against_blaak(model, largest, where):
    alphas = np.linspace(0.001, BLAAKS_END, 500)

    errors = per_cent_from_blaak(model, alphas)

    assert round(errors.max(), 1) == largest
    assert round(alphas[errors.argmax()], 2) == where


@pytest.mark.parametrize(("model", "per_cent"), [("H", 64), ("BS", 16)])
def test_the_error_against_blaak_at_alpha_zero(model, per_cent):
    exact = 1 / 4

    found = MODELS[model].reduced_virial(3, 1, np.array(1e-9), pure_virials(3, "2001"))

    assert round(100 * (1 - found / exact)) == per_cent


@pytest.mark.parametrize(("model", "digits", "per_cent"), [("H", 0, 18), ("BS", 1, 1.7)])
def test_the_error_against_blaak_at_the_end_of_his_range(model, digits, per_cent):
    assert round(per_cent_from_blaak(model, BLAAKS_END), digits) == per_cent


# B*/v^(n−1) as it is printed in Eqs. (31), (32), (46), (47), (49) and (51).


def w_for_discs(n1, n2, a, b):
    n = n1 + n2
    return n2 / n * b[n2] + (b[n] - n1 / n * b[n1] - n2 / n * b[n2]) * a + n1 / n * b[n1] * a**2


def syh_for_discs(n1, n2, a, b):
    n = n1 + n2
    quadratic = (n2 - 1) / n1 * b[n] + 1 + 2 * (b[n] - 1) * a + ((n1 - 1) / n2 * b[n] + 1) * a**2
    return n1 * n2 / (n * (n - 1)) * quadratic


def symmetric_cubic(n1, n2, a, constant, linear):
    """The terms in α² and α³ are the first two, with the species exchanged."""
    return constant(n1, n2) + linear(n1, n2) * a + linear(n2, n1) * a**2 + constant(n2, n1) * a**3


def syh_for_spheres(n1, n2, a, b):
    n = n1 + n2
    cubic = symmetric_cubic(
        n1,
        n2,
        a,
        constant=lambda i, j: 2 * (i + 3 * j - 4) + (j - 1) / i * (i + 2 * j - 4) * b[n],
        linear=lambda i, j: 2 * (i - 5 * j + 4) + (i + 4 * j - 5) * b[n],
    )
    return n1 * n2 / (2 * n * (n - 1) * (n - 2)) * cubic


def w_for_spheres(n1, n2, a, b):
    n = n1 + n2
    cubic = symmetric_cubic(
        n1,
        n2,
        a,
        constant=lambda i, j: j * b[j],
        linear=lambda i, j: (2 * j - i) * b[n] + i * b[i] - 2 * j * b[j],
    )
    return cubic / n


def h_for_spheres(n1, n2, a, b):
    n = n1 + n2
    cubic = symmetric_cubic(
        n1,
        n2,
        a,
        constant=lambda i, j: j * (b[n] - 1.5 * i * (n - 1 + j)),
        linear=lambda i, j: 1.5 * i * j * (3 * j - 1),
    )
    return cubic / n


def bs_for_spheres(n1, n2, a, b):
    n = n1 + n2
    first = symmetric_cubic(n1, n2, a, constant=lambda i, j: j * (3 * j + n - 4), linear=lambda i, j: 3 * i * j)
    second = symmetric_cubic(n1, n2, a, constant=lambda i, j: n + 2 * j - 4, linear=lambda i, j: n - 6 * j + 4)
    return b[n] / (4 * n * (n - 1)) * first - 3 * b[n - 1] * n1 * n2 / (8 * n * (n - 1) * (n - 2)) * second


@pytest.mark.parametrize(
    ("d", "model", "printed"),
    [
        (2, "W", w_for_discs),
        (2, "SYH", syh_for_discs),
        (3, "SYH", syh_for_spheres),
        (3, "W", w_for_spheres),
        (3, "H", h_for_spheres),
        (3, "BS", bs_for_spheres),
    ],
)
def test_a_printed_virial_form_agrees_with_the_general_code(d, model, printed):
    b = pure_virials(d, "modern")
    for n1, n2 in FAMILIES:
        expected = printed(n1, n2, ALPHAS, b) * unit(d, n1 + n2)
        assert hs.reduced_virial(n1, n2, ALPHAS, d, model) == approx(expected, rel=1e-10), (n1, n2)


def test_eq_44_is_the_exact_third_coefficient_of_spheres():
    printed = 1 / 3 + 2 * ALPHAS + 5 * ALPHAS**2 + 8 / 3 * ALPHAS**3

    assert hs.exact_virial(2, 1, ALPHAS) == approx(printed * unit(3, 3), rel=1e-13)


# Z as it is printed.


def pure_z(d, eta):
    return hs.compressibility_factor(hs.Mixture([1], [1], d), eta)


def moments(a, x1):
    """⟨σ^p⟩ for p = 0 to 4."""
    return [x1 + (1 - x1) * a**p for p in range(5)]


def each_alone(d, a, x1, eta):
    """Each species' term of Z as a pure fluid in the volume that the other leaves free."""
    eta1 = eta * x1 / moments(a, x1)[d]
    eta2 = eta - eta1
    return x1 / (1 - eta2) * pure_z(d, eta1 / (1 - eta2)), (1 - x1) / (1 - eta1) * pure_z(d, eta2 / (1 - eta1))


def eq_33(a, x1, eta):
    m = moments(a, x1)
    first, second = each_alone(2, a, x1, eta)
    return first * (a - 1) / a + second * (1 - a) + pure_z(2, eta) * m[2] / a


def eq_39(a, x1, eta):
    m = moments(a, x1)
    first, second = each_alone(3, a, x1, eta)
    return (first / a**2 + second) * (1 - a) ** 2 + pure_z(3, eta) * (2 * m[2] * a - m[4]) / a**2


def eq_42(a, x1, eta):
    m = moments(a, x1)
    bracket = m[2] ** 3 / m[3] ** 2 * eta + m[1] * m[2] / m[3] * (1 - eta) - 1
    return pure_z(3, eta) + 3 * eta / (1 - eta) ** 3 * bracket


def eq_43(a, x1, eta):
    m = moments(a, x1)
    x2 = 1 - x1
    b2 = 1 + 3 * m[1] * m[2] / m[3]
    b3 = (
        10 * x1**3
        + x1**2 * x2 * (1 + 6 * a + 15 * a**2 + 8 * a**3)
        + x1 * x2**2 * a**3 * (8 + 15 * a + 6 * a**2 + a**3)
        + 10 * x2**3 * a**6
    ) / m[3] ** 2
    beta = b3 / b2 - 10 / 4
    return 1 + (1 + beta * eta) * b2 * (pure_z(3, eta) - 1) / 4


@pytest.mark.parametrize(
    ("d", "model", "printed"), [(2, "W", eq_33), (3, "W", eq_39), (3, "H", eq_42), (3, "BS", eq_43)]
)
def test_a_printed_equation_of_state_agrees_with_the_general_code(d, model, printed):
    for a, x1, eta in itertools.product([0.3, 1.7], [0.1, 0.75], [0.1, 0.45]):
        found = hs.compressibility_factor(hs.Mixture.binary(a, x1, d), eta, model)
        assert found == approx(printed(a, x1, eta), rel=1e-12), (a, x1, eta)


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
        (8, "H", {"(22)"}),
        (2, "W", {"(18)", "(23)"}),
        *[(d, "SYH", {"(22)", "(23)"}) for d in (2, 4, 5)],
        *[(d, "W", {"(23)"}) for d in (4, 5)],
        *[(1, model, set()) for model in ("SYH", "W", "H", "BS")],
    ],
)
def test_conditions_hold_or_fail_as_the_paper_says(d, n, model, failed):
    assert {name for name, met in conditions_met(MODELS[model], d, n).items() if not met} == failed


@pytest.mark.parametrize("d", range(1, 9))
def test_h_and_bs_have_the_exact_third_coefficient_and_the_others_only_for_rods_and_spheres(d):
    exact = approx(hs.exact_virial(2, 1, ALPHAS, d), rel=1e-11)

    models = {model for model in ("SYH", "W", "H", "BS") if hs.reduced_virial(2, 1, ALPHAS, d, model) == exact}

    assert models == ({"SYH", "W", "H", "BS"} if d in (1, 3) else {"H", "BS"})
