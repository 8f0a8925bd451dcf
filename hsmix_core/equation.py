"""An equation of state of the user's own. Users' pickles name this path."""

from __future__ import annotations  # or help() spells out each type alias

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from . import checks
from .formulas import first_checks, model_of
from .known.pure import pure_fluid
from .models import Model

_LONGEST_NAME = 40


@dataclass(frozen=True)
class Equation:
    """An equation of state of your own. It goes wherever `model=` takes a name.

    hsmix derives the rest from Z: the free energy, the chemical potentials, B_n and B*.

    Parameters
    ----------
    Z : str or callable
        A formula for Z = p / (ρkT), of at most 1,000 characters. Definitions may come first, each
        ended by ``;`` or a new line. Or a function, whose parameters are picked by their names.
        Both have these words, with the largest diameter as the unit of length:

        ======================  ==================================================================
        eta, d                  The packing fraction, and the dimension
        M1 … M9, M(k)           The mean of σ^k, as in M(d-1)
        Zs, pure(x)             The pure fluid's Z at η, or at the packing fraction x
        b2 … b10                The pure fluid's coefficients, in Zs = 1 + b2 η + b3 η² + …
        P2, P3                  The mixture's exact coefficients, in Z = 1 + P2 η + P3 η² + …
        x1, x2, sigma1, sigma2  The mole fractions and diameters, which limit it to two sizes
        sqrt, exp, log, ln, pi  With + - * / and ^ or **. Both logarithms are the natural one
        ======================  ==================================================================

        For βμ, the compressibility, the spinodal, B_n and B*, a function must be plain arithmetic, with
        NumPy's sqrt, exp and log. One that uses `math`, `abs` or an ``if`` on a variable gives only Z, βa
        and η from a pressure.
    name : str, default "yours"
        What tables and messages call it.

    Raises
    ------
    InputError
        If the formula has a mistake or passes a limit, or the function has a parameter that is no word
        and has no default. The message says where.

    See Also
    --------
    scores : How far it is from the simulations, beside the others.
    conditions : Which of the paper's conditions its B* meets.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mine = hs.Equation("A = M1*M2/M3; 1/(1-eta) + A*(Zs - 1/(1-eta))")
    >>> round(hs.compressibility_factor(hs.Mixture.binary(0.5, 0.25), 0.4, model=mine), 4)
    5.8658
    >>> def scaled_particle(eta, M1, M2):
    ...     return 1 / (1 - eta) + M1**2 / M2 * eta / (1 - eta) ** 2
    >>> round(hs.reduced_virial(2, 2, 0.3, d=2, model=hs.Equation(scaled_particle)), 6)
    0.818759
    """

    Z: str | Callable[..., Any] = field(hash=False)
    name: str = "yours"
    _model: Model = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.Z, str) and not callable(self.Z):
            checks.refuse("Z", self.Z, "a formula, such as 'Zs', or a function")
        is_name = isinstance(self.name, str) and self.name.isprintable() and 0 < len(self.name) <= _LONGEST_NAME
        if not is_name:
            checks.refuse("name", self.name, f"a line of 1 to {_LONGEST_NAME} characters")
        object.__setattr__(self, "_model", model_of(self.Z, self.name, self))

    def __reduce__(self) -> tuple[type[Equation], tuple[Any, ...]]:
        return Equation, (self.Z, self.name)

    def checks(self, d: int = 3, pure: str | Callable[[float], float] = "pade") -> list[str]:
        """What a referee would check first, in five sentences.

        Parameters
        ----------
        d : int, default 3
            The dimension, from 1 to 8.
        pure : str or callable, default "pade"
            The pure fluid, as `compressibility_factor` takes it.

        Returns
        -------
        list of str
            Whether Z is 1 at η = 0, whether it depends on the unit of length, whether equal sizes give the
            pure fluid, and whether B_2 and B_3 are exact. Each is tried on a few mixtures.

        Examples
        --------
        >>> import hsmix_core as hs
        >>> print(*hs.Equation("Zs + (P2 - b2)*eta").checks(), sep="\\n")
        Z is 1 at η = 0.
        Z does not depend on the unit of length.
        Equal sizes give the pure fluid.
        B_2 is exact.
        B_3 is not exact: in four mixtures it is off by 100% or more.
        """
        d = checks.dimension(d)
        return [finding.sentence for finding in first_checks(self._model, d, pure_fluid(d, pure))]
