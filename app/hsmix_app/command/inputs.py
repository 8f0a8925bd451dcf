"""From the options to mixtures and files."""

import itertools
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.checks import InputError
from hsmix_core.sizes import named_distribution

from ..files.errors import MissingValues, OpenChoice, Question, Unreadable, located
from ..files.opening import COMMAND_BYTES
from ..files.points import GIVEN
from ..files.sizes import Sizes, read_sizes
from ..files.sizes.options import MEANINGS, OPTIONS
from .output import tell

_WAYS = (("alpha", "x1"), ("diameters", "fractions"), ("distribution", "width"), ("sizes",))
_POINT_AT_SIZES = "point at the cells, as in --size-cells A2:A --amount-cells B2:B"
POINT_AT_COLUMNS = "name the columns, as in --columns eta=1 Z=2"


def _content(path: Path) -> bytes:
    """Up to one byte more than the limit, which the reader then refuses."""
    try:
        if str(path) == "-":
            return sys.stdin.buffer.read(COMMAND_BYTES + 1)
        with path.open("rb") as file:
            return file.read(COMMAND_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror) from None


def _option_for(question: Question) -> str:
    if question.name in MEANINGS:
        return f"--{question.name} {' or '.join(question.options)}"
    other = " (or --sample)" if question.name == "amount-column" else ""
    return f"--{question.name}{other} and a name or a number"


def _options_for(missing: Sequence[str]) -> str:
    """Those that supply what a table of points lacks."""
    constants = [f"--{name} …" for name in missing if name in GIVEN]
    if columns := [f"{name}=…" for name in missing if name not in GIVEN]:
        return f"Give {' '.join([*constants, '--columns', *columns])}, with each column's name or number"
    return f"Give {' '.join(constants)}, or add a comment like “# {missing[0]} = …”, or name its column with --columns"


@contextmanager
def opened(path: Path, pointing: str) -> Iterator[bytes]:
    """A file's content, or standard input's for `-`. A refusal names the file, and the options that would mend it."""
    with located("standard input" if str(path) == "-" else str(path)):
        content = _content(path)
        try:
            yield content
        except Unreadable:
            raise
        except MissingValues as error:
            raise InputError(f"{error}. {_options_for(error.names)}") from None
        except OpenChoice as error:
            raise InputError(f"{error}. Give {'; '.join(map(_option_for, error.questions))}. Or {pointing}") from None
        except InputError as error:
            raise InputError(f"{error}. You can {pointing}") from None


def _reading(options: Namespace) -> dict[str, str]:
    """The options that say how to read a table of sizes."""
    return {name: value for name in OPTIONS if (value := getattr(options, name.replace("-", "_"), None))}


def sizes_in_file(options: Namespace) -> Sizes:
    """It is read once, and the reading is told."""
    if not hasattr(options, "sizes_read"):
        with opened(options.sizes, _POINT_AT_SIZES) as content:
            options.sizes_read = read_sizes(content, _reading(options), COMMAND_BYTES)
        tell([" ".join(options.sizes_read.notes), options.sizes_read.summary(checks.dimension(options.d))])
    return options.sizes_read


def way_given(options: Namespace) -> str:
    """The first option of the one way in which the mixture is given."""
    ways = [way for way in _WAYS if hasattr(options, way[0])]
    given = tuple(name for way in ways for name in way if getattr(options, name) is not None)
    if given not in ways:
        raise InputError(
            "give the mixture as " + ", or as ".join(" and ".join(f"--{name}" for name in way) for way in ways)
        )
    if given != ("sizes",) and (stray := list(_reading(options))):
        raise InputError(f"--{stray[0]} says how to read a file, and needs --sizes")
    return given[0]


def _listed(value: Any) -> list[float]:
    return value if isinstance(value, list) else [value]


def mixtures(options: Namespace) -> list[hs.Mixture]:
    way, d = way_given(options), options.d
    if way == "alpha":
        return [hs.Mixture.binary(*pair, d) for pair in itertools.product(_listed(options.alpha), _listed(options.x1))]
    if way == "diameters":
        return [hs.Mixture(options.diameters, options.fractions, d)]
    if way == "distribution":
        return [hs.Mixture.from_distribution(named_distribution(options.distribution, options.width), d)]
    found = sizes_in_file(options)
    return [hs.Mixture.from_amounts(found.diameters, found.amounts, d, found.by)]


def described(mix: hs.Mixture, fractions: Sequence[float]) -> dict[str, float]:
    """The columns that describe a mixture, where two numbers can."""
    return {"alpha": mix.diameters[-1] / mix.diameters[0], "x1": fractions[0]} if len(fractions) <= 2 else {}


def scale_of(mix: hs.Mixture) -> dict[str, float]:
    """α and x1 leave the unit of length open, and B_n and βp depend on it."""
    return {"sigma1": mix.diameters[0]} if mix.diameters[0] != 1 and len(mix.diameters) <= 2 else {}
