"""A user's table of sizes: columns of size and amount, or a sizer's row of bins with a row for each sample."""

import contextlib
import itertools
import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError

from . import reader
from .errors import NoTable, OpenChoice, located
from .header import HEADER_WITHIN
from .lines import Line, is_comment, split, splittings, uncommented
from .numbers import NumberReader

CHOICES = {"size": ("diameter", "radius"), "by": ("number", "volume")}
_QUESTIONS = {"size": "its sizes are diameters or radii", "by": "its amounts are by number or by volume"}
_WORDS = {
    "diameter": r"\bdiam\w*|^d(?:p|h|_\w+)?\b(?!\.)|^σ|^sigma|\bd\.[nµμu]m\b",
    "radius": r"\bradi(?:us|i)\b|^r(?:h|_\w+)?\b(?!\.)|\br\.[nµμu]m\b",
    "number": r"\bnum(?:ber)?s?\b|\bcounts?\b|^n\b|\bmol(?:e|ar)?\b",
    "volume": r"\bvol(?:ume)?s?\b|\bmass\b|\bweight\b|\bwt\b",
}
# In a title or a sample's name the bare word proves nothing.
_PHRASES = {
    **{name: rf"(?:{_WORDS[name]})s? ?(?:[(\[/]|in\b|$)" for name in CHOICES["size"]},
    **{
        name: rf"(?:% ?|^)(?:{_WORDS[name]})$|\bby (?:{_WORDS[name]})|"
        rf"(?:{_WORDS[name]}) ?(?:[(\[]? ?%|per ?cent|fraction|distribution|density)"
        for name in CHOICES["by"]
    },
}
_SIZE = re.compile(rf"\bsizes?\b|{_WORDS['diameter']}|{_WORDS['radius']}")
_OTHER_AMOUNT = re.compile(
    r"cumul|\bunder|\bover\b|oversize|passing|\bbelow|finer|intensit|\barea|surface|\bpdf\b|\bd[nv] ?/|/ ?[nµμu]m"
)
_UNIT = re.compile(r"(?<![a-z])([nµμumc]m|å|microns?)\b")


class Sizes(NamedTuple):
    diameters: list[float]
    amounts: list[float]
    by: str
    notes: list[str]


class _Series(NamedTuple):
    """A row or a column of the table."""

    label: str
    cells: list[tuple[int, str]]  # with their lines


class _Layout(NamedTuple):
    sizes: _Series
    samples: list[_Series]
    titles: list[str]
    is_by_rows: bool


def _words(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:300]).casefold().replace("_", " ").split())


def _bare(cell: str) -> str:
    return _UNIT.sub("", cell.lower()).replace("%", "").strip() if cell[-1:] in "%mMsnåÅ" else cell


def _is_number(cell: str) -> bool:
    with contextlib.suppress(InputError):
        return NumberReader().read(_bare(cell), 0)[1] is None
    return False


def _cells(line: Line, separator: str) -> list[str]:
    with located(f"line {line.number}"):
        cells = split(line.text, separator)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _by_rows(lines: list[Line], separator: str, titles: list[str]) -> _Layout:
    """The first line has the bins, after any labels."""
    head = _cells(lines[0], separator)
    start = len(head) - len(list(itertools.takewhile(_is_number, reversed(head))))
    rows = []
    for line in lines:
        cells = _cells(line, separator)
        if len(cells) != len(head):
            raise InputError(
                f"line {line.number}: it has {len(cells) - start} amounts for the {len(head) - start} sizes on line "
                f"{lines[0].number}. If those are the edges of bins, give each bin's middle instead"
            )
        rows.append(_Series(" ".join(cells[:start]).strip(), [(line.number, cell) for cell in cells[start:]]))
    return _Layout(rows[0], rows[1:], titles, True)


