"""The paper's figures and its Tables III and IV. tests/app/test_teaching.py checks each per cent against the core."""

from typing import NamedTuple

from hsmix_core.judging import PAPER_TABLES

from ..settings import FLUID_ETAS, Settings, as_query
from .step import Step


class _Figure(NamedTuple):
    d: int
    n: int
    n1: int  # the family in the strip, which the words are about
    words: str  # each per cent is the largest deviation from the reference, for α ≥ 0.05


_FIGURES = (
    _Figure(2, 3, 1, "The third coefficient is exact. As α falls, SYH ends 2.6% above it, and W stays within 0.7%."),
    _Figure(2, 4, 2, "For discs the curves nearly coincide. The strip shows SYH up to 3.3% high, and W within 0.2%."),
    _Figure(2, 5, 3, "Both recipes run through the points. At small α, SYH is 2.9% high, and W within 0.6%."),
    _Figure(2, 6, 4, "Even at the sixth order the recipes hold for discs: SYH within 2%, and W within 1.4%."),
    _Figure(4, 3, 2, "In d = 4 neither has the exact third coefficient: SYH is up to 8% high, and W up to 9%."),
    _Figure(4, 4, 1, "The curves part as α falls. SYH ends 6% high, while W follows the points within 0.6%."),
    _Figure(4, 5, 2, "The gap grows with the order: at small α, SYH is 20% high, and W up to 5%."),
    _Figure(5, 3, 2, "In d = 5 both miss the exact curve of two large spheres: SYH by 27%, and W by 27% too."),
    _Figure(5, 4, 1, "For one large sphere, SYH ends 13% high, while W keeps within 1.3% of the exact curve."),
    _Figure(5, 5, 1, "The widest gap of all: for one large sphere SYH ends 43% high, and W keeps within 7%."),
    _Figure(3, 4, 2, "For spheres there are four. At small α, H is 13% low, SYH 7% high, BS 3% high and W within 1%."),
    _Figure(3, 5, 3, "The strip sets them apart at small α: H is 53% low, SYH 13% high, BS 6% low and W within 1.4%."),
)


def _models_of(d: int) -> tuple[str, ...]:
    """The models that are switched on for the paper's figures in this d. Some may have no curve of B*."""
    return Settings().models if d == 3 else ("SYH", "W")


def _figure_step(number: int, figure: _Figure) -> Step:
    d, n, n1, words = figure
    query = as_query(d=d, n=n, n1=n1, eta=FLUID_ETAS[d], table="2001", models=_models_of(d))
    return Step(f"Figure {number}: d = {d}, n = {n}", query, "virial-card", words)


def _table_step(title: str, number: str, panel: str, words: str) -> Step:
    pure, models = PAPER_TABLES[number]
    return Step(f"Table {number}: {title}", as_query(pure=pure, table="2001", models=models), panel, words)


PAPER = (
    *(_figure_step(number, figure) for number, figure in enumerate(_FIGURES, 1)),
    _table_step(
        "Carnahan–Starling",
        "III",
        "paper-table-3",
        "With the Carnahan–Starling fluid, SYH is nearest to the simulations in nine rows of ten.",
    ),
    _table_step(
        "Padé", "IV", "paper-table-4", "With a more accurate one-size fluid SYH loses that lead, and W is the best."
    ),
)


def figure_on_show(settings: Settings) -> int | None:
    """The number of the paper's figure that has the same curves as this state's plot of B*, or None."""
    as_in_paper = Settings(d=settings.d, models=_models_of(settings.d))
    if settings.table != "2001" or settings.virial_models != as_in_paper.virial_models:
        return None
    numbers = {(figure.d, figure.n): number for number, figure in enumerate(_FIGURES, 1)}
    return numbers.get((settings.d, settings.n))
