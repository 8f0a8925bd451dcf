"""From the options to mixtures and files."""

import itertools
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.sizes import METRES, named_distribution

from ..files.dialogue import Dialogue
from ..files.errors import located
from ..files.opening import COMMAND_BYTES, Outcome
from ..files.sizes import Sizes, attempt_sizes
from ..files.sizes.options import OPTIONS
from . import advice
from .output import tell

# Each way of giving a mixture, as the options that it needs.
_WAYS = (("alpha", "x1"), ("diameters", "fractions"), ("distribution", "width"), ("sizes",))

Result = TypeVar("Result")


def _content(path: Path) -> bytes:
    """The file's bytes, up to one more than the limit, so that the reader can tell that it is too long."""
    try:
        if str(path) == "-":
            return sys.stdin.buffer.read(COMMAND_BYTES + 1)
        with path.open("rb") as file:
            return file.read(COMMAND_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror) from None


def read_file(
    path: Path, attempt: Callable[[bytes], Outcome[Result]], refusal: Callable[[InputError, Dialogue], str]
) -> tuple[Result, list[str]]:
    """What is in a file, or in standard input for `-`, and a warning for each doubt. A refusal names the file."""
    with located("standard input" if str(path) == "-" else str(path)):
        outcome = attempt(_content(path))
        if isinstance(outcome.result, InputError):
            raise InputError(refusal(outcome.result, outcome.dialogue))
    return outcome.result, [advice.warning_of(doubt, outcome.dialogue) for doubt in outcome.dialogue.doubts]


def _reading_options(options: Namespace) -> dict[str, str]:
    """Those of the given options that say how to read a table of sizes."""
    values = {name: getattr(options, name.replace("-", "_"), None) for name in OPTIONS}
    return {name: value for name, value in values.items() if value}


def sizes_in_file(options: Namespace) -> Sizes:
    """The table of --sizes.

    The first call reads it, tells the user how, and keeps it in `options`, since standard input can be read only once.
    """
    if not hasattr(options, "sizes_read"):
        attempt = partial(attempt_sizes, chosen=_reading_options(options), most_bytes=COMMAND_BYTES)
        sizes, warnings = read_file(options.sizes, attempt, advice.refusal_of_sizes)
        options.sizes_read = sizes
        d = checks.dimension(options.d)
        tell([" ".join(sizes.notes), sizes.summary(d), *warnings])
    return options.sizes_read


def metres_of_unit(options: Namespace) -> float:
    """The length in metres of the diameters' unit, by --unit or by the table of --sizes, or 0 if neither says."""
    if way_given(options) == "sizes":
        return sizes_in_file(options).metres
    return METRES.get(options.unit, 0.0)


def _as_options(way: tuple[str, ...]) -> str:
    return " and ".join(f"--{name}" for name in way)


def way_given(options: Namespace) -> str:
    """How the mixture is given: "alpha", "diameters", "distribution" or "sizes". Exactly one way must be complete."""
    ways_of_command = [way for way in _WAYS if hasattr(options, way[0])]
    names = itertools.chain.from_iterable(ways_of_command)
    # The names keep the order of `_WAYS`, so --x1 0.5 --alpha 0.3 gives ("alpha", "x1").
    given = tuple(name for name in names if getattr(options, name) is not None)
    if given not in ways_of_command:
        alternatives = ", or as ".join(_as_options(way) for way in ways_of_command)
        raise InputError(f"give the mixture as {alternatives}")
    reading_options = [name for name in _reading_options(options) if name != "unit"]  # any sizes may have a unit
    if reading_options and given != ("sizes",):
        raise InputError(f"--{reading_options[0]} says how to read a file, and needs --sizes")
    return given[0]


def _as_list(value: float | list[float]) -> list[float]:
    return value if isinstance(value, list) else [value]


def mixtures(options: Namespace) -> list[hs.Mixture]:
    """The mixtures that the options give. There are several only if --alpha or --x1 has several values."""
    way = way_given(options)
    d = options.d
    if way == "alpha":
        pairs = itertools.product(_as_list(options.alpha), _as_list(options.x1))
        return [hs.Mixture.binary(alpha, x1, d) for alpha, x1 in pairs]
    if way == "diameters":
        return [hs.Mixture(options.diameters, options.fractions, d)]
    if way == "distribution":
        distribution = named_distribution(options.distribution, options.width)
        return [hs.Mixture.from_distribution(distribution, d)]
    sizes = sizes_in_file(options)
    return [hs.Mixture.from_amounts(sizes.diameters, sizes.amounts, d, sizes.by)]
