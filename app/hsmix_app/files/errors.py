"""The refusals that a caller can act on."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from hsmix_core.checks import InputError


class Unreadable(InputError):
    """The file has no cells to point at: it is binary, damaged or too large."""


class TooLarge(Unreadable):
    """The file is beyond the limit on its size."""


class NoTable(InputError):
    """No table was found. Another encoding, or another sheet, may have one."""


class MissingValues(InputError):
    """A table of points needs a column or a constant for each of these names."""

    def __init__(self, message: str, names: Sequence[str]) -> None:
        super().__init__(message)
        self.names = names


class Question(NamedTuple):
    name: str  # of the option that answers it
    options: Sequence[str]
    text: str


class OpenChoice(InputError):
    """The table could be read in several ways, and the user must say which. It has every question that is open."""

    def __init__(self, questions: Sequence[Question]) -> None:
        super().__init__("; ".join(question.text for question in questions))
        self.questions = questions


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where a refusal arose, and keep its kind."""
    try:
        yield
    except InputError as failure:
        failure.args = (f"{place}: {failure}",)
        raise
