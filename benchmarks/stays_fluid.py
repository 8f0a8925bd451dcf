"""Which mixtures order at the reference's dense end, beside the rule that says which stay fluid. About ten minutes.

A large particle counts as crystalline if its bond order agrees with most of its neighbours', after ten Wolde,
Ruiz-Montero and Frenkel (1996).
"""

import numpy as np
from scipy.spatial import KDTree
from scipy.special import sph_harm_y

from hsmix_core import Mixture
from hsmix_core.monte_carlo.event_chain.box import Box
from hsmix_core.monte_carlo.event_chain.simulation import Simulation
from hsmix_core.reference.fluid_range import DENSE_ENDS, highest_eta
from hsmix_core.sizes import distributions
from hsmix_core.sizes.composition import Composition

BINARIES = [(1, 0.5), (0.95, 0.5), (0.85, 0.5), (0.8, 0.85), (0.714, 0.15), (0.714, 0.7), (0.714, 0.9)]  # α, share
BINARIES += [(0.6, 0.3), (0.6, 0.8), (0.5, 0.15), (0.5, 0.85), (0.5, 0.95), (0.3, 0.15), (0.3, 0.8)]
NAMED = [("lognormal", 0.06), ("lognormal", 0.1), ("lognormal", 0.2), ("power", distributions.BERTHIER_WIDTH)]
PARTICLES, STRIDES = 1000, 20_000


def crystalline_share(places, radii, d):
    typical = np.median(np.repeat(radii, np.ceil(20 * (radii / radii.max()) ** d).astype(int)))
    places = places[radii > 0.72 * typical] / 2**32
    neighbours = KDTree(places, boxsize=1).query(places, 6 * (d - 1) + 1)[1][:, 1:]
    bonds = (places[neighbours] - places[:, None] + 0.5) % 1 - 0.5
    azimuths = np.arctan2(bonds[..., 1], bonds[..., 0])
    if d == 2:
        orders = np.exp(6j * azimuths).mean(axis=1)[:, None]
    else:
        polar = np.arccos(bonds[..., 2] / np.linalg.norm(bonds, axis=-1))
        orders = np.stack([sph_harm_y(6, m, polar, azimuths).mean(axis=1) for m in range(-6, 7)], axis=-1)
    orders /= np.linalg.norm(orders, axis=1, keepdims=True)
    agreements = (orders[neighbours] * orders[:, None].conj()).sum(axis=-1).real
    return ((agreements > 0.7).sum(axis=1) >= d + 4).mean()


def mixtures(d):
    for alpha, share in BINARIES:
        yield f"α = {alpha}, share {share}", Mixture.from_amounts([1, alpha], [share, 1 - share], d, "volume")
    for name, width in NAMED:
        sizes = distributions.finely_divided(distributions.named_distribution(name, width))
        yield f"{name} {width}", distributions.as_particles(*sizes, d, PARTICLES)


if __name__ == "__main__":
    for d, eta in DENSE_ENDS.items():
        for name, mix in mixtures(d):
            box = Box.checked(mix, eta, PARTICLES)
            run = Simulation.start(box, 1)
            for _ in range(STRIDES):
                run.stride(True)
            rule = "fluid" if highest_eta(Composition.of(mix)) == eta else "stops"
            print(f"d = {d}, {name}: rule {rule}, crystalline {crystalline_share(run.x, box.radii, d):.0%}", flush=True)
