"""The lesson, the explorations and the paper's figures. Each is a tour: a list of steps that one bar shows."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import parse_qsl

from ..state import State, as_text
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
    """A link that names a step of the lesson takes from that step whatever it leaves out."""
    of_step = _LESSON_SETTINGS.get(link.get("lesson", "").strip(), {})
    return {**of_step, **link}


def link_of(state: State) -> str:
    """The query that opens this state. It also states each default with which it departs from the lesson's step."""
    of_step = _LESSON_SETTINGS.get(str(state.lesson), {})
    moved = [name for name, text in of_step.items() if as_text(getattr(state, name)) != text]
    return state.query(stating=moved)
