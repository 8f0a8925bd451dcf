"""Users' files. One that cannot be read gets an ordinary answer, since the request itself was sound."""

from typing import Any

import numpy as np

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError
from hsmix_core.sizes import thinned

from ..drawing.file_table import by_plot, file_deviations
from ..drawing.markup import MAX_ROWS, table_html
from ..drawing.reading import column_menus, sheet_cells, sheet_key, size_menus
from ..files.dialogue import Dialogue
from ..files.errors import MissingValues, OpenChoice, Unreadable
from ..files.points import GIVEN, Request, attempt_points
from ..files.points.pointing import parse_columns
from ..files.sizes import Sizes, attempt_sizes
from ..files.sizes.options import OPTIONS, POINTING
from ..state import State, as_query, parse
from .exports import table_file

MOST_SIZES = 1200
_SETTINGS = ("pure", "table", "models")


def _name(arguments: dict[str, str]) -> str:
    return "".join(filter(str.isprintable, arguments.get("name", "")[:120])) or "Your file"


def _refusal(name: str, error: InputError, command: str, pointing: str) -> str:
    """It says what the user can do next."""
    if isinstance(error, OpenChoice):
        return f"{name}: {error}. Choose below, or {pointing}."
    if "limit of 2 MB" in str(error):
        return f"{name} was not read: {error}. The command “{command}” takes 50 MB."
    return f"{name} was not read: {error}." + ("" if isinstance(error, Unreadable) else f" You can {pointing}.")


def _cells(dialogue: Dialogue, arguments: dict[str, str]) -> dict[str, Any]:
    """The sheet to point at. Its rows are left out if the page says that it has them."""
    if dialogue.sheet is None:
        return {"sheet": None}
    key = sheet_key(dialogue.sheet)
    return {"sheet": {"key": key, "rows": None if arguments.get("have") == key else sheet_cells(dialogue.sheet)}}


def _state(arguments: dict[str, str]) -> State:
    state, notices = parse({key: arguments[key] for key in (*_SETTINGS, *GIVEN) if key in arguments})
    if notices:
        raise InputError(notices[0].fault)
    return state


def compare(content: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """`arguments` hold the file's name, the format wanted, the settings, and what the user has said of the file."""
    name, state = _name(arguments), _state(arguments)
    format = checks.choice("format", arguments.get("format", "html"), ("html", "table", "csv", "tex"))
    request = Request(
        {key: float(getattr(state, key)) for key in GIVEN if key in arguments},
        arguments.get("sheet", ""),
        arguments.get("separator", ""),
        parse_columns(arguments.get("columns", "").split()),
    )
    outcome = attempt_points(content, request)
    points = outcome.result
    pointing = (
        {"menus": column_menus(outcome.dialogue), **_cells(outcome.dialogue, arguments)} if format == "html" else {}
    )
    if isinstance(points, InputError):
        can_be_given = isinstance(points, MissingValues) and set(points.names) <= set(GIVEN)
        return pointing | {
            "refused": _refusal(name, points, "hsmix compare", "say below what each column holds"),
            "missing": points.names if isinstance(points, MissingValues) and can_be_given else [],
        }

    if format in ("csv", "tex"):
        settings = as_query(**{key: getattr(state, key) for key in _SETTINGS})
        return {"text": table_file(file_deviations(name, points.data, state), format, settings)}
    deviations = file_deviations(name, points.data, state, MAX_ROWS + 1)
    notes = [f"Rows read: {len(points.data):,}.", *points.notes, deviations.note, "Click a row to plot it."]
    deviations.note = " ".join(notes)
    reply = {"shape": points.shape, "html": table_html(deviations, f"file-{points.shape}")}
    return reply if format == "table" else reply | pointing | {"groups": by_plot(points.data)}


def _for_the_page(found: Sizes, d: int) -> dict[str, Any]:
    """The table travels with every request, so a long list goes as fewer sizes with the same moments."""
    if len(found.diameters) <= MOST_SIZES:
        return {"diameters": found.diameters, "amounts": found.amounts, "by": found.by}
    mix = Mixture.from_amounts(found.diameters, found.amounts, d, found.by)
    diameters, amounts = thinned(np.array(mix.diameters), np.array(mix.fractions), MOST_SIZES // 2)
    return {"diameters": diameters.tolist(), "amounts": amounts.tolist(), "by": "number"}


def sizes(content: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """`arguments` hold the file's name, d, and the user's answers."""
    name = _name(arguments)
    d = parse({"d": arguments.get("d", "3")})[0].d
    outcome = attempt_sizes(content, {key: arguments[key] for key in OPTIONS if key in arguments})
    dialogue, found = outcome.dialogue, outcome.result
    ranges = {
        key: dialogue.answers[key].value if key in dialogue.answers else arguments.get(key, "") for key in POINTING
    }
    reply = {"menus": size_menus(dialogue), "ranges": ranges, **_cells(dialogue, arguments)}
    if isinstance(found, InputError):
        return reply | {"refused": _refusal(name, found, "hsmix eos --sizes", "point at the cells")}
    summary = found.summary(d)
    table = {"name": name, "reading": summary, "metres": found.metres, **_for_the_page(found, d)}
    return reply | {"table": table, "summary": summary, "notes": " ".join(found.notes)}
