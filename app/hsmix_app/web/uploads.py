"""Users' files. One that cannot be read gets an ordinary answer, since the request itself was sound."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError
from hsmix_core.sizes import thinned

from ..drawing.file_table import by_plot, file_deviations
from ..drawing.markup import MAX_ROWS, table_html
from ..drawing.reading import column_menus, doubts_html, sheet_cells, sheet_key, size_menus
from ..files.dialogue import Dialogue
from ..files.errors import MissingValues, NoTable, OpenChoice, TooLarge, UnclearColumns, Unconvertible, Unreadable
from ..files.opening import COMMAND_BYTES
from ..files.points import GIVEN, Points, Request, attempt_points
from ..files.points.pointing import parse_columns
from ..files.sizes import Sizes, attempt_marked
from ..files.sizes.options import NO_AMOUNTS, OPTIONS, POINTING
from ..machine import MEGABYTE
from ..settings import MODEL_SETTINGS, Settings, as_query, parse
from .exports import table_file

_MOST_SIZES_IN_PAGE = 1200  # with their amounts, these add up to about 50 kB to each request
_MAX_NAME_CHARACTERS = 120
_MAX_DOUBT_CHARACTERS = 1000  # of those that go with the table


def _file_name(arguments: dict[str, str]) -> str:
    """The name by which replies call the file: its own, cut short and without unprintable characters."""
    name = arguments.get("name", "")[:_MAX_NAME_CHARACTERS]
    printable = "".join(character for character in name if character.isprintable())
    return printable or "Your file"


def _refusal(name: str, error: InputError, command: str, advice: str) -> str:
    """The sentences that say why a file was not read, and what the user can do next, if there is any `advice`."""
    if isinstance(error, OpenChoice):
        return f"{name}: {error}. Choose below, or {advice}." if advice else f"{name}: {error}. Choose below."
    cause = f"{name} was not read: {error}."
    if isinstance(error, TooLarge):
        return f"{cause} The command “{command}” takes {COMMAND_BYTES // MEGABYTE} MB."
    if isinstance(error, Unreadable | Unconvertible) or not advice:
        return cause
    return f"{cause} You can {advice}."


def _sheet(dialogue: Dialogue, arguments: dict[str, str]) -> dict[str, Any] | None:
    """The sheet to point at, if there is one. Its rows are left out if the page says that it has them."""
    if dialogue.sheet is None:
        return None
    key = sheet_key(dialogue.sheet)
    page_has_rows = arguments.get("have") == key
    rows = None if page_has_rows else sheet_cells(dialogue.sheet)
    return {"key": key, "rows": rows}


def _settings(arguments: dict[str, str]) -> Settings:
    settings, notices = parse({key: arguments[key] for key in (*MODEL_SETTINGS, *GIVEN) if key in arguments})
    if notices:
        raise InputError(notices[0].fault)
    return settings


def _constants_to_ask_for(error: InputError) -> Sequence[str]:
    """The names of what a table lacks, if the user can give each as one value for all rows."""
    if isinstance(error, MissingValues) and all(name in GIVEN for name in error.names):
        return error.names
    return []


def _deviations_html(name: str, points: Points, settings: Settings) -> str:
    most_rows = MAX_ROWS + 1  # one more than is shown, by which `table_html` knows to say that there are more
    deviations = file_deviations(name, points.data, settings, most_rows)
    notes = [f"Rows read: {len(points.data):,}.", *points.notes, deviations.note, "Click a row to plot it."]
    deviations.note = " ".join(notes)
    return table_html(deviations, f"file-{points.shape}")


def compare(content: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """The reply to a file of points: the models' deviations from them, or why the file was refused.

    `arguments` hold the file's name, the format wanted, the settings, and what the user has said of the file.
    The formats "csv" and "tex" give a download, and "table" gives the page's table alone. "html" adds to that
    the points to plot, and the menus and the sheet by which the user can say what each column holds.
    """
    name = _file_name(arguments)
    settings = _settings(arguments)
    format = checks.choice("format", arguments.get("format", "html"), ("html", "table", "csv", "tex"))
    request = Request(
        given={key: float(getattr(settings, key)) for key in GIVEN if key in arguments},
        sheet=arguments.get("sheet", ""),
        separator=arguments.get("separator", ""),
        columns=parse_columns(arguments.get("columns", "").split()),
    )
    outcome = attempt_points(content, request)
    column_chooser: dict[str, Any] = {}
    if format == "html":
        column_chooser = {"menus": column_menus(outcome.dialogue), "sheet": _sheet(outcome.dialogue, arguments)}
    if isinstance(outcome.result, InputError):
        error = outcome.result
        is_about_columns = isinstance(error, MissingValues | NoTable | UnclearColumns)
        refusal = _refusal(name, error, "hsmix compare", "say below what each column holds" if is_about_columns else "")
        return column_chooser | {"refused": refusal, "missing": _constants_to_ask_for(error)}

    points = outcome.result
    if format in ("csv", "tex"):
        query = as_query(**{key: getattr(settings, key) for key in MODEL_SETTINGS})
        deviations = file_deviations(name, points.data, settings)
        return {"text": table_file(deviations, format, query)}
    reply = {"shape": points.shape, "html": doubts_html(outcome.dialogue) + _deviations_html(name, points, settings)}
    if format == "table":
        return reply
    return reply | column_chooser | {"groups": by_plot(points.data)}


def _size_columns(table: Sizes, d: int) -> dict[str, Any]:
    """The diameters and amounts for the page to keep.

    They travel with every request, so a long list goes as fewer sizes with the same moments.
    """
    if len(table.diameters) <= _MOST_SIZES_IN_PAGE:
        return {"diameters": table.diameters, "amounts": table.amounts, "by": table.by}
    mix = Mixture.from_amounts(table.diameters, table.amounts, d, table.by)
    bins = _MOST_SIZES_IN_PAGE // 2  # each keeps up to two sizes
    diameters, amounts = thinned(np.array(mix.diameters), np.array(mix.fractions), bins)
    return {"diameters": diameters.tolist(), "amounts": amounts.tolist(), "by": "number"}


def _cell_range(option: str, dialogue: Dialogue) -> str:
    """The cells that the reading used for an option such as `size-cells`, or else those that it was asked to use."""
    if option in dialogue.answers:
        return dialogue.answers[option].value
    asked = dialogue.chosen.get(option, "")
    return "" if asked == NO_AMOUNTS else asked


def sizes(content: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """The reply to a file of sizes: its table or why it was refused, and the menus by which to read it otherwise.

    `arguments` hold the file's name, d, and the user's answers.
    """
    name = _file_name(arguments)
    settings = _settings({"d": arguments.get("d", "3")})
    answers = {option: arguments[option] for option in OPTIONS if option in arguments}
    outcome = attempt_marked(content, answers)
    dialogue = outcome.dialogue
    reply = {
        "menus": size_menus(dialogue),
        "ranges": {option: _cell_range(option, dialogue) for option in POINTING},
        "sheet": _sheet(dialogue, arguments),
    }
    if isinstance(outcome.result, InputError):
        return reply | {"refused": _refusal(name, outcome.result, "hsmix eos --sizes", "point at the cells")}

    table = outcome.result
    summary = table.summary(settings.d)
    doubt = " ".join(doubt.text for doubt in table.doubts)[:_MAX_DOUBT_CHARACTERS]
    reading = f"{summary} The reading is in doubt." if doubt else summary  # which downloads state
    page_table = {"name": name, "reading": reading, "metres": table.metres, "doubt": doubt}
    return reply | {
        "table": page_table | _size_columns(table, settings.d),
        "summary": summary,
        "doubts": doubts_html(dialogue),
        "notes": " ".join(table.notes),
    }
