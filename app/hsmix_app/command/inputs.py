"""From the options to mixtures and files."""

import itertools
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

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

# Each way of giving a mixture, as the options that it needs.
_WAYS = (("alpha", "x1"), ("diameters", "fractions"), ("distribution", "width"), ("sizes",))
_POINT_AT_SIZES = "point at the cells, as in --size-cells A2:A --amount-cells B2:B"
POINT_AT_COLUMNS = "name the columns, as in --columns eta=1 Z=2"


def _content(path: Path) -> bytes:
    """The file's bytes, up to one more than the limit, so that the reader can tell that it is too long."""
    try:
        if str(path) == "-":
            return sys.stdin.buffer.read(COMMAND_BYTES + 1)
        with path.open("rb") as file:
            return file.read(COMMAND_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror) from None


def _option_for(question: Question) -> str:
    """The option that answers a question about a table of sizes, as in “--by number or volume”."""
    if question.name in MEANINGS:
        return f"--{question.name} {' or '.join(question.options)}"
    other = " (or --sample)" if question.name == "amount-column" else ""
    return f"--{question.name}{other} and a name or a number"


def _options_for(missing: Sequence[str]) -> str:
    """A sentence that names the options which supply what a table of points lacks."""
    constants = [f"--{name} …" for name in missing if name in GIVEN]
    columns = [f"{name}=…" for name in missing if name not in GIVEN]
    if columns:
        words = " ".join([*constants, "--columns", *columns])
        return f"Give {words}, with each column's name or number"
    words = " ".join(constants)
    return f"Give {words}, or add a comment like “# {missing[0]} = …”, or name its column with --columns"


@contextmanager
def opened(path: Path, advice: str) -> Iterator[bytes]:
    """A file's content, or standard input's for `-`. A refusal names the file, and the options that would mend it.

    `advice` completes the sentence "You can …", as POINT_AT_COLUMNS does.
    """
    with located("standard input" if str(path) == "-" else str(path)):
        content = _content(path)
        try:
            yield content
        except Unreadable:
            raise
        except MissingValues as error:
            raise InputError(f"{error}. {_options_for(error.names)}") from None
        except OpenChoice as error:
            answers = "; ".join(_option_for(question) for question in error.questions)
            raise InputError(f"{error}. Give {answers}. Or {advice}") from None
        except InputError as error:
            raise InputError(f"{error}. You can {advice}") from None


def _reading_options(options: Namespace) -> dict[str, str]:
    """Those of the given options that say how to read a table of sizes."""
    values = {name: getattr(options, name.replace("-", "_"), None) for name in OPTIONS}
    return {name: value for name, value in values.items() if value}


def sizes_in_file(options: Namespace) -> Sizes:
    """The table of --sizes.

    The first call reads it, tells the user how, and keeps it in `options`, since standard input can be read only once.
    """
    if not hasattr(options, "sizes_read"):
        with opened(options.sizes, _POINT_AT_SIZES) as content:
            sizes = read_sizes(content, _reading_options(options), COMMAND_BYTES)
        options.sizes_read = sizes
        d = checks.dimension(options.d)
        tell([" ".join(sizes.notes), sizes.summary(d)])
    return options.sizes_read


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
    reading_options = list(_reading_options(options))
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
