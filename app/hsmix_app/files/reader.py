"""The first stages, and the limits, which are the same for every kind of table."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from hsmix_core.checks import InputError

from . import workbook
from .decoding import decodings
from .dialects import plain_lines
from .errors import NoTable, located
from .lines import Line, is_comment

MAX_BYTES = 2 * 1024 * 1024
MAX_ROWS = 10_000
MAX_COMMENTS = 20_000


class Reading(Protocol):
    @property
    def notes(self) -> list[str]: ...


Result = TypeVar("Result", bound=Reading)
Parse = Callable[[list[Line]], Result]


def check_length(below_header: list[Line]) -> None:
    comments = sum(is_comment(line.text) for line in below_header)
    for count, what, limit in [(len(below_header) - comments, "rows", MAX_ROWS), (comments, "comments", MAX_COMMENTS)]:
        if count > limit:
            raise InputError(f"the file has {count:,} {what}, and the limit is {limit:,}")


def _from_text(content: bytes, parse: Parse[Result]) -> Result:
    failures = []
    for lines in decodings(content):
        try:
            return parse(plain_lines(lines))
        except InputError as failure:
            failures.append(failure)
    # The likeliest encoding's complaint, unless another could read more of the header.
    raise min(failures, key=lambda failure: (isinstance(failure, NoTable), len(getattr(failure, "names", ()))))


def _from_workbook(content: bytes, parse: Parse[Result]) -> Result:
    """The one sheet that holds a table."""
    sheets, found, failures = workbook.sheets(content, MAX_BYTES), {}, []
    for name, lines in sheets.items():
        try:
            with located(f"sheet {name!r}"):
                found[name] = parse(plain_lines(lines))
        except NoTable as failure:
            failures.append(failure)
    if len(found) > 1:
        raise InputError(f"the sheets {' and '.join(map(repr, found))} each hold a table. Save one by itself")
    if not found:
        raise failures[0] if failures else NoTable("the workbook is empty")
    ((name, result),) = found.items()
    if len(sheets) > 1:
        result.notes.append(f"Only the sheet {name!r} holds a table.")
    return result


def read(content: bytes, parse: Parse[Result]) -> Result:
    if len(content) > MAX_BYTES:
        raise InputError("the file is larger than the limit of 2 MB")
    return (_from_workbook if content.startswith(workbook.MARK) else _from_text)(content, parse)
