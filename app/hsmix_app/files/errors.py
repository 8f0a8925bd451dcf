"""The refusals that a caller can act on."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from hsmix_core.checks import InputError


class Unreadable(InputError):
    """The file has no cells to point at: it is binary, damaged or too large."""


class TooLarge(Unreadable):
    """The file is beyond the limit on its size."""


class Unconvertible(InputError):
    """The table was found, but what it measures gives no distribution. Other cells would not help."""


class NoTable(InputError):
    """No table was found. Another encoding, or another sheet, may have one."""


class UnclearColumns(InputError):
    """The header of a table of points could be read in two ways."""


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
        # While the sizes' column is open, the later questions are about a stand-in, and their words would mislead.
        names = [question.name for question in questions]
        worded = questions[: names.index("size-column") + 1] if "size-column" in names else questions
        super().__init__("; ".join(question.text for question in worded))
        self.questions = questions


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where a refusal arose, and keep its kind."""
    try:
        yield
    except InputError as failure:
        failure.args = (f"{place}: {failure}",)
        raise
