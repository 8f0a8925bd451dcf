"""A formula or a function as a `Model`. Where it has no value, as at a pole, the model gives NaN."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np

from .. import checks
from ..checks import Array, InputError
from ..known.pure import PureFluid, PureVirials, horner, pure_fluid, pure_virials
from ..models import Model
from ..models.model import Pen
from ..sizes.composition import FRACTIONS, Composition, Summary, moment_summary, third_virial_summaries
from .functions import Function
from .near_zero import with_limit_at_zero
from .parsing import Formula, parsed
from .series import NoSeriesError, Series
from .words import MOMENTS, OF_TWO_SIZES, Meanings

_PEN = Pen("#00766c", "#5ee0c8", (8, 2, 1, 2))
_SPARE_TERMS = (0, 8)  # a form that is 0/0 loses terms of its series, and is tried again with more
_ROUNDING = 1e-12  # η − η1 may be this far below 0
_LARGEST = 1e100  # a larger Z counts as an overflow, so that what follows from it has none
_HIGHEST_MOMENT = 24  # either way: three times the highest d


def _pure_or_nan(fluid: PureFluid, eta: Any) -> Array:
    eta = np.asarray(eta)
    is_in_range = (eta.real > -_ROUNDING) & (eta.real < 1) & (eta.real <= fluid.end)
    return np.where(is_in_range, 1 + fluid.excess(np.where(is_in_range, eta, 0)), np.nan)


def _pure_series(b: PureVirials, eta: Any) -> Any:
    """Σ b_n η^(n−1), as far as the table goes."""
    if not isinstance(eta, Series) and not np.any(eta):
        return np.float64(1)
    if not isinstance(eta, Series) or eta.low < 1:
        raise InputError("the virial coefficients need an x in pure(x) that is 0 at eta = 0")
    orders = min(max(b), eta.terms + 1)
    series: Series = horner([b[n] for n in range(1, orders + 1)], eta)
    return series.up_to(orders * eta.low)


def _checked_power(power: Any) -> float:
    return checks.number("the k of M(k)", power, -_HIGHEST_MOMENT, _HIGHEST_MOMENT)


def _real_part(mix: Composition) -> Composition:
    summaries = {kind: values.real for kind, values in mix.summaries.items()}
    return replace(mix, moments=mix.moments.real, summaries=summaries)


class _Own:
    def __init__(self, recipe: Formula | Function, name: str) -> None:
        self.recipe, self.name = recipe, name

    def _values(self, meanings: Meanings) -> dict[str, Any]:
        return {word: meanings.of(word) for word in self.recipe.words}

    def _refuse_derivatives(self, wanted: str) -> NoReturn:
        raise InputError(
            f"{wanted} of {self.name} cannot be found, since its function is not plain arithmetic: write it with "
            "+ - * / ** and NumPy's sqrt, exp and log, and without math, abs, max or an if on a variable"
        )

    def _meanings(self, mix: Composition, eta: Array, fluid: PureFluid) -> Meanings:
        return Meanings(
            mix,
            eta,
            pure_virials(mix.d, "modern"),
            pure_at_eta=lambda: 1 + fluid.excess(eta),
            pure=lambda eta: _pure_or_nan(fluid, eta),
            moment=lambda power: mix.moment(_checked_power(power)),
        )

    def _excess_as_written(self, meanings: Meanings) -> Array:
        values = self._values(meanings)
        zeros = np.zeros_like(meanings.eta + meanings.mix.moments[0])  # for a Z that lacks η, or the sizes
        if isinstance(self.recipe, Formula) or self.recipe.is_plain_arithmetic(values):
            return self.recipe(values) - 1 + zeros
        if np.iscomplexobj(zeros):
            self._refuse_derivatives("the derivatives")
        return self.recipe.one_by_one(values, zeros.shape) - 1

    def excess(self, mix: Composition, eta: Array, fluid: PureFluid) -> Array:
        def as_written(eta: Array) -> Array:
            return self._excess_as_written(self._meanings(mix, eta, fluid))

        with np.errstate(all="ignore"):
            values = with_limit_at_zero(as_written, np.asarray(eta), mix.d)
        has_value = np.abs(values) < _LARGEST
        if np.iscomplexobj(values):  # the root of a negative number would pass for a huge derivative
            has_value &= np.isfinite(self.excess(_real_part(mix), np.real(eta), fluid))
            return np.where(has_value, values, complex(math.nan, math.nan))
        return np.where(has_value, values, np.nan)

    def _series(self, mix: Composition, b: PureVirials, terms: int) -> Series:
        eta = Series.of([0, 1], terms)
        meanings = Meanings(
            mix,
            eta,
            b,
            pure_at_eta=lambda: _pure_series(b, eta),
            pure=lambda eta: _pure_series(b, eta),
            moment=lambda power: mix.moment(_checked_power(power)),
        )
        values = self._values(meanings)
        if isinstance(self.recipe, Function) and not self.recipe.is_plain_arithmetic(values):
            self._refuse_derivatives("the virial coefficients")
        z = self.recipe(values)
        return z if isinstance(z, Series) else Series.of([z], terms)

    def virial(self, mix: Composition, n: int, b: PureVirials) -> Array:
        """The coefficient of η^(n−1) in Z."""
        for spare in _SPARE_TERMS:
            with np.errstate(all="ignore"), suppress(NoSeriesError):
                z = self._series(mix, b, n + spare)
                if z.low >= 0 and z.end >= n:
                    values = z.coefficient(n - 1) + np.zeros_like(mix.moments[0])
                    return np.where(np.isfinite(values), values, np.nan)
        problem = f"{self.name} has no B_{n}: its Z is no series in whole powers of eta"
        if self.uses_pure and n + 1 >= max(b):
            problem += f", or needs more than the b_{max(b)} at which table = {b.table!r} stops"
        raise InputError(problem)

    @property
    def uses_pure(self) -> bool:
        return not {"Zs", "pure"}.isdisjoint(self.recipe.words)

    @property
    def is_for_two_sizes(self) -> bool:
        return not set(OF_TWO_SIZES).isdisjoint(self.recipe.words)

    def _powers_asked_for(self, d: int) -> list[float]:
        """The k of each M(k), found by a trial."""
        powers = []
        mix = Composition.of_binaries(d, np.array(0.7), np.array(0.4))

        def noted_moment(power: Any) -> Array:
            powers.append(_checked_power(power))
            return mix.moment(powers[-1])

        meanings = self._meanings(mix, np.array(0.1), pure_fluid(d, "CS"))
        with np.errstate(all="ignore"):
            self._excess_as_written(replace(meanings, moment=noted_moment))
        return powers

    def summaries(self, d: int) -> tuple[Summary, ...]:
        words = self.recipe.words
        powers: list[float] = [MOMENTS[word] for word in words if word in MOMENTS]
        if "M" in words:
            powers += self._powers_asked_for(d)
        summaries = [moment_summary(power) for power in dict.fromkeys(powers) if power not in range(d + 1)]
        if "P3" in words:
            summaries += third_virial_summaries(d)
        if self.is_for_two_sizes:
            summaries.append(FRACTIONS)
        return tuple(summaries)


def model_of(z: str | Callable[..., Any], name: str, equation: object) -> Model:
    own = _Own(parsed(z) if isinstance(z, str) else Function(z), name)
    return Model(
        name=name,
        title="your own equation",
        idea="",
        reference="",
        pen=_PEN,
        excess=own.excess,
        virial=own.virial,
        summaries=own.summaries,
        max_components=2 if own.is_for_two_sizes else None,
        uses_pure=own.uses_pure,
        equation=equation,
    )
