"""The options of a reading, and who settled each: the user, the table, or nobody yet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hsmix_core import checks

from .cells.sheets import Sheet
from .errors import OpenChoice, Question

BY_THE_USER, BY_THE_TABLE = "as chosen", "as the table says"
BY_DEFAULT = ""  # no phrase, since a sentence on the reading names no origin for a default
_MOST_NAMED = 12  # of the names that a message lists
_LONGEST_NUMBER = 8  # digits of the number of a sheet, a sample or a column


class Answer(NamedTuple):
    """How one option of a reading was settled."""

    options: Sequence[str]  # none for a range of cells
    value: str  # empty while it is open
    origin: str = BY_DEFAULT  # or a phrase such as BY_THE_USER

    @property
    def is_default(self) -> bool:
        return self.origin == BY_DEFAULT


class Doubt(NamedTuple):
    """A reason not to be sure of a reading, which still gives its result."""

    text: str
    options: Sequence[str] = ()  # it is settled once the user has chosen all of these
    instead: Mapping[str, str] = {}  # other answers, which may fit better


def listed(names: Sequence[str]) -> str:
    """Return the first few names in quotes, for a message: 'a', 'b', …"""
    first_names = ", ".join(map(repr, names[:_MOST_NAMED]))
    return f"{first_names}, …" if len(names) > _MOST_NAMED else first_names


def index_of(option: str, wanted: str, names: Sequence[str]) -> int:
    """Return the index among `names` that `wanted` means. It is a name in any case, or a number counted from 1."""
    if wanted in names:
        return names.index(wanted)
    if wanted.isdecimal() and len(wanted) <= _LONGEST_NUMBER and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    folded = [name.casefold() for name in names]
    if wanted.casefold() not in folded:
        checks.refuse(option, wanted, f"one of {listed(names)}, or a number from 1 to {len(names)}")
    return folded.index(wanted.casefold())


@dataclass
class Dialogue:
    """The record of one reading: the user's answers, the settled options, the open questions and the doubts.

    A reading goes on past a question, with a stand-in for its answer, so that all are asked at once. The record is kept
    when the reading fails too, so that the page can show the cells and how far it came.
    """

    chosen: Mapping[str, str]  # the user's answers
    sheet: Sheet | None = None
    answers: dict[str, Answer] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def offer(self, name: str, options: Sequence[str]) -> None:
        """Record an option that has no value yet, so that the page shows its menu even if the reading is refused."""
        self.answers[name] = Answer(options, "")

    def ask(self, name: str, options: Sequence[str], text: str, likely: Sequence[str] = ()) -> None:
        """Record an open question. It suggests the `likely` answers, or else all the options."""
        self.offer(name, options)
        self.questions.append(Question(name, likely or options, text))

    def is_open(self, name: str) -> bool:
        return any(question.name == name for question in self.questions)

    def is_chosen(self, name: str) -> bool:
        """Whether the user has settled an option, directly or by another one, as cells settle their column."""
        return name in self.chosen or (name in self.answers and self.answers[name].origin == BY_THE_USER)

    def doubt(self, text: str, *options: str, instead: Mapping[str, str] | None = None) -> None:
        """Record a doubt, unless the user has chosen all the options that settle it. One with none always stands."""
        unsettled = [name for name in options if not self.is_chosen(name)]
        if unsettled or not options:
            self.doubts.append(Doubt(text, unsettled, instead or {}))

    def as_read(self, doubt: Doubt) -> dict[str, str]:
        """Return the answers that settle a doubt and keep the reading, but none that would silence a better answer."""
        contested = {name for other in self.doubts if other is not doubt for name in other.instead}
        names = [name for name in doubt.options if name in self.answers and name not in contested]
        return {name: self.answers[name].value for name in names}

    def stop_for_questions(self) -> None:
        if self.questions:
            raise OpenChoice(self.questions)

    def record(self, name: str, options: Sequence[str], value: str, origin: str = BY_THE_TABLE) -> str:
        """Record the value of an option, and return that value."""
        self.answers[name] = Answer(options, value, origin)
        return value

    def chosen_by_user(self, name: str, options: Sequence[str]) -> str:
        """Record and return the option that the user chose, by name or by number. Return "" if none was chosen."""
        wanted = self.chosen.get(name)
        if not wanted:
            return ""
        self.offer(name, options)
        index = index_of(name, wanted, options)
        return self.record(name, options, options[index], BY_THE_USER)

    def settle(self, name: str, options: Sequence[str], stated: str, question: str, source: str = "the table") -> str:
        """Return the user's choice, or else what the table `stated`. With neither, ask, and return a stand-in.

        `stated` is "" if there is no evidence. `source` says where the evidence stands, for the doubt that the user's
        choice goes against it.
        """
        if choice := self.chosen_by_user(name, options):
            if stated and choice != stated:
                self.doubt(f"{choice.capitalize()} was chosen, though {source} says {stated}.")
            return choice
        if stated:
            return self.record(name, options, stated)
        self.ask(name, options, question)
        return options[0]
