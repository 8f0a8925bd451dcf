"""Contact values g_ij, for the models that are built on them."""

from __future__ import annotations  # or help() spells out each type alias

import warnings

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, InputError
from ..known.pure import pure_fluid
from ..mixture import Mixture
from ..models import MODELS
from ..sizes.composition import Composition
from .equations import model_for
from .thermodynamics import Pure

MAX_VALUES = 25_000_000  # 200 MB: 5,000 components at one η
CONTACT_MODELS = [name for name, model in MODELS.items() if model.contact_terms]


class ImpossibleContact(UserWarning):
    """A model's contact value is below 1, which crowding never brings about."""


def _warn_if_impossible(name: str, values: Array) -> None:
    if (values < 1 - 1e-9).any():
        where = np.unravel_index(values.argmin(), values.shape)
        warnings.warn(
            f"{name} gives the contact value {values[where]:.3g} for species {where[-2] + 1} and {where[-1] + 1}, and "
            "hard spheres have none below 1. The model fails for these sizes at this density: SYH stays possible.",
            ImpossibleContact,
            stacklevel=5,
        )


def contact_values(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> Array:
    """The pair correlation g_ij of each two components where their spheres touch.

    They give the model's Z by the virial theorem, Z = 1 + (η/2⟨σ^d⟩) Σ x_i x_j (σ_i + σ_j)^d g_ij.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill: 0 ≤ η < 1.
    model : str, default "SYH"
        "SYH", "e2" or, for d = 3, "BMCSL". "e2" is the most accurate if no diameter is under 0.3 of the
        largest.
    pure : str or callable, default "pade"
        Z of the fluid of one size, on which the model builds: "pade", "CS" (Carnahan–Starling),
        "pade2001" (d ≤ 3), "kolafa" (d ≤ 3), or a smooth function of η that is 1 at η = 0. "kolafa"
        ends where that fluid's η is 0.70686 for discs and 0.534 for spheres. BMCSL checks this
        argument, but does not use it.

    Returns
    -------
    ndarray
        g_ij, a pure number. It has the shape of `eta`, and two more axes, last, for i and j.

    Raises
    ------
    InputError
        If an argument is out of range, or the result would have over 25 million values, as 5,001
        components have.

    Warns
    -----
    UserWarning
        If the model gives a value below 1, which is impossible.

    See Also
    --------
    simulate_pressure : It measures them.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> hs.contact_values(mix, 0.4, model="e2").round(3)
    array([[4.48 , 3.33 ],
           [3.33 , 2.834]])
    """
    chosen = model_for(checks.choice("model", model, CONTACT_MODELS), mix)
    terms = chosen.contact_terms
    assert terms is not None

    def compute(eta: ArrayLike) -> Array:
        etas = checks.packing_fractions(eta)
        if max(etas.size, 1) * len(mix.diameters) ** 2 > MAX_VALUES:
            raise InputError(
                f"{len(mix.diameters):,} components at {etas.size:,} packing fractions have too many pairs: "
                f"the limit is {MAX_VALUES:,} values, which is 5,000 components at one"
            )
        z = Composition.of(mix).pair_sizes
        values = np.zeros(etas.shape + z.shape)
        # Horner's rule in z_ij, done in place since the array may take 200 MB.
        for term in terms(mix.d, etas, pure_fluid(mix.d, pure))[::-1]:
            values *= z
            values += np.asarray(term)[..., None, None]
        _warn_if_impossible(chosen.name, values)
        return values

    return np.asanyarray(checks.pointwise(compute, eta))
