"""The approximations to B* at a glance: one coloured cell for each (d, n) and model."""

import itertools
from html import escape

from hsmix_core.data import VirialDatum
from hsmix_core.judging import virial_score
from hsmix_core.models import virial_models

from ...drawing.markup import heading_html, link_button
from ...drawing.table import Column
from ...scene import Scene
from ...state import as_query
from ..view import Updates
from .colours import cell_style
from .scores import leading, scored_alphas, scored_orders

_PERCENT = Column("", format=".2%")
_TITLE = "Where to trust B*"
_NOTE = (
    "RMS deviation in per cent from our Monte Carlo points at {alphas} in every cell, darker as it grows. "
    "The best is ringed where it leads by more than the points' error, unless even it is 100% off. "
    "H and BS are extended outside d = 3. Click a cell to see where that model does worst."
)


def _cells(d: int, n: int, table: str) -> list[str]:
    """One for each model."""
    models, cells = virial_models(d), []
    scores = [virial_score(d, n, model.name, table) for model in models]
    best = leading(scores)
    for index, score in enumerate(scores):
        assert isinstance(score.where, VirialDatum)
        link = as_query(view="explore", d=d, n=n, n1=score.where.n1, alpha=score.where.alpha)
        text = ">999" if score.rms >= 9.95 else _PERCENT.text(score.rms).removesuffix("%")
        label = f"{models[index].name} at d = {d}, n = {n}: {text}%{', the best' if index in best else ''}"
        button = link_button(link, text, "best" if index in best else "", f'tabindex="-1" aria-label="{escape(label)}"')
        cells.append(f'<td style="{cell_style(score.rms / 10)}">{button}</td>')
    return cells


def virial_grid(scene: Scene) -> Updates:
    cases = scored_orders(scene.table)
    groups = "".join(
        f'<th scope="colgroup" colspan="{len(list(own))}">d = {d}</th>'
        for d, own in itertools.groupby(d for d, _ in cases)
    )
    orders = "".join(f'<th scope="col">{n}</th>' for _, n in cases)
    columns = [_cells(d, n, scene.table) for d, n in cases]
    rows = "".join(
        f'<tr><th scope="row">{escape(model.name)}</th>{"".join(cells)}</tr>'
        for model, *cells in zip(virial_models(3), *columns, strict=True)
    )
    table = f'<table class="grid"><tr><td></td>{groups}</tr><tr><th scope="row">n</th>{orders}</tr>{rows}</table>'
    table = table.replace('tabindex="-1"', 'tabindex="0"', 1)  # one tab stop: the arrow keys reach the rest
    scroller = f'<div class="scroller" role="group" aria-label="{_TITLE}">{table}</div>'
    note = f'<p class="note">{_NOTE.format(alphas=scored_alphas())}</p>'
    return {"virial-grid": {"html": heading_html(_TITLE, "virial-scores") + scroller + note}}
