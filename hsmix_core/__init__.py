"""Virial coefficients and equations of state for mixtures of hard discs, spheres and hyperspheres.

After A. Santos, S. B. Yuste and M. López de Haro, Mol. Phys. 99, 1959 (2001), called "the paper"
throughout. The names in `__all__` are the public interface; the submodules are internal.
"""

from .datasets import monte_carlo_points, simulated_pressures
from .mixture import Mixture
from .sampling import sample_virial, simulate_pressure
from .thermodynamics import compressibility_factor, excess_chemical_potentials, excess_free_energy
from .virials import exact_virial, limit_ratio, reduced_virial, virial_coefficient

__version__ = "1.0.0"

__all__ = [
    "Mixture",
    "compressibility_factor",
    "exact_virial",
    "excess_chemical_potentials",
    "excess_free_energy",
    "limit_ratio",
    "monte_carlo_points",
    "reduced_virial",
    "sample_virial",
    "simulate_pressure",
    "simulated_pressures",
    "virial_coefficient",
]
