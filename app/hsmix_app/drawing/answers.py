"""The answer over a plot: one value with its error, whose it is, and any reason to doubt it."""

import math
import re
from functools import lru_cache
from html import escape, unescape

from hsmix_core.checks import Array
from hsmix_core.known import FREEZING, pure_fluid
from hsmix_core.models import MODELS
from hsmix_core.properties import pressure_or_nan
from hsmix_core.reference import depletion_onset, highest_eta
from hsmix_core.results import with_error
from hsmix_core.sizes import Composition

OWN_FIT = "hsmix's own reference"
_LONG = 22  # characters, beyond which a value needs smaller type to fit a phone
_UNSTABLE = "Unstable: this mixture would separate."
_DEPLETED = "The large spheres may freeze or separate."
_FROZEN = "Past freezing: the fluid may not last."


def shown_value(value: float, error: float) -> str:
    """An exact value has six digits."""
    return (with_error(value, error) if error else f"{value:#.6g}".removesuffix(".")).replace("-", "−")


@lru_cache(maxsize=64)
def _beneath(source: str, doubt: str) -> str:
    warning = f' <span class="doubt">{escape(doubt)}</span>' if doubt else ""
    meaning = " (a fit), ± one standard error" if source == OWN_FIT and not doubt else ""
    return f'<p class="source">{escape(source)}{meaning}.{warning}</p>'


def answer_html(name: str, value: str, source: str, doubt: str = "") -> str:
    """`name` is markup."""
    css = "value long" if len(value) > _LONG else "value"
    return f'<p class="{css}">{name} {value}</p> {_beneath(source, doubt)}'


def spoken(answer: str) -> str:
    return unescape(re.sub("<[^>]*>", "", answer.replace("</p> ", ", ").replace("<sub>", " ")))


def in_words(answer: str, subject: str) -> str:
    """An answer as text for a paper: its value, what that belongs to, and whose it is."""
    marked = answer.replace("<sub>", "(").replace("</sub>", ")")
    value, source = (unescape(re.sub("<[^>]*>", "", part)) for part in marked.split("</p> "))
    return f"{value} for {subject}. Source: {source}"


def pressure_answers(mix: Composition, etas: Array, unstable_from: float = math.inf) -> list[str]:
    """One for each state, of which `mix` and `etas` may hold a column. Where the reference has ended, SP stands in."""
    d, (values, errors) = mix.d, pressure_or_nan(mix, etas)
    freezing, zero = FREEZING.get(d, math.inf), 0 * (etas + mix.moments[0])
    guesses = 1 + MODELS["SP"].excess(mix, etas, pure_fluid(d, "pade"))
    columns = (etas, values, errors, guesses, highest_eta(mix), depletion_onset(mix))
    answers = []
    for eta, value, error, guess, end, depleted in zip(
        *((zero + each).ravel().tolist() for each in columns), strict=True
    ):
        doubts = [_UNSTABLE] if eta > unstable_from else [_DEPLETED] if eta > depleted else []
        doubt = " ".join(doubts or ([_FROZEN] if eta > freezing else []))
        if math.isnan(value):
            stop = f"η = {end:g} for this mixture" if d in FREEZING else f"d = {max(FREEZING)}"
            answers.append(
                answer_html(
                    "<i>Z</i>",
                    f"≈ {guess:#.3g}".removesuffix("."),
                    f"SP's estimate: the reference stops at {stop}",
                    doubt,
                )
            )
        else:
            answers.append(
                answer_html("<i>Z</i>", f"= {shown_value(value, error)}", OWN_FIT if error else "exact", doubt)
            )
    return answers
