"""The `hsmix` command: its options. commands.py does the work."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from hsmix_core import __version__
from hsmix_core.checks import InputError
from hsmix_core.models import MODELS

from . import commands


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # or a new option could break an old command line

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"hsmix: error: {' '.join(message.split())}\n")


def count(text: str) -> int:
    """A whole number, also as 1e8."""
    value = float(text)
    if not value.is_integer():
        raise ValueError(text)
    return int(value)


_OPTIONS: dict[str, dict[str, Any]] = {
    "d": {"type": int, "default": 3, "help": "dimensions (default 3)"},
    "n": {"type": int, "help": "virial order: every mixed family of it, or B_n if a mixture is given"},
    "n1": {"type": int, "help": "spheres of diameter 1"},
    "n2": {"type": int, "help": "spheres of diameter alpha"},
    "alpha": {"type": float, "help": "size ratio"},
    "x1": {"type": float, "help": "mole fraction of the spheres of diameter 1"},
    "diameters": {"type": float, "nargs": "+", "help": "with --fractions, in place of --alpha and --x1"},
    "fractions": {"type": float, "nargs": "+", "help": "mole fractions, which sum to 1"},
    "eta": {"type": float, "help": "packing fraction"},
    "model": {"nargs": "+", "help": f"any of {', '.join(MODELS)} (default: all that apply)"},
    "table": {"default": "modern", "help": "the pure fluid's b_n: modern (default) or 2001"},
    "pure": {"default": "pade", "help": "the pure fluid's equation: pade (default), CS or pade2001"},
    "seconds": {"type": float, "help": "stop after this long (5 if no limit is given)"},
    "samples": {"type": count, "help": "stop after this many samples"},
    "events": {"type": count, "help": "stop after this many events"},
    "rel-error": {"type": float, "help": "stop at this relative standard error"},
    "seed": {"type": int, "default": 1, "help": "default 1"},
    "workers": {"type": int, "default": 1, "help": "threads (default 1)"},
    "particles": {"type": count, "default": 1024, "help": "default 1024"},
    "format": {"choices": ("table", "csv", "json"), "default": "table", "help": "csv and json keep every digit"},
}


def _parser() -> _Parser:
    parser = _Parser(
        prog="hsmix", description="Mixtures of hard discs, spheres and hyperspheres. With no command, serves the page."
    )
    parser.add_argument("--version", action="version", version=f"hsmix {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(run: Callable[[argparse.Namespace], None], options: str = "") -> argparse.ArgumentParser:
        """In `options`, ! marks one that is required and + one that takes several values."""
        command = subparsers.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        command.set_defaults(run=run)
        for option in options.split():
            name, many = option.rstrip("!+"), {"nargs": "+"} if "+" in option else {}
            command.add_argument(f"--{name}", required="!" in option, **_OPTIONS[name] | many)
        return command

    serve = add(commands.serve)
    serve.add_argument("--host", default="127.0.0.1", help="default 127.0.0.1")
    serve.add_argument("--port", type=int, help="default 8050, or a free one if that is taken")
    serve.add_argument("--no-browser", action="store_true", help="do not open the page")
    add(commands.virial, "d n n1 n2 alpha+ x1 diameters fractions model table format")
    add(commands.eos, "d alpha x1 diameters fractions eta+! model pure format")
    add(commands.sample, "d n1! n2! alpha! seconds samples rel-error seed workers format")
    add(commands.simulate, "d alpha x1 diameters fractions eta! particles seconds events rel-error seed format")
    add(commands.compare, "table pure format").add_argument("file", type=Path, metavar="FILE")
    atlas = add(commands.atlas, "rel-error")
    atlas.add_argument(
        "--output",
        type=Path,
        default=Path("hsmix-atlas"),
        help="folder for the checkpoint and the tables (default hsmix-atlas)",
    )
    atlas.add_argument("--kind", choices=("virial", "pressure"), help="default: both")
    for name in ("d", "n", "alpha", "x1", "eta"):
        atlas.add_argument(
            f"--{name}", type=_OPTIONS[name]["type"], nargs="+", help="only the points with these values"
        )
    atlas.add_argument(
        "--workers", type=int, default=os.cpu_count() or 1, help="local threads (default: one for each core)"
    )
    atlas.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe may have no α
    parser = _parser()
    arguments = parser.parse_args(words)
    try:
        arguments.run(arguments)
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, OSError) as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        return 130
    return 0
