"""Reading a formula: what people type, what they get wrong, and what a stranger may send."""

import math
import random
import re

import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_core.formulas import MAX_LENGTH
from hsmix_core.formulas.words import WORDS
from lengths import repeats
from outside import rows

MIX = hs.Mixture.binary(0.5, 0.25)


def z_of(formula, eta=0.2):
    return hs.compressibility_factor(MIX, eta, hs.Equation(formula))


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("Z = 1/(1 − η)²", 1 / 0.64),
        ("Z_m=(1–η)⁻³", 1 / 0.512),
        ("1 + 4·η × 2 ÷ 5", 1.32),
        ("1 + [2*{eta + 1}]", 3.4),
        ("-eta^2", -0.04),
        ("2^-1", 0.5),
        ("2^3^2", 512),
        ("1/2", 0.5),
        ("8/4/2", 1),
        ("1e-1 + .5 + 2. + 1E1 + 007", 19.6),
        ("√(4) + sqrt(9) + ln(exp(2)) + log(1) + π", 7 + math.pi),
        ("x₁*σ₁ + x_2*sigma_2", 0.625),
        ("M1 + M(d-1) + M(0.5) + M(-1) + M9", 0.625 + 0.4375 + 0.25 + 0.75 * 0.5**0.5 + 1.75 + 0.25 + 0.75 / 512),
        ("b2 + b3 + d", 17),
        ("Z_s - pure(eta)", 0),
        ("lambda = 2; λ = 3\nin = lambda*λ\r\nZ = in;", 6),
        ("Z = 1 +\n eta*(2\n + 3)", 2),
        ("k = d - 1; M(k)", 0.4375),
        ("1\u00a0+\teta", 1.2),
    ],
)
def test_what_people_type_or_paste(formula, value):
    assert z_of(formula) == approx(value)


@pytest.mark.parametrize(
    ("formula", "place", "message"),
    [
        ("M1*M2/Mx", "Mx", "Mx is not known: did you mean M3?"),
        ("1 + zs", "zs", "did you mean Zs?"),
        ("Alpha = 2; 1 + alpha", "alpha", "did you mean Alpha?"),
        ("sqr(eta)", "sqr", "did you mean sqrt?"),
        ("A = A + 1; A", "A", "A is not known"),
        ("1 + 2eta", "2eta", "2eta needs a `*`"),
        ("1 + 3 η", "3 η", "3 η needs a `*`"),
        ("eta(1-eta)", "eta(", "needs a `*`"),
        ("(1+eta)(1-eta)", ")(", "needs a `*`"),
        ("e1 = eta/2; 1 + 2e1", "2e1", "2e1 needs a `*`"),
        ("1/(1-eta", "(", "not closed"),
        ("A = (1; A)", "(", "not closed"),
        ("1-eta)", ")", "closes nothing"),
        ("1 +", "+", "missing after"),
        ("*2", "*", "missing before"),
        ("1 + * 2", "+ *", "missing in + *"),
        ("1 // 2", "//", "missing in //"),
        ("sqrt()", "()", "missing in ()"),
        ("log eta", "log", "log needs brackets"),
        ("1,5*eta", ",", "write 1.5"),
        (r"\frac{1}{1-\eta}", "\\", "LaTeX"),
        ("M(eta)", "M", "may depend on d alone"),
        ("eta = 0.3; Zs", "eta", "has a meaning already"),
        ("A = 1; A = 2; A", "A", "has a meaning already"),
        ("A = 1", "A", "the last part must be Z"),
        ("A = 1 B = 2; A", "=", "a definition ends with ;"),
        ("Z =", "=", "missing after ="),
        ("Z = 1/(1-eta)\n + eta", ")", "to go on in a new line"),
        ("1/(1-eta)\n + eta", ")", "to go on in a new line"),
        ("1e999", "1e999", "too large"),
        ("eta.real", ".", "has no meaning"),
        ("__import__('os')", "_", "has no meaning"),
        ("eta if d else 1", "if", "if is not known"),
    ],
)
def test_a_mistake_is_named_and_pointed_at(formula, place, message):
    with pytest.raises(hs.InputError, match=re.escape(message)) as refusal:
        hs.Equation(formula)

    assert formula[refusal.value.place] == place


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (" ;\n", "empty"),
        ("1" + " " * MAX_LENGTH, "at most 1,000"),
        ("-" * 251 + "1", "limit of 250 operations"),
        ("+".join(["pure(eta)"] * 24), "limit of 250 operations"),
        ("(" * 400 + "1" + ")" * 400, "30 brackets"),
    ],
)
def test_a_formula_past_a_limit_is_refused(formula, message):
    with pytest.raises(hs.InputError, match=message):
        hs.Equation(formula)


