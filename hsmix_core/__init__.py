"""Virial coefficients and equations of state for mixtures of hard discs, spheres and hyperspheres.

Make a mixture, and ask the reference about it at a packing fraction η, the share of space that is
filled. Z is the pressure over that of an ideal gas, and βμ the work of inserting a particle, in kT.

>>> import hsmix_core as hs
>>> mix = hs.Mixture(diameters=[1, 0.5], fractions=[0.25, 0.75], d=3)
>>> print(hs.reference_pressure(mix, eta=0.4))
5.7074 ± 0.0009
>>> print(hs.reference_chemical_potentials(mix, eta=0.4))
[16.2064 ± 0.0029, 4.2543 ± 0.0006]

The functions named `reference_…` give the best values, with errors. Those with a `model` argument
give closed approximations, among them those of "the paper": A. Santos, S. B. Yuste and M. López de
Haro, Mol. Phys. 99, 1959 (2001). They also take an `Equation` of your own, which `scores` judges.
`sample_virial` and `simulate_pressure` compute new points.

The names in `__all__` are the public interface. The submodules are internal.
"""

from .checks import InputError
from .data.points import monte_carlo_points, simulated_pressures
from .equation import Equation
from .judging.scoring import conditions, scores
from .mixture import Mixture
from .monte_carlo.estimates import sample_virial, simulate_pressure
from .properties.contacts import contact_values
from .properties.inversion import packing_fraction
from .properties.reference_values import (
    reference_chemical_potentials,
    reference_free_energy,
    reference_pressure,
    reference_virial,
)
from .properties.stability import spinodal
from .properties.thermodynamics import (
    compressibility_factor,
    excess_chemical_potentials,
    excess_free_energy,
    isothermal_compressibility,
)
from .properties.virial_series import series_pressure
from .properties.virials import exact_virial, limit_ratio, reduced_virial, virial_coefficient
from .results import PressureEstimate, ReferenceValue, VirialEstimate

__version__ = "1.3.0"

__all__ = [
    "Equation",
    "InputError",
    "Mixture",
    "PressureEstimate",
    "ReferenceValue",
    "VirialEstimate",
    "compressibility_factor",
    "conditions",
    "contact_values",
    "exact_virial",
    "excess_chemical_potentials",
    "excess_free_energy",
    "isothermal_compressibility",
    "limit_ratio",
    "monte_carlo_points",
    "packing_fraction",
    "reduced_virial",
    "reference_chemical_potentials",
    "reference_free_energy",
    "reference_pressure",
    "reference_virial",
    "sample_virial",
    "scores",
    "series_pressure",
    "simulate_pressure",
    "simulated_pressures",
    "spinodal",
    "virial_coefficient",
]
