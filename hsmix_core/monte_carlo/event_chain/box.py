"""The box that stands for a mixture: whole numbers of particles, and what that makes of the state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import checks
from ...checks import Array, InputError
from ...known.geometry import sphere_volume
from ...known.pure import FREEZING
from ...mixture import Mixture, checked_mixture
from ...results import FEW_SPECIES, MAX_PARTICLES
from .cells import BOX, Grids, plan_grids
from .start import has_overlap

MAX_KINDS = 32  # components whose contact values are measured
HORIZON = 3.5  # mean free paths
FEW_PARTICLES = 20
DENSEST = {1: 0.99, 2: 0.78, 3: 0.58, 4: 0.37, 5: 0.23}  # a little below where pushing spheres apart jams
SMALLEST_RADIUS = 100  # in coordinate units, if rounding is to go unnoticed
_SPARE_PARTICLES = 1.1  # a refusal advises this many times the least number that would do


def _whole_counts(fractions: tuple[float, ...], particles: int) -> Array:
    """Round each species' count down, and give the particles that are left to those with the largest remainders."""
    wanted = np.multiply(fractions, particles)
    counts = np.floor(wanted).astype(int)
    largest_remainder_first = np.argsort(counts - wanted, kind="stable")
    left_over = particles - counts.sum()
    counts[largest_remainder_first[:left_over]] += 1
    return counts


@dataclass(frozen=True, eq=False)
class Box:
    mix: Mixture
    eta: float
    counts: Array  # [component]
    radii: Array  # [particle], in coordinate units

    @classmethod
    def checked(cls, mix: Mixture, eta: float, particles: int) -> "Box":
        d = checks.integer("d", checked_mixture(mix).d, 1, max(DENSEST))
        eta = checks.number("eta", eta, 0, 1)
        if eta > DENSEST[d]:
            checks.refuse("eta", eta, f"at most {DENSEST[d]} in d = {d}, or it is too dense to build")
        particles = checks.integer("particles", particles, 2, MAX_PARTICLES)

        counts = _whole_counts(mix.fractions, particles)
        diameters = np.repeat(mix.diameters, counts)
        diameters /= diameters.max()
        filled_volume = sphere_volume(d) * (diameters**d).sum()
        widest = (eta / filled_volume) ** (1 / d)  # the largest diameter, in box lengths
        if widest > 0.5:
            advised = int(particles * (2 * widest) ** d * _SPARE_PARTICLES) + 1
            raise InputError(
                f"particles = {particles} makes a box only {1 / widest:.2f} large diameters wide, and it "
                f"must be 2: use about {advised:,} particles or more"
            )
        radii = diameters * widest * BOX / 2
        if eta > 0 and radii.max() < SMALLEST_RADIUS:
            checks.refuse("eta", eta, "0, or large enough to resolve the spheres in the box")
        return cls(mix, eta, counts, radii)

    @property
    def fractions(self) -> tuple[float, ...]:
        return tuple((self.counts / len(self.radii)).tolist())

    @property
    def longest_chain(self) -> float:
        """Chains that span the box relax its longest density waves, which short ones leave in the error."""
        return BOX * (1 - self.eta)

    @property
    def kind_count(self) -> int:
        """How many kinds of particle have their collisions summed apart: the components, or one if they are many."""
        return len(self.counts) if len(self.counts) <= MAX_KINDS else 1

    @cached_property
    def kinds(self) -> Array:
        """[particle] → its kind, which is its component, or 0 if all are of one kind."""
        if self.kind_count == 1:
            return np.zeros(len(self.radii), np.uint32)
        return np.repeat(np.arange(self.kind_count, dtype=np.uint32), self.counts)

    @cached_property
    def grids(self) -> Grids:
        return plan_grids(self.radii, self.mix.d)

    @cached_property
    def horizons(self) -> Array:
        """[grid] → how far its spheres look ahead at a time, from a rough mean free path. Only speed depends on it."""
        d = self.mix.d
        contacts = self.grids.largest[:, None] + self.radii  # [grid, particle]
        cross_sections = sphere_volume(d - 1) * ((2 * contacts) ** (d - 1)).sum(axis=1)
        dilute_horizons = HORIZON * BOX**d / cross_sections
        shortening = (1 - self.eta) ** ((d + 1) / 2)  # roughly 1/g at contact
        return np.minimum(dilute_horizons * shortening, BOX / 4)

    def overlaps(self, x: Array) -> bool:
        return has_overlap(x, self.radii, self.grids)

    def warnings(self) -> tuple[str, ...]:
        warnings = [
            f"Species {index + 1}, of diameter {self.mix.diameters[index]:g}, has only {count} particles: "
            "Z may be far from that of the mixture asked for."
            for index, count in enumerate(self.counts)
            if len(self.counts) <= FEW_SPECIES and count < FEW_PARTICLES and self.mix.fractions[index] > 0
        ]
        freezing = FREEZING.get(self.mix.d)
        if freezing and self.eta > freezing:
            warnings.append(
                f"η = {self.eta:g} is past the pure fluid's freezing point, {freezing}: "
                "the run may crystallise or demix, and then has no single Z."
            )
        return tuple(warnings)
