"""The answer over a plot: one value with its error, whose it is, and any reason to doubt it."""

import math
import re
from functools import lru_cache
from html import escape, unescape

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.known import FREEZING, pure_fluid
from hsmix_core.models import MODELS
from hsmix_core.properties import pressure_or_nan
from hsmix_core.reference import depletion_onset, highest_eta
from hsmix_core.results import with_error
from hsmix_core.sizes import Composition

from .sources import MAX_REFERENCE_DIMENSION

OWN_FIT = "hsmix's own reference"
_LONG_VALUE_CHARACTERS = 22  # a longer value needs smaller type to fit a phone
_TAG = re.compile("<[^>]*>")
_END_OF_VALUE = "</p> "  # parts an answer's value from its source, and occurs nowhere else in it
_UNSTABLE = "Unstable: this mixture would separate."
_DEPLETED = "The large spheres may freeze or separate."
_FROZEN = "Past freezing: the fluid may not last."


def shown_value(value: float, error: float) -> str:
    """A value as readers see it: with its error and the digits that this supports, or to six digits if it is exact."""
    text = with_error(value, error) if error else f"{value:#.6g}".removesuffix(".")
    return text.replace("-", "−")


@lru_cache(maxsize=64)
def _source_html(source: str, doubt: str) -> str:
    """The paragraph under a value, which says where it comes from. A warning takes the place of the note on ±."""
    warning = f' <span class="doubt">{escape(doubt)}</span>' if doubt else ""
    error_note = " (a fit), ± one standard error" if source == OWN_FIT and not doubt else ""
    return f'<p class="source">{escape(source)}{error_note}.{warning}</p>'


def answer_html(name: str, value: str, source: str, doubt: str = "") -> str:
    """An answer as two paragraphs: the quantity's name and value, which are not escaped, and then its source."""
    css = "value long" if len(value) > _LONG_VALUE_CHARACTERS else "value"
    return f'<p class="{css}">{name} {value}{_END_OF_VALUE}{_source_html(source, doubt)}'


def _without_markup(html: str) -> str:
    return unescape(_TAG.sub("", html))


def spoken(answer: str) -> str:
    """The HTML of an answer as plain text for a screen reader, in which a subscript is a word of its own."""
    one_sentence = answer.replace(_END_OF_VALUE, ", ")
    return _without_markup(one_sentence.replace("<sub>", " "))


def in_words(answer: str, subject: str) -> str:
    """The HTML of an answer as text for a paper: its value, the `subject` that has this value, and its source."""
    with_brackets = answer.replace("<sub>", "(").replace("</sub>", ")")
    value, source = with_brackets.split(_END_OF_VALUE)
    return f"{_without_markup(value)} for {subject}. Source: {_without_markup(source)}"


def _estimate_html(z: float, d: int, reference_end: float, warning: str) -> str:
    """The answer that gives SP's estimate of Z, for a state beyond the reference's last η or its last d."""
    limit = f"η = {reference_end:g} for this mixture" if d in FREEZING else f"d = {MAX_REFERENCE_DIMENSION}"
    value = f"≈ {z:#.3g}".removesuffix(".")
    return answer_html("<i>Z</i>", value, f"SP's estimate: the reference stops at {limit}", warning)


def pressure_answers(mix: Composition, etas: Array, unstable_from: float = math.inf) -> list[str]:
    """The HTML of the answer for Z at each state. Where the reference has ended, SP's estimate stands in.

    Either of `mix` and `etas` may hold a column of states. Beyond the η `unstable_from`, the mixture would separate.
    """
    d = mix.d
    freezing = FREEZING.get(d, math.inf)
    values, errors = pressure_or_nan(mix, etas)
    estimates = 1 + MODELS["SP"].excess(mix, etas, pure_fluid(d, "pade"))
    quantities = (etas, values, errors, estimates, highest_eta(mix), depletion_onset(mix))
    columns = [quantity.ravel().tolist() for quantity in np.broadcast_arrays(*quantities)]

    answers = []
    for eta, value, error, estimate, reference_end, depleted_from in zip(*columns, strict=True):
        if eta > unstable_from:
            warning = _UNSTABLE
        elif eta > depleted_from:
            warning = _DEPLETED
        elif eta > freezing:
            warning = _FROZEN
        else:
            warning = ""
        if math.isnan(value):
            answers.append(_estimate_html(estimate, d, reference_end, warning))
        else:
            source = OWN_FIT if error else "exact"
            answers.append(answer_html("<i>Z</i>", f"= {shown_value(value, error)}", source, warning))
    return answers