def _by_columns(lines: list[Line], separator: str, head: list[str], titles: list[str]) -> _Layout:
    rows = [(line.number, _cells(line, separator)) for line in lines]
    size_columns = [index for index, cell in enumerate(head) if _SIZE.search(_words(cell))] if any(head) else [0]
    if len(size_columns) > 1:
        raise InputError(f"two columns stand for the size: {head[size_columns[0]]!r} and {head[size_columns[1]]!r}")
    for number, cells in rows:
        if len(cells) != len(head):
            raise InputError(f"line {number}: it has {len(cells)} cells, where {len(head)} are expected")
    columns = [_Series(label, [(number, cells[index]) for number, cells in rows]) for index, label in enumerate(head)]
    sizes = columns.pop(size_columns[0])
    numeric = [
        each for each in columns if (each.label or not any(head)) and any(_is_number(cell) for _, cell in each.cells)
    ]
    return _Layout(sizes, numeric, titles, False)


def _header_over(line: Line, width: int) -> list[str] | None:
    """Between spaces, a unit or a per cent sign belongs to the word before it."""
    for text in (uncommented(line.text), line.text):
        for separator, cells in splittings(re.sub(r"(?<=\w) +(?=[(\[%])", "", text[:2000])).items():
            named = separator.join(cells).rstrip(separator).split(separator) if len(cells) > width else cells
            if len(named) == width and any(_SIZE.search(_words(cell)) for cell in named):
                return named
    return None


def _layout(lines: list[Line]) -> _Layout:
    for place, line in enumerate(lines[:HEADER_WITHIN]):
        counts = {
            each: (sum(map(_is_number, cells[:2000])), len(cells)) for each, cells in splittings(line.text).items()
        }
        fitting = [
            each for each, (numbers, cells) in counts.items() if numbers >= max(2, cells / (2 if each == " " else 4))
        ]
        if is_comment(line.text) or not fitting:
            continue
        reader.check_length(lines[place:])
        separator, titles = fitting[0], [each.text for each in lines[:place]]
        rows, first = [each for each in lines[place:] if not is_comment(each.text)], _cells(line, separator)
        headers = (_header_over(each, len(first)) for each in lines[max(0, place - 3) : place][::-1])
        if head := next(filter(None, headers), None):
            return _by_columns(rows, separator, head, [])
        if (
            len(first) > 2
            and len(rows) > 1
            and all(map(_is_number, first[-2:]))
            and (len(first) > 3 or not _is_number(first[0]) or len(rows) == 2)
        ):
            return _by_rows(rows, separator, titles)
        if len(first) == 2 and not (titles and not is_comment(titles[-1])):
            return _by_columns(rows, separator, ["", ""], titles)
        if separator != " ":  # between spaces it may be a title with numbers
            raise NoTable(f"line {line.number}: no header above it names a column as the size, diameter or radius")
    raise NoTable("no table of sizes was found: give two columns, such as 'diameter, volume %'")


def _stated(name: str, label: str, texts: Sequence[str] = ()) -> list[str]:
    """The answers to a choice that a column's name gives, or else these texts."""
    found = [option for option in CHOICES[name] if re.search(_WORDS[option], _words(label))]
    return found or [
        each for each in CHOICES[name] if any(re.search(_PHRASES[each], _words(text).strip(",;\t ")) for text in texts)
    ]


def _settled(name: str, stated: list[str], chosen: Mapping[str, str]) -> tuple[str, str]:
    """The answer, and whose it is."""
    own = checks.choice(name, chosen[name], CHOICES[name]) if chosen.get(name) else None
    if len(stated) == 1 and own not in (None, stated[0]):
        raise InputError(f"{own} was chosen, but the table says {stated[0]}")
    if len(stated) == 1:
        return stated[0], "as the table says"
    if own is None:
        raise OpenChoice(f"the table does not say whether {_QUESTIONS[name]}", name, CHOICES[name])
    return own, "as chosen"


def _sample(layout: _Layout, chosen: Mapping[str, str]) -> tuple[_Series, str]:
    samples = layout.samples
    names = [each.label[:60] or str(index) for index, each in enumerate(samples, 1)]
    if len(set(names)) < len(names):
        names = [f"{index}: {name}" for index, name in enumerate(names, 1)]
    if not samples:
        raise InputError("the table has sizes, but no amounts")
    if wanted := chosen.get("sample"):
        numbered = {str(index): name for index, name in enumerate(names, 1)}
        name = checks.choice("sample", wanted if wanted in names else numbered.get(wanted, wanted), names)
        return samples[names.index(name)], name
    if len(samples) > 1:
        raise OpenChoice(
            f"the table has {len(samples)} sets of amounts: {', '.join(map(repr, names[:12]))}", "sample", names[:200]
        )
    return samples[0], ""


