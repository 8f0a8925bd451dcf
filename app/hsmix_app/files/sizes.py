"""A user's table of sizes: what its numbers mean, which the table or the user must say."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from hsmix_core import Mixture, checks
from hsmix_core.checks import InputError

from . import reader
from .errors import OpenChoice, located
from .lines import Line
from .numbers import NumberReader
from .size_layout import UNIT, WORDS, Layout, Series, bare, layout_of, words

CHOICES = {"size": ("diameter", "radius"), "by": ("number", "volume")}
_QUESTIONS = {"size": "its sizes are diameters or radii", "by": "its amounts are by number or by volume"}
# In a title or a sample's name the bare word proves nothing.
_PHRASES = {
    **{name: rf"(?:{WORDS[name]})s? ?(?:[(\[/]|in\b|$)" for name in CHOICES["size"]},
    **{
        name: rf"(?:% ?|^)(?:{WORDS[name]})$|\bby (?:{WORDS[name]})|"
        rf"(?:{WORDS[name]}) ?(?:[(\[]? ?%|per ?cent|fraction|distribution|density)"
        for name in CHOICES["by"]
    },
}
_OTHER_AMOUNT = re.compile(
    r"cumul|\bunder|\bover\b|oversize|passing|\bbelow|finer|intensit|\barea|surface|\bpdf\b|\bd[nv] ?/|/ ?[nµμu]m"
)


class Sizes(NamedTuple):
    diameters: list[float]
    amounts: list[float]
    by: str
    notes: list[str]


def _stated(name: str, label: str, texts: Sequence[str] = ()) -> list[str]:
    """The answers to a choice that a column's name gives, or else these texts."""
    found = [option for option in CHOICES[name] if re.search(WORDS[option], words(label))]
    return found or [
        each for each in CHOICES[name] if any(re.search(_PHRASES[each], words(text).strip(",;\t ")) for text in texts)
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


def _sample(layout: Layout, chosen: Mapping[str, str]) -> tuple[Series, str]:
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
    return samples[0], samples[0].label[:60] if layout.is_by_rows else ""


def _numbers(series: Series, what: str, numbers: NumberReader) -> list[float]:
    values = []
    for line, cell in series.cells:
        with located(f"line {line}: the {what} {cell[:40]!r}"):
            value, error = numbers.read(bare(cell), line)
            if value < 0 or error is not None:
                raise InputError("must be a plain number, and not negative")
        values.append(value)
    return values


def _check_amounts(sizes: list[float], amounts: list[float], label: str, layout: Layout) -> None:
    total, ordered = math.fsum(amounts), [amount for _, amount in sorted(zip(sizes, amounts, strict=True))]
    titles = [text for text in layout.titles if re.search("cumul|intensit", words(text))]
    if other := _OTHER_AMOUNT.search(words(" ".join([label, *titles]))):
        raise InputError(f"the amounts are marked {other[0]!r}: give the number or the volume in each bin instead")
    is_whole = any(math.isclose(max(ordered), whole, rel_tol=2e-3) and total > 1.2 * whole for whole in (1, 100))
    if (
        is_whole
        and len(set(ordered)) > 2
        and ordered in (sorted(ordered), sorted(ordered)[::-1])
        and "count" not in words(label)
    ):
        raise InputError("the amounts look cumulative: give the amount in each bin instead, or call them counts")
    if (
        layout.is_by_rows
        and "count" not in words(label)
        and not any(math.isclose(total, whole, rel_tol=0.006) for whole in (1, 100))
    ):
        raise InputError(
            f"the per cents in the row sum to {total:.4g}: some bins are missing, or this is no sizer's table"
        )


def _parse(chosen: Mapping[str, str], lines: list[Line]) -> Sizes:
    layout, numbers = layout_of(lines), NumberReader()
    sample, name = _sample(layout, chosen)
    sizes, amounts = _numbers(layout.sizes, "size", numbers), _numbers(sample, "amount", numbers)
    numbers.check_marks()
    _check_amounts(sizes, amounts, sample.label, layout)
    units = {
        match[1]
        for text in (layout.sizes.label, *(cell for _, cell in layout.sizes.cells))
        for match in UNIT.finditer(words(text))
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
    if re.search(r"\b(mass|weight|wt)\b", words(sample.label)):
        notes.append("Mass counts as volume, as it does if all have one density.")
    return Sizes(diameters, amounts, by, notes)


def read_sizes(content: bytes, chosen: Mapping[str, str]) -> Sizes:
    """`chosen` holds the user's answers for "size", "by" and "sample", if any."""
    return reader.read(content, partial(_parse, chosen))
