"""BMCSL's contact values and WB2's free energy against thermopack.

Needs: pip install '.[benchmark]'
"""

import numpy as np
from thermopack.saftvrmie import saftvrmie

import hsmix_core as hs


def differences(peer, rng):
    """At one random mixture. The peer takes the weighted densities of fundamental measure theory."""
    sizes, eta = rng.uniform(0.1, 1, 4), rng.uniform(0.05, 0.6)
    mix = hs.Mixture.from_amounts(sizes, rng.random(4))
    m = sizes ** np.arange(4)[:, None] @ mix.fractions
    density = eta / (np.pi / 6 * m[3])
    weighted = np.array([density, density * m[1] / 2, np.pi * density * m[2], eta, 0, 0])
    contacts = [[peer.calc_bmcsl_gij_fmt(weighted, a * b / (a + b))[0] for a in sizes] for b in sizes]
    free_energy = peer.fmt_energy_density(weighted[None], fmt_model="WBII")[0][0] / density
    return (
        abs(hs.contact_values(mix, eta, "BMCSL") / contacts - 1).max(),
        abs(hs.excess_free_energy(mix, eta, "WB2") / free_energy - 1),
    )


if __name__ == "__main__":
    thermopack, generator = saftvrmie("AR"), np.random.default_rng(1)
    contact, energy = np.max([differences(thermopack, generator) for _ in range(200)], axis=0)
    print(f"200 mixtures: BMCSL's contact values agree to {contact:.0e}, and WB2's free energy to {energy:.0e}")