def _numbers(series: _Series, what: str, numbers: NumberReader) -> list[float]:
    values = []
    for line, cell in series.cells:
        with located(f"line {line}: the {what} {cell[:40]!r}"):
            value, error = numbers.read(_bare(cell), line)
            if value < 0 or error is not None:
                raise InputError("must be a plain number, and not negative")
        values.append(value)
    return values


def _check_amounts(sizes: list[float], amounts: list[float], label: str, layout: _Layout) -> None:
    total, ordered = math.fsum(amounts), [amount for _, amount in sorted(zip(sizes, amounts, strict=True))]
    titles = [text for text in layout.titles if re.search("cumul|intensit", _words(text))]
    if other := _OTHER_AMOUNT.search(_words(" ".join([label, *titles]))):
        raise InputError(f"the amounts are marked {other[0]!r}: give the number or the volume in each bin instead")
    is_whole = any(math.isclose(max(ordered), whole, rel_tol=2e-3) and total > 1.2 * whole for whole in (1, 100))
    if (
        is_whole
        and len(set(ordered)) > 2
        and ordered in (sorted(ordered), sorted(ordered)[::-1])
        and "count" not in _words(label)
    ):
        raise InputError("the amounts look cumulative: give the amount in each bin instead, or call them counts")
    if (
        layout.is_by_rows
        and "count" not in _words(label)
        and not any(math.isclose(total, whole, rel_tol=0.02) for whole in (1, 100))
    ):
        raise InputError(
            f"the per cents in the row sum to {total:.4g}: some bins are missing, or this is no sizer's table"
        )


def _parse(chosen: Mapping[str, str], lines: list[Line]) -> Sizes:
    layout, numbers = _layout(lines), NumberReader()
    sample, name = _sample(layout, chosen)
    sizes, amounts = _numbers(layout.sizes, "size", numbers), _numbers(sample, "amount", numbers)
    numbers.check_marks()
    _check_amounts(sizes, amounts, sample.label, layout)
    units = {
        match[1]
        for text in (layout.sizes.label, *(cell for _, cell in layout.sizes.cells))
        for match in _UNIT.finditer(_words(text))
    }
    if len(units) > 1:
        raise InputError(f"the sizes are in several units: {' and '.join(sorted(units))}")

    if layout.is_by_rows:
        texts = [layout.sizes.label, sample.label, *layout.titles]
        stated = {"size": _stated("size", layout.sizes.label, texts), "by": _stated("by", "", texts)}
    else:
        stated = {
            "size": _stated("size", layout.sizes.label, layout.titles),
            "by": _stated("by", sample.label, layout.titles),
        }
    (size, size_origin), (by, by_origin) = (_settled(each, stated[each], chosen) for each in CHOICES)
    filled = [
        (each * (2 if size == "radius" else 1), amount) for each, amount in zip(sizes, amounts, strict=True) if amount
    ]
    if not filled:
        raise InputError("every amount is zero")
    diameters, amounts = (list(each) for each in zip(*filled, strict=True))
    Mixture.from_amounts(diameters, amounts)

    notes, unit = [f"Sample {name!r}."] if name else [], "".join(f" in {unit}" for unit in units)
    notes.append(
        f"Sizes are {f'radii{unit}, which are doubled' if size == 'radius' else f'diameters{unit}'}, {size_origin}."
    )
    notes.append(f"Amounts are by {by}, {by_origin}.")
    if not layout.sizes.label and not layout.is_by_rows:
        notes.append("The first column is taken as the size.")
    if re.search(r"\b(mass|weight|wt)\b", _words(sample.label)):
        notes.append("Mass counts as volume, as it does if all have one density.")
    return Sizes(diameters, amounts, by, notes)


def read_sizes(content: bytes, chosen: Mapping[str, str]) -> Sizes:
    """`chosen` holds the user's answers for "size", "by" and "sample", if any."""
    return reader.read(content, partial(_parse, chosen))
