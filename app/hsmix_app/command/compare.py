"""`hsmix compare`. The docstring of `compare` is the command's help text."""

import sys
from argparse import Namespace
from pathlib import Path

from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.known import EQUATIONS, TABLES
from hsmix_core.models import MODELS

from ..drawing.file_table import file_deviations
from ..files.opening import COMMAND_BYTES
from ..files.points import GIVEN, Request, attempt_points
from ..files.points.pointing import parse_columns
from ..settings import Settings
from .advice import refusal_of_points
from .inputs import read_file
from .models import own_models
from .output import WRITERS, tell


def _file_and_columns(options: Namespace) -> tuple[Path, list[str]]:
    """The file and the words of --columns. If the file comes last, argparse takes it for one more of those words."""
    columns = options.columns or []
    if options.file is not None:
        return options.file, columns
    if len(columns) > 1 and (Path(columns[-1]).exists() or "=" not in columns[-1]):
        return Path(columns[-1]), columns[:-1]
    raise InputError("the following arguments are required: FILE")


def compare(options: Namespace) -> None:
    """Each approximation's deviation from the points in a file, and the reference's."""
    pure = checks.choice("pure", options.pure, EQUATIONS)
    table = checks.choice("table", options.table, TABLES)
    path, columns = _file_and_columns(options)
    constants = {name: float(getattr(options, name)) for name in GIVEN if getattr(options, name) is not None}
    request = Request(
        given=constants,
        sheet=options.sheet or "",
        separator=options.separator or "",
        columns=parse_columns(columns),
    )
    points, warnings = read_file(
        path, lambda content: attempt_points(content, request, COMMAND_BYTES), refusal_of_points
    )
    settings = Settings(pure=pure, table=table, models=tuple(MODELS))
    deviations = file_deviations("", points.data, settings, own_models=own_models(options))
    sys.stdout.write(WRITERS[options.format](deviations))
    tell([*points.notes, deviations.note, *warnings])
