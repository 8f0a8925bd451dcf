"""From a file's bytes to a result: the choice of an encoding or a sheet, and the limits, for every kind of table."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from hsmix_core import checks
from hsmix_core.checks import InputError

from .cells import separators, workbook
from .cells.decoding import decodings
from .cells.sheets import Sheet
from .cells.spreadsheet import SheetTooLarge
from .dialogue import Dialogue, listed
from .errors import MissingValues, NoTable, OpenChoice, TooLarge, Unreadable, located

PAGE_BYTES = 2 * 1024 * 1024
COMMAND_BYTES = 50 * 1024 * 1024
MAX_ROWS = 10_000  # of points or of bins. A list of particles may fill the file.
MAX_COMMENTS = 20_000
_MOST_SHEETS_NAMED = 12  # in a question

Result = TypeVar("Result")


class Kind(NamedTuple, Generic[Result]):
    """A kind of table, such as points or sizes: how to tell whether a sheet holds one, and how to read it."""

    is_in: Callable[[Sheet], bool]
    parse: Callable[[Sheet, Dialogue], Result]
    needs_labels: bool = True  # if not, a sheet of bare numbers may hold one too


@dataclass
class Outcome(Generic[Result]):
    """What was read from a file, or its refusal, with the dialogue that led there."""

    dialogue: Dialogue
    result: Result | InputError

    def or_raise(self) -> Result:
        if isinstance(self.result, InputError):
            raise self.result
        return self.result


def check_length(rows: int, comments: int = 0) -> None:
    for count, what, limit in [(rows, "rows", MAX_ROWS), (comments, "comments", MAX_COMMENTS)]:
        if count > limit:
            raise InputError(f"the file has {count:,} {what}, and the limit is {limit:,}")


def _parsed(sheet: Sheet, dialogue: Dialogue, kind: Kind[Result]) -> Outcome[Result]:
    dialogue.sheet = sheet
    naming_the_sheet = located(f"sheet {sheet.name!r}") if sheet.is_from_workbook else nullcontext()
    try:
        with naming_the_sheet:
            result = kind.parse(sheet, dialogue)
        dialogue.stop_for_questions()
    except InputError as refusal:
        # While a question is open, a refusal may be about its stand-in only.
        return Outcome(dialogue, OpenChoice(dialogue.questions) if dialogue.questions else refusal)
    return Outcome(dialogue, result)


class _Shortfall(NamedTuple):
    """How far a refused reading was from success. The less is the nearer, and the first field counts most."""

    found_no_table: bool
    missing_columns: int  # 0 for a refusal that is not about missing columns


def _shortfall(outcome: Outcome[Result]) -> _Shortfall:
    missing = outcome.result.names if isinstance(outcome.result, MissingValues) else ()
    return _Shortfall(found_no_table=isinstance(outcome.result, NoTable), missing_columns=len(missing))


def _from_text(content: bytes, chosen: Mapping[str, str], kind: Kind[Result]) -> Outcome[Result]:
    """Read a text under each encoding in turn, and return the first success.

    Where all fail, the likeliest encoding's refusal counts, unless another could read more of the header.
    """
    if chosen.get("sheet", "1") != "1":
        raise Unreadable("a sheet was chosen, but this is no workbook")
    separator = chosen.get("separator")
    if separator:
        separator = separators.BY_NAME[checks.choice("separator", separator, separators.BY_NAME)]

    best: Outcome[Result] | None = None
    for text in decodings(content):
        sheet = Sheet(text, separator or separators.likeliest(text))
        outcome = _parsed(sheet, Dialogue(chosen), kind)
        if not isinstance(outcome.result, InputError):
            return outcome
        if best is None or _shortfall(outcome) < _shortfall(best):
            best = outcome
    assert best is not None
    return best


def _likeliest_sheet(book: workbook.Workbook, dialogue: Dialogue, kind: Kind[Result]) -> Sheet:
    """Return the sheet that holds a table, and ask if several do. A hidden one counts only if no other has one."""
    filled: list[Sheet] = []
    too_large: list[str] = []
    for name in book.names:
        try:
            sheet = book.sheet(name)
        except SheetTooLarge:
            too_large.append(name)
        else:
            if sheet.height:
                filled.append(sheet)
    holding = [sheet for sheet in filled if kind.is_in(sheet)]
    if too_large and not holding:
        raise SheetTooLarge(book.most_bytes)
    if not filled:
        raise Unreadable("the workbook is empty")
    if not holding and not kind.needs_labels:
        holding = [sheet for sheet in filled if any(row.has_numbers for row in sheet.filled_rows())]

    visible = [sheet for sheet in holding if sheet.name not in book.hidden]
    if visible:
        candidates = visible
    elif holding:
        candidates = holding
    else:
        candidates = [filled[0]]  # whose refusal will say what a table needs
    likeliest = candidates[0]
    if len(candidates) > 1:
        names = [sheet.name for sheet in candidates]
        shown = " and ".join(map(repr, names[:_MOST_SHEETS_NAMED]))
        dialogue.ask("sheet", book.names, f"the sheets {shown} each hold a table", names)
        return likeliest

    dialogue.record("sheet", book.names, likeliest.name)
    notes = list(likeliest.notes)
    if hidden := [sheet.name for sheet in holding if sheet is not likeliest]:
        notes.append(f"Hidden sheets that were passed over: {listed(hidden)}.")
    elif len(filled) > 1:
        notes.append(f"Only the sheet {likeliest.name!r} holds a table.")
    if too_large:
        notes.append(f"Sheets that were too large to look at: {listed(too_large)}.")
    return replace(likeliest, notes=notes)


def _from_workbook(content: bytes, dialogue: Dialogue, kind: Kind[Result], most_bytes: int) -> Outcome[Result]:
    book = workbook.Workbook(content, most_bytes)
    if wanted := dialogue.chosen_by_user("sheet", book.names):
        return _parsed(book.sheet(wanted), dialogue, kind)
    return _parsed(_likeliest_sheet(book, dialogue, kind), dialogue, kind)


def attempt(content: bytes, chosen: Mapping[str, str], kind: Kind[Result], most_bytes: int) -> Outcome[Result]:
    """Read a table of this kind from a file's bytes. A refusal is returned in the outcome, and not raised.

    `chosen` holds the user's answers. Of those, `sheet` and `separator` are for every kind of table.
    """
    dialogue = Dialogue({name: value for name, value in chosen.items() if value})
    try:
        if len(content) > most_bytes:
            raise TooLarge(f"the file is larger than the limit of {most_bytes >> 20} MB")
        if workbook.is_workbook(content):
            return _from_workbook(content, dialogue, kind, most_bytes)
        outcome = _from_text(content, dialogue.chosen, kind)
    except InputError as refusal:
        return Outcome(dialogue, refusal)

    assert outcome.dialogue.sheet
    separator = separators.NAMES[outcome.dialogue.sheet.separator]
    outcome.dialogue.record("separator", list(separators.BY_NAME), separator)
    return outcome
