"""The lesson, the explorations and the paper's figures. Each is a tour: a list of steps that one bar shows."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import parse_qsl

from ..settings import Settings, as_text, query_of
from .explorations import EXPLORATIONS
from .lesson import LESSON
from .paper import PAPER
from .step import Step


class Tour(NamedTuple):
    steps: tuple[Step, ...]
    counter: str  # what the bar says of a step's place


TOURS = {
    "lesson": Tour(LESSON, "Step {number} of {count}"),
    "explorations": Tour(EXPLORATIONS, "Exploration {number} of {count}"),
    "paper": Tour(PAPER, "From the paper"),
}
_LESSON_SETTINGS = {str(number): dict(parse_qsl(step.query)) for number, step in enumerate(LESSON, 1)}


def with_lesson_settings(link: Mapping[str, str]) -> dict[str, str]:
    """A link's parameters. If it names a step of the lesson, that step's settings fill in what the link leaves out."""
    step_number = link.get("lesson", "").strip()
    step_settings = _LESSON_SETTINGS.get(step_number, {})
    return {**step_settings, **link}


def link_of(settings: Settings) -> str:
    """The query that opens this state.

    A setting that differs from the lesson's step is stated even at its default, or the step would fill it in.
    For example, step 1 sets η = 0.1, so a link to that step at the default η must say "eta=0.4".
    """
    step_settings = _LESSON_SETTINGS.get(str(settings.lesson), {})
    changed = [name for name, text in step_settings.items() if as_text(getattr(settings, name)) != text]
    return query_of(settings, stating=changed)
