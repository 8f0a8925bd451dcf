"""The `hsmix` command: its options, and how it ends."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from hsmix_core import Equation, __version__
from hsmix_core.atlas import KINDS
from hsmix_core.checks import InputError
from hsmix_core.models import MODELS
from hsmix_core.monte_carlo import MAX_WORKERS
from hsmix_core.properties import BY_NAME
from hsmix_core.sizes import DISTRIBUTION_NAMES

from .. import machine
from ..files.cells import separators
from ..files.sizes.options import MEANINGS, OPTIONS
from ..units import SYMBOLS, unit_named
from . import monte_carlo, output
from .compare import compare
from .eos import eos
from .score import score
from .serve import serve
from .virial import virial

Options = dict[str, dict[str, Any]]  # the keywords of `add_argument`, by the option's name
Command = Callable[[argparse.Namespace], None]  # its name is the command's name, and its docstring is the help text

# The memory that a build of the atlas is allowed, when its default number of threads is chosen.
_ATLAS_SHARED_MEGABYTES = 250
_ATLAS_THREAD_MEGABYTES = 150


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # or a new option could break an old command line

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"hsmix: error: {' '.join(message.split())}\n")


def count(text: str) -> int:
    """A whole number, also as 1e8. argparse prints this function's name in its error: "invalid count value"."""
    value = float(text)
    if not value.is_integer():
        raise ValueError(text)
    return int(value)


def _equation(formula: str) -> Equation:
    try:
        return Equation(formula)
    except InputError as error:  # argparse would put its own words in the place of a ValueError's
        raise argparse.ArgumentTypeError(str(error)) from None


_OPTIONS: Options = {
    "d": {"type": int, "default": 3, "help": "dimensions (default 3)"},
    "n": {"type": int, "help": "virial order: every mixed family of it, or B_n if a mixture is given"},
    "n1": {"type": int, "help": "spheres of diameter 1"},
    "n2": {"type": int, "help": "spheres of diameter alpha"},
    "alpha": {"type": float, "help": "size ratio"},
    "x1": {"type": float, "help": "mole fraction of the spheres of diameter 1"},
    "diameters": {"type": float, "nargs": "+", "help": "with --fractions, in place of --alpha and --x1"},
    "fractions": {"type": float, "nargs": "+", "help": "mole fractions, which sum to 1"},
    "distribution": {"type": str.lower, "choices": DISTRIBUTION_NAMES, "help": "of diameters by number, with mean 1"},
    "width": {"type": float, "help": "the distribution's standard deviation"},
    "sizes": {
        "type": Path,
        "metavar": "FILE",
        "help": "a list of particles or a table of sizes, or - for standard input",
    },
    "size": {"choices": MEANINGS["size"], "help": "what the table's sizes are, if it does not say"},
    "by": {"choices": MEANINGS["by"], "help": "what the table's amounts count, if it does not say"},
    "sample": {"help": "its name or its number, if the table has several"},
    "sheet": {"help": "its name or its number, if the workbook has several tables"},
    "size-column": {"help": "its name or its number, if the table does not say"},
    "amount-column": {"help": "the same, or none if each row is one particle"},
    "bins": {"choices": MEANINGS["bins"], "help": "whether the sizes are the bins' middles or edges"},
    "amounts": {"choices": MEANINGS["amounts"], "help": "what the amounts are, if the table does not say"},
    "size-cells": {"metavar": "RANGE", "help": "one row or column, as C2:G2, A2:A or A:A"},
    "amount-cells": {"metavar": "RANGE", "help": "the same; without it each size is one particle"},
    "separator": {"type": str.lower, "choices": tuple(separators.BY_NAME), "help": "between a text file's cells"},
    "unit": {"type": unit_named, "choices": tuple(SYMBOLS), "help": "of length, for sizes that are given in any way"},
    "columns": {
        "nargs": "+",
        "action": "extend",
        "metavar": "QUANTITY=COLUMN",
        "help": "by name or by number from 1, as in eta=2 Z=3",
    },
    "temperature": {"type": float, "help": "in kelvin: with sizes that have a unit, adds the osmotic pressure in Pa"},
    "eta": {"type": float, "help": "packing fraction"},
    "pressure": {"type": float, "help": "p/kT in the units of the diameters, in place of --eta"},
    "contacts": {"action": "store_true", "help": "add the contact values g_ij"},
    "model": {"nargs": "+", "help": f"any of {', '.join(BY_NAME)} (default: all that apply)"},
    "equation": {"type": _equation, "metavar": "FORMULA", "help": "add your own Z, as in '1 + (Zs - 1)*P2/b2'"},
    "table": {"default": "modern", "help": "the pure fluid's b_n: modern (default) or 2001"},
    "pure": {"default": "pade", "help": "the pure fluid's equation: pade (default), CS, pade2001 or kolafa"},
    "seconds": {"type": float, "help": "stop after this long (5 if no limit is given)"},
    "samples": {"type": count, "help": "stop after this many samples"},
    "events": {"type": count, "help": "stop after this many events"},
    "rel-error": {"type": float, "help": "stop at this relative standard error"},
    "seed": {"type": int, "default": 1, "help": "default 1"},
    "workers": {"type": int, "default": 1, "help": "threads (default 1)"},
    "particles": {"type": count, "default": 1024, "help": "default 1024"},
    "format": {"choices": tuple(output.WRITERS), "default": "table", "help": "csv and json keep every digit"},
}


