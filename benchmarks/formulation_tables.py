"""Write the tables of numbers in docs/formulation.md anew, after a refit."""

import re
from pathlib import Path

import numpy as np

import hsmix_core as hs
from hsmix_core.known.pure import FREEZING, pure_fluid
from hsmix_core.reference import fluid_range, pressure
from hsmix_core.sizes.composition import Composition

PAGE = Path(__file__).parents[1] / "docs/formulation.md"
FIVE_DISCS = (2, "1 0.8 0.65 0.5 0.1", "2 3 4 2 5", 0.73)
STATES = [  # d, diameters, amounts, η
    (1, "1 0.3", "1 2", 0.6),
    (2, "1", "1", 0.68),
    (2, "1 0.75", "9 16", 0.65),
    (2, "1 0.7", "1 1", 0.74),
    (2, "1 0.04", "1 100", 0.6),
    (2, "1 0.39 0.32", "1 600 30", 0.69),
    FIVE_DISCS,
    (2, "1.0001 1 0.9998", "1 1 1", 0.69),
    (3, "1", "1", 0.49),
    (3, "1 0.5", "1 3", 0.4),
    (3, "1 0.8", "3 7", 0.54),
    (3, "1 0.84", "1 1", 0.45),
    (3, "1.2 1", "1 1", 0.52),
    (3, "1 0.2", "1 12", 0.45),
    (3, "1 0.7", "2 1", 0.45),
    (3, "1 0.9 0.8", "1 1 1", 0.52),
    (3, "1 0.7 0.4", "1 1 1", 0.42),
    (3, "1 0.85 0.67", "2 2 5", 0.55),
    (3, "1 0.9999 0.2", "1000 1000 1", 0.45),
    (3, "1 0.5 0.25", "1 100 16", 0.48),
    (3, "1 0.5 0.25", "1 36 14", 0.48),
    (3, "1 0.1 0.01", "1 1000 1000000", 0.3),
    (4, "1 0.15", "1 200", 0.25),
    (4, "1 0.6 0.3", "2 3 5", 0.3),
    (4, "1 0.3 0.01", "1 30 1000000", 0.25),
    (5, "1 0.5", "1 10", 0.18),
    (5, "1 0.27", "1 300", 0.17),
    (5, "1 0.8 0.6 0.4", "1 2 4 8", 0.15),
]
POTENTIALS = [
    (1, "1 0.3 2", "1 2 0", 0.6),
    (2, "1 0.7", "1 1", 0.74),
    (2, "1 0.046 0.91", "1 0.006 3e-7", 0.6),
    (3, "1 0.3", "1 0", 0.45),
    (3, "1 0.5", "1 3", 0.4),
    (3, "1 0.7 0.4", "1 1 1", 0.42),
    (3, "1 0.05 1.5", "1 1 0", 0.45),
    (4, "1 0.6 0.3", "2 3 0.003", 0.3),
    (5, "1 0.3 0.302", "1 100 0", 0.17),
    (5, "1 0.06 0.99", "1 2e6 0", 0.19),
]


def mixture(d, diameters, amounts):
    return hs.Mixture.from_amounts(np.array(diameters.split(), float), np.array(amounts.split(), float), d)


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def pade():
    rows = []
    for d in FREEZING:
        fluid = pure_fluid(d, "pade")
        rows.append([d, " ".join(map(repr, fluid.top)), " ".join(map(repr, fluid.bottom[1:]))])
    return table(["d", "U_0, U_1, …", "D_1, D_2, …"], rows)


def checks():
    rows = []
    for d, diameters, amounts, eta in STATES:
        mix = mixture(d, diameters, amounts)
        z = hs.reference_pressure(mix, eta)
        highest = fluid_range.highest_eta(Composition.of(mix))
        rows.append([d, diameters, amounts, eta, f"{z.value:.10f}", f"{z.error:.7e}", highest])
    return table(["d", "Diameters", "Amounts", "η", "Z", "Error", "Highest η"], rows)


def coefficients():
    rows = [[d, *(" ".join(map(str, stage)) for stage in pressure.shipped_fit(d).coefficients)] for d in FREEZING]
    return table(["d", "c_1i", "c_2i", "c_3i"], rows)


def potentials():
    rows = []
    for d, diameters, amounts, eta in POTENTIALS:
        mix = mixture(d, diameters, amounts)
        energy = hs.reference_free_energy(mix, eta)
        found = hs.reference_chemical_potentials(mix, eta)
        values = " ".join(f"{value:.8f}" for value in found.value)
        errors = " ".join(f"{error:.4e}" for error in found.error)
        rows.append([d, diameters, amounts, eta, f"{energy.value:.8f}", f"{energy.error:.4e}", values, errors])
    return table(["d", "Diameters", "Amounts", "η", "βa", "Its error", "βμ", "Their errors"], rows)


def steps():
    state = pressure.state_of(Composition.of(mixture(*FIVE_DISCS[:3])), np.asarray(FIVE_DISCS[3]))
    values = {
        "η_e": state.fluid.eta,
        "W": state.fluid.weight,
        "Δ": state.fluid.delta,
        "α′": state.shape.alpha,
        "s′": state.shape.share,
        "φ": state.shape.trust,
        "p": state.shape.plurality,
        "η′": state.twin.eta,
        "W′": state.twin.weight,
        "S′": pressure.twin_series(state),
        "S″": pressure.remainder_series(state),
        "G_0": pressure.ordering_amplitudes(state.shape)[0],
        "J": pressure.tiny_sphere_term(state),
        "Z_0": 1 + pressure.unfitted(state),
    }
    return table(["Quantity", "Value"], [[name, f"{value:.10g}"] for name, value in values.items()])


if __name__ == "__main__":
    text = PAGE.read_text(encoding="utf-8")
    for new in (pade(), coefficients(), checks(), potentials(), steps()):
        header = re.escape(new.splitlines()[0])
        text = re.sub(rf"{header}\n(\|.*\n)*", new, text)
    PAGE.write_text(text, encoding="utf-8")