@pytest.mark.parametrize("formula", ["-" * 250 + "1", "^".join(["1"] * 251), "(" * 30 + "1" + ")" * 30])
def test_a_formula_at_a_limit_has_its_value(formula):
    assert z_of(formula) == 1


def test_the_limits_are_well_above_the_longest_classic():
    (w,) = [row.formula for row in rows("formulas") if row.name == "W"]
    *definitions, z = w.split(";")

    assert z_of(";".join([*definitions, "+".join([z] * 4)])) == approx(4 * z_of(w))


@pytest.mark.parametrize("formula", ["9^9^9^9", "d^d^d^d^d", "1/0", "0^-1", "(-8)^(1/3)", "log(-eta)", "pure(6*eta)"])
def test_arithmetic_with_no_value_is_refused(formula):
    with pytest.raises(hs.InputError, match=r"yours has no Z at eta = 0\.2"):
        z_of(formula)


def test_a_definition_is_worked_out_once():
    doublings = "".join(f"a{k + 1}=a{k}+a{k};" for k in range(70))

    assert z_of(f"a0=1;{doublings}a70") == 2.0**70


def random_formula(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(
            ["eta", "eta", "Zs", "0", "1", "2", "0.5", "1e300", "d", "M1", "M5", "P3", "x2", "sigma2", "b4"]
        )
    if rng.random() < 0.25:
        return f"{rng.choice(['sqrt', 'exp', 'log', 'pure', '-', 'M'])}({random_formula(rng, depth - 1)})"
    return f"({random_formula(rng, depth - 1)}{rng.choice('+-*/^')}{random_formula(rng, depth - 1)})"


QUESTIONS = [
    lambda mix, equation: hs.compressibility_factor(mix, [0, 1e-5, 0.3], equation),
    lambda mix, equation: hs.excess_free_energy(mix, 0.3, equation),
    lambda mix, equation: hs.excess_chemical_potentials(mix, 0.3, equation),
    lambda mix, equation: hs.isothermal_compressibility(mix, 0.3, equation),
    lambda mix, equation: hs.packing_fraction(mix, 0.01, equation),
    lambda mix, equation: hs.virial_coefficient(mix, 4, equation),
    lambda mix, equation: hs.reduced_virial(2, 1, 0.4, mix.d, equation),
    lambda mix, equation: hs.spinodal(mix, equation) or 0,
    lambda mix, equation: len(equation.checks(mix.d)),
]


@pytest.mark.parametrize("question", range(len(QUESTIONS)))
def test_any_well_formed_formula_gives_numbers_or_a_refusal(question):
    rng = random.Random(question)
    answered = 0
    for _ in range(repeats(25, 1500)):
        formula = rng.choice(["", "1+eta*"]) + random_formula(rng, 3)
        try:
            answer = QUESTIONS[question](hs.Mixture.binary(0.5, 0.25, rng.choice([2, 3])), hs.Equation(formula))
        except hs.InputError:
            continue
        answered += 1
        assert math.isfinite(sum(getattr(answer, "flat", [answer])) * 0.0), formula

    assert answered > 0


@pytest.mark.slow
def test_any_text_gives_an_equation_or_a_refusal():
    rng = random.Random(1)
    pieces = [*WORDS, *"()()+-*/^=;\n .1²⁻η−", "Z", "A", "2e", "**", "\0", "\ud800", "٣", "①", "'", "lambda", "\x0c"]
    accepted = 0
    for _ in range(repeats(3000, 300_000)):
        try:
            hs.Equation("".join(rng.choices(pieces, k=rng.randint(1, 7))))
        except hs.InputError:
            continue
        accepted += 1

    assert accepted > 100