def _options(*names: str, **overrides: Any) -> Options:
    """These entries of `_OPTIONS`, each with the `overrides` in place of its own keywords."""
    return {name: _OPTIONS[name] | overrides for name in names}


def _commands() -> dict[Command, Options]:
    """Each command with its options, in the order of the help."""
    components = ("diameters", "fractions")
    many_sizes = ("distribution", "width", "sizes", *OPTIONS)
    threads = machine.workers(shared=_ATLAS_SHARED_MEGABYTES, each=_ATLAS_THREAD_MEGABYTES, most=MAX_WORKERS)
    return {
        serve: {
            "host": {"default": "127.0.0.1", "help": "default 127.0.0.1"},
            "port": {"type": int, "help": "default 8050, or a free one if that is taken"},
            "no-browser": {"action": "store_true", "help": "do not open the page"},
        },
        virial: {
            **_options("d", "n", "n1", "n2"),
            **_options("alpha", nargs="+"),
            **_options("x1", *components, "model", "equation", "table", "format"),
        },
        eos: {
            **_options("d"),
            **_options("alpha", "x1", "eta", "pressure", nargs="+"),
            **_options(*components, *many_sizes, "temperature", "contacts", "model", "equation", "pure", "format"),
        },
        score: {
            **_options("d"),
            **_options("model", help=f"any of {', '.join(MODELS)} (default: all that apply)"),
            **_options("equation", "pure", "table", "format"),
        },
        monte_carlo.sample: {
            **_options("d"),
            **_options("n1", "n2", "alpha", required=True),
            **_options("seconds", "samples", "rel-error", "seed", "workers", "format"),
        },
        monte_carlo.simulate: {
            **_options("d", "alpha", "x1", *components, *many_sizes),
            **_options("eta", required=True),
            **_options("particles", "seconds", "events", "rel-error", "seed", "contacts", "format"),
        },
        compare: {
            **_options("d", "alpha", "x1", default=None, help="for every row, if the file does not say"),
            **_options("sheet", "separator", "columns", "equation", "table", "pure", "format"),
        },
        monte_carlo.atlas: {
            "output": {
                "type": Path,
                "default": Path("hsmix-atlas"),
                "help": "folder for the checkpoint and the tables (default hsmix-atlas)",
            },
            "kind": {"choices": tuple(KINDS), "help": "default: all"},
            **_options(
                "d", "n", "alpha", "x1", "eta", nargs="+", default=None, help="only the points with these values"
            ),
            **_options("rel-error"),
            **_options(
                "workers", default=threads, help="local threads (default: as many as the cores and the memory allow)"
            ),
            "scheduler": {"metavar": "ADDRESS", "help": "use this Dask cluster instead"},
        },
        monte_carlo.refit: {},
    }


def _parser() -> _Parser:
    parser = _Parser(
        prog="hsmix", description="Mixtures of hard discs, spheres and hyperspheres. With no command, serves the page."
    )
    parser.add_argument("--version", action="version", version=f"hsmix {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for run, options in _commands().items():
        command = subparsers.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        command.set_defaults(run=run)
        for name, settings in options.items():
            command.add_argument(f"--{name}", **settings)
        if run is compare:
            about = "a table of B* or Z, or - for standard input"
            command.add_argument("file", nargs="?", type=Path, metavar="FILE", help=about)
    return parser


def _run(words: list[str]) -> int:
    parser = _parser()
    arguments = parser.parse_args(words)
    try:
        arguments.run(arguments)
    except BrokenPipeError:  # an OSError, but not one to report: `main` ends quietly on it
        raise
    except (InputError, OSError) as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        return monte_carlo.INTERRUPTED
    return 0


def _with_default_command(words: list[str]) -> list[str]:
    """The command line, with `serve` in front if it names no command, as in `hsmix` or `hsmix --port 80`."""
    if not words:
        return ["serve"]
    starts_with_option = words[0].startswith("-")
    if starts_with_option and words[0] not in ("-h", "--help", "--version"):
        return ["serve", *words]
    return words


def main(argv: Sequence[str] | None = None) -> int:
    words = _with_default_command(list(sys.argv[1:] if argv is None else argv))
    output.prepare_streams()
    try:
        try:
            return _run(words)
        finally:
            sys.stdout.flush()  # or a closed pipe would show only as Python ends
    except BrokenPipeError:  # as under `| head`
        # Python flushes standard output once more as it ends, which must not meet the closed pipe again.
        null_device = os.open(os.devnull, os.O_WRONLY)
        os.dup2(null_device, sys.stdout.fileno())
        return 0
