"""What an approximation provides."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..checks import MAX_DIMENSION, Array
from ..known.pure import PureFluid, PureVirials
from ..sizes.composition import Composition, Summary

EVERY_DIMENSION = tuple(range(1, MAX_DIMENSION + 1))


class Pen(NamedTuple):
    """How a model is drawn: a colour on light and on dark ground, and dashes in line widths. No two are alike."""

    light: str
    dark: str
    dash: tuple[int, ...]


@dataclass(frozen=True)
class Model:
    name: str
    title: str
    idea: str  # Markdown with TeX, for the Theory view
    reference: str  # Markdown too
    pen: Pen

    # Z_m − 1. It must be plain arithmetic on the composition, which may be complex.
    excess: Callable[[Composition, Array, PureFluid], Array]
    # B_n / (v_d ⟨σ^d⟩)^(n−1)
    virial: Callable[[Composition, int, PureVirials], Array]
    # B*_{n1,n2}(α) / v_d^(n−1), for n1, n2 ≥ 1, in closed form. Where there is none, families.py derives it
    reduced_virial: Callable[[int, int, Array, PureVirials], Array] | None = None
    # g_ij as a polynomial in z_ij: its coefficients, lowest first
    contact_terms: Callable[[int, Array, PureFluid], list[Array]] | None = None

    # What `excess` reads of the composition in a given d, beyond its moments.
    summaries: Callable[[int], tuple[Summary, ...]] = lambda d: ()
    max_components: int | None = None  # absent ones included, since their βμ is asked for too
    dimensions: tuple[int, ...] = EVERY_DIMENSION
    published_dimensions: tuple[int, ...] = EVERY_DIMENSION
    highest_eta: Callable[[Composition], Array | float] = lambda mix: 1.0
    uses_pure: bool = True
    equation: Any = None  # the user's `Equation`, if it is made from one
    in_paper: bool = False  # the opening view shows these, and the command lists them first
    authors: str = ""  # whom it is named after, or owed to
    gist: str = ""  # the idea in one plain sentence, for its button
    stays_close: bool = False  # it is never far off, so plots keep it within their range

    @property
    def is_users(self) -> bool:
        """If so it may have poles, and gives NaN where it has no value."""
        return self.equation is not None

    @property
    def argument(self) -> Any:
        """What `model=` takes for it."""
        return self.equation or self.name

    def label(self, d: int) -> str:
        """The name, marked where this project has carried the model beyond its source."""
        return self.name if d in self.published_dimensions else f"{self.name} (extended)"
