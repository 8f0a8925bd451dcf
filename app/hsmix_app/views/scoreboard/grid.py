"""The approximations to B* at a glance: one coloured cell for each (d, n) and model."""

from collections import Counter
from html import escape

from hsmix_core.data import VirialDatum
from hsmix_core.judging import virial_score
from hsmix_core.models import virial_models

from ...drawing.markup import heading_html, link_button
from ...drawing.table import Column
from ...scene import Scene
from ...settings import as_query
from ..view import Updates
from .colours import cell_style
from .scores import clear_winner, scored_alphas, scored_orders

_PERCENT = Column("", format=".2%")
_TOO_LONG_RMS = 9.95  # an RMS of 995% would be printed as 1,000, which is too wide for a cell
_SCALE_WIDENING = 10  # a cell takes the colour of a deviation this many times smaller, since B* is further off than Z
_TITLE = "Where to trust B*"
_NOTE = (
    "RMS deviation in per cent from our Monte Carlo points at {alphas} in every cell, darker as it grows. "
    "The best is ringed where it leads by more than the points' error, unless even it is 100% off. "
    "H and BS are extended outside d = 3. Click a cell to see where that model does worst."
)


def _cells(d: int, n: int, table: str) -> list[str]:
    """The HTML of one column's cells, one for each model."""
    models = virial_models(d)
    scores = [virial_score(d, n, model, table) for model in models]
    winner = clear_winner(scores)
    cells = []
    for index, (model, score) in enumerate(zip(models, scores, strict=True)):
        assert isinstance(score.where, VirialDatum)
        link = as_query(view="explore", d=d, n=n, n1=score.where.n1, alpha=score.where.alpha)
        text = ">1k" if score.rms >= _TOO_LONG_RMS else _PERCENT.text(score.rms).removesuffix("%")
        label = f"{model.name} at d = {d}, n = {n}: {text}%"
        css = ""
        if index == winner:
            label += ", the best"
            css = "best"
        button = link_button(link, text, css, f'tabindex="-1" aria-label="{escape(label)}"')
        style = cell_style(score.rms / _SCALE_WIDENING)
        cells.append(f'<td style="{style}">{button}</td>')
    return cells


def _head_rows(cases: list[tuple[int, int]]) -> str:
    """The HTML of two rows of headings for the cases (d, n): the dimensions, and under each its orders."""
    orders_per_dimension = Counter(d for d, _ in cases)
    dimensions = "".join(
        f'<th scope="colgroup" colspan="{count}">d = {d}</th>' for d, count in orders_per_dimension.items()
    )
    orders = "".join(f'<th scope="col">{n}</th>' for _, n in cases)
    return f'<tr><td></td>{dimensions}</tr><tr><th scope="row">n</th>{orders}</tr>'


def virial_grid(scene: Scene) -> Updates:
    cases = scored_orders(scene.table)
    columns = [_cells(d, n, scene.table) for d, n in cases]
    rows = _head_rows(cases)
    for index, model in enumerate(virial_models(3)):  # every d has the same models of B*
        cells = "".join(column[index] for column in columns)
        rows += f'<tr><th scope="row">{escape(model.name)}</th>{cells}</tr>'
    rows = rows.replace('tabindex="-1"', 'tabindex="0"', 1)  # one tab stop: the arrow keys reach the rest
    table = f'<table class="grid">{rows}</table>'
    scroller = f'<div class="scroller" role="group" aria-label="{_TITLE}">{table}</div>'
    note = f'<p class="note">{_NOTE.format(alphas=scored_alphas())}</p>'
    return {"virial-grid": {"html": heading_html(_TITLE, "virial-scores") + scroller + note}}
