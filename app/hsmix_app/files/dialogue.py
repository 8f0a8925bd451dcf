"""The options of a reading, and who settled each: the user, the table, or nobody yet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hsmix_core import checks

from .cells.sheets import Sheet
from .errors import OpenChoice, Question

BY_THE_USER, BY_THE_TABLE = "as chosen", "as the table says"
_MOST_NAMED = 12  # of the names that a message lists


class Answer(NamedTuple):
    options: Sequence[str]  # none for a range of cells
    value: str  # empty while it is open
    origin: str = ""


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(repr, names[:_MOST_NAMED])) + (", …" if len(names) > _MOST_NAMED else "")


def index_of(option: str, wanted: str, names: Sequence[str]) -> int:
    """From a name, or a number from 1."""
    if wanted in names:
        return names.index(wanted)
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    folded = [name.casefold() for name in names]
    if wanted.casefold() not in folded:
        checks.refuse(option, wanted, f"one of {listed(names)}, or a number from 1 to {len(names)}")
    return folded.index(wanted.casefold())


@dataclass
class Dialogue:
    """A reading goes on past a question, with a stand-in for its answer, so that all are asked at once.

    It is kept when the reading fails too, so that the page can show the cells and how far it came.
    """

    chosen: Mapping[str, str]  # the user's answers
    sheet: Sheet | None = None
    answers: dict[str, Answer] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def ask(self, name: str, options: Sequence[str], text: str, likely: Sequence[str] = ()) -> None:
        self.answers[name] = Answer(options, "")
        self.questions.append(Question(name, likely or options, text))

    def is_open(self, name: str) -> bool:
        return any(question.name == name for question in self.questions)

    def stop_for_questions(self) -> None:
        if self.questions:
            raise OpenChoice(self.questions)

    def note(self, name: str, options: Sequence[str], value: str, origin: str = BY_THE_TABLE) -> str:
        self.answers[name] = Answer(options, value, origin)
        return value

    def users(self, name: str, options: Sequence[str]) -> str:
        """The user's answer, by its name or its number, or "" if there is none."""
        if not (wanted := self.chosen.get(name)):
            return ""
        self.answers[name] = Answer(options, "")  # in case it is refused
        return self.note(name, options, options[index_of(name, wanted, options)], BY_THE_USER)

    def settle(self, name: str, options: Sequence[str], said: str, question: str, source: str = "the table") -> str:
        """What the table `said` is evidence, which the user can overrule. What it left open is asked."""
        if own := self.users(name, options):
            if said and own != said:
                self.warnings.append(f"{own.capitalize()} was chosen, though {source} says {said}.")
            return own
        if said:
            return self.note(name, options, said)
        self.ask(name, options, question)
        return options[0]
