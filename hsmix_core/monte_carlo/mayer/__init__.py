"""Monte Carlo integration of the virial coefficients. The method is in docs/virial-sampler.md.

An `Integral` names one coefficient and a seed. It gives batches of samples, each as a `Tally`, and tallies add up.
"""

from .draws import LANES
from .sampler import Integral
from .tally import Tally

__all__ = ["LANES", "Integral", "Tally"]
