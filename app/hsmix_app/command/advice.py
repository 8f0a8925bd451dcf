"""What the command adds to a refusal or a doubt about a file: the options that would mend or settle it."""

import shlex
from collections.abc import Mapping, Sequence

from hsmix_core.checks import InputError

from ..files.cells.blocks import first_cells
from ..files.dialogue import Dialogue, Doubt
from ..files.errors import MissingValues, NoTable, OpenChoice, Question, UnclearColumns, Unconvertible, Unreadable
from ..files.points import GIVEN
from ..files.sizes.options import AMONG_PROPOSALS, MEANINGS

_POINT_AT_SIZES = "point at the cells, as in --size-cells A2:A --amount-cells B2:B"


def _option_for(question: Question) -> str:
    """The option that answers a question, as in “--by number or volume or surface”."""
    if question.name in MEANINGS:
        return f"--{question.name} {' or '.join(question.options)}"
    return f"--{question.name} and a name or a number"


def _asked(error: OpenChoice) -> str:
    return f"{error}. Give {'; '.join(map(_option_for, error.questions))}"


def _options_for(missing: Sequence[str]) -> str:
    """A sentence that names the options which supply what a table of points lacks."""
    constants = [f"--{name} …" for name in missing if name in GIVEN]
    columns = [f"{name}=…" for name in missing if name not in GIVEN]
    if columns:
        words = " ".join([*constants, "--columns", *columns])
        return f"Give {words}, with each column's name or number"
    words = " ".join(constants)
    return f"Give {words}, or add a comment like “# {missing[0]} = …”, or name its column with --columns"


def refusal_of_points(error: InputError, dialogue: Dialogue) -> str:
    if isinstance(error, MissingValues):
        return f"{error}. {_options_for(error.names)}"
    if isinstance(error, OpenChoice):
        return _asked(error)
    if isinstance(error, NoTable | UnclearColumns):
        return f"{error}. You can name the columns, as in --columns eta=1 Z=2"
    return str(error)


def refusal_of_sizes(error: InputError, dialogue: Dialogue) -> str:
    """The refusal, and how to point at the cells. Those are shown unless the sizes were found, and only need a word."""
    if isinstance(error, Unreadable | Unconvertible):
        return str(error)
    is_question = isinstance(error, OpenChoice)
    sentences = [_asked(error) if isinstance(error, OpenChoice) else str(error)]
    if "size-cells" not in dialogue.chosen:
        sentences.append(f"{'Or' if is_question else 'You can'} {_POINT_AT_SIZES}")
    has_found_sizes = is_question and not dialogue.is_open("size-column") and not dialogue.doubts
    if dialogue.sheet and not has_found_sizes:
        sentences.append(first_cells(dialogue.sheet))
    return ". ".join(filter(None, sentences))


def _as_options(answers: Mapping[str, str]) -> str:
    return " ".join(f"--{name} {_as_word(value)}" for name, value in answers.items())


def _as_word(value: str) -> str:
    """A value as it is typed in a shell. One with control characters is only shown, with those escaped."""
    return shlex.quote(value) if value.isprintable() else repr(value)


def warning_of(doubt: Doubt, dialogue: Dialogue) -> str:
    """The line that states a doubt, with the options that settle it."""
    as_read = dialogue.as_read(doubt)
    advice = ""
    if doubt.instead and as_read:
        advice = f" Give {_as_options(doubt.instead)}, or {_as_options(as_read)} to keep this reading."
    elif doubt.instead:
        advice = f" Give {_as_options(doubt.instead)}."
    elif as_read:
        advice = f" It was read as {_as_options(as_read)}: give that, or what is right."
    replaced = [f"--{name}" for name in AMONG_PROPOSALS if name in dialogue.chosen]
    if replaced and "size-cells" in {*doubt.instead, *as_read}:
        advice += f" Cells take the place of {' and '.join(replaced)}."
    return f"warning: {doubt.text}{advice}"
