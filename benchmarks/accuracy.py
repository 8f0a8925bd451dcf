"""The manual's accuracies, from the shipped data: the reference's, every model's, and the contact values'."""

import itertools

import numpy as np

import hsmix_core as hs
from hsmix_core.atlas.simulated import fitted_and_held_out, sharp_runs
from hsmix_core.atlas.validation import validation
from hsmix_core.data.points import OWN, pressure_data
from hsmix_core.judging.comparison import predicted_pressures, rms, values_of
from hsmix_core.known.pure import FREEZING
from hsmix_core.models import MODELS
from hsmix_core.properties.contacts import CONTACT_MODELS
from hsmix_core.reference.pressure import STAGES


def row(*cells):
    print(
        "|",
        " | ".join(cell if isinstance(cell, str) else "" if np.isnan(cell) else f"{100 * cell:.3f}" for cell in cells),
        "|",
    )


def reference():
    row("Set", "d", "States", "RMS", "Noise", "RMS beyond noise", "Worst", "Deviation / error")
    sets = [(stage, d, fitted_and_held_out(d, stage)[1]) for stage, d in itertools.product(STAGES, FREEZING)]
    for name, d, held_out in [*sets, ("sharp runs", "2, 3", sharp_runs())]:
        if held_out:
            found = validation(held_out)
            cells = found.rms, found.noise, found.beyond_noise, found.worst, f"{found.deviation_over_error:.2f}"
            row(name.capitalize(), str(d), str(found.states), *cells)


def models():
    row("d", *MODELS)
    for d in FREEZING:
        data = [datum for datum in pressure_data(d) if datum.source == OWN and datum.eta <= min(FREEZING[d], 0.65)]
        row(
            str(d),
            *(rms(z / values_of(data) - 1) for z in predicted_pressures(data, list(MODELS.values()), "pade").values()),
        )


def contacts():
    row("d", *CONTACT_MODELS)
    for d in FREEZING:
        end = min(FREEZING[d], 0.65)
        found = {name: [] for name in CONTACT_MODELS if d in MODELS[name].dimensions}
        for state in (
            hs.simulated_pressures(d).query(f"source == 'hsmix' and alpha >= 0.3 and eta <= {end}").itertuples()
        ):
            for name, deviations in found.items():
                g = hs.contact_values(hs.Mixture.binary(state.alpha, state.x1, d), state.eta, name)
                deviations += [g[0, 0] / state.g_11 - 1, g[0, 1] / state.g_12 - 1, g[1, 1] / state.g_22 - 1]
        row(str(d), *(rms(np.array(found[name])) if name in found else np.nan for name in CONTACT_MODELS))


if __name__ == "__main__":
    for table in (reference, models, contacts):
        table()
        print()
