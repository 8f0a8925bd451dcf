"""Users' files. One that cannot be read gets an ordinary answer, since the request itself was sound."""

from typing import Any

from hsmix_core import checks
from hsmix_core.checks import InputError

from ..drawing.file_table import by_plot, file_deviations
from ..drawing.markup import MAX_ROWS, table_html
from ..files.errors import MissingConstants, OpenChoice
from ..files.points import GIVEN, read_points
from ..files.sizes import read_sizes
from ..state import as_query, parse
from .exports import table_file

_SETTINGS = ("pure", "table", "models")


def _name(arguments: dict[str, str]) -> str:
    return "".join(filter(str.isprintable, arguments.get("name", "")[:120])) or "Your file"


def compare(content: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """`arguments` hold the file's name, the format wanted, the settings, and the constants that the user agreed to."""
    name, format = (
        _name(arguments),
        checks.choice("format", arguments.get("format", "html"), ("html", "table", "csv", "tex")),
    )
    state, notices = parse({key: arguments[key] for key in (*_SETTINGS, *GIVEN) if key in arguments})
    if notices:
        raise InputError(notices[0].fault)
    try:
        points = read_points(content, {key: float(getattr(state, key)) for key in GIVEN if key in arguments})
    except InputError as error:
        return {
            "refused": f"{name} was not read: {error}.",
            "missing": error.names if isinstance(error, MissingConstants) else [],
        }
    if format in ("csv", "tex"):
        settings = as_query(**{key: getattr(state, key) for key in _SETTINGS})
        return {"text": table_file(file_deviations(name, points.data, state), format, settings)}
    deviations = file_deviations(name, points.data, state, MAX_ROWS + 1)
    deviations.note = " ".join(
        [f"Rows read: {len(points.data):,}.", *points.notes, deviations.note, "Click a row to plot it."]
    )
    reply = {"shape": points.shape, "html": table_html(deviations, f"file-{points.shape}")}
    return reply if format == "table" else reply | {"groups": by_plot(points.data)}


def sizes(content: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """`arguments` hold the file's name, and the user's answers to the choices that it leaves open."""
    name = _name(arguments)
    try:
        found = read_sizes(content, arguments)
    except OpenChoice as error:
        return {"refused": f"{name}: {error}. Choose:", "choice": error.name, "options": error.options}
    except InputError as error:
        return {"refused": f"{name} was not read: {error}."}
    table = {"name": name, "diameters": found.diameters, "amounts": found.amounts, "by": found.by}
    return {"table": table | {"reading": " ".join(found.notes)}}
