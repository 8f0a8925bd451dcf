"""A table of sizes, as a recogniser finds it in a sheet: labelled runs of cells, whichever way they lie."""

import contextlib
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hsmix_core.checks import Array, InputError

from ..cells.numbers import NumberReader, is_quantity
from ..cells.ranges import Run
from .vocabulary import Phrases

_LOOKED_AT = 500  # cells of a series, when its kind is judged
_LEADING_NUMBER = re.compile(r"[0-9.,]+(?:[eEdD][+-]?[0-9]+)?")  # the 10 of "10-20 nm"
_ROUNDING = 0.006  # by which rounded shares may miss their whole
_LONGEST_NAME = 60  # characters


def is_whole(total: float) -> bool:
    """Whether shares or per cents that add up to this are complete."""
    return any(abs(total / whole - 1) < _ROUNDING for whole in (1, 100))


@dataclass(eq=False)
class Series:
    label: str
    run: Run

    def says(self, phrases: Phrases) -> bool:
        return phrases.are_in(self.label)

    @cached_property
    def head(self) -> list[str]:
        """Its first filled cells."""
        return list(filter(None, itertools.islice(self.run.texts(), _LOOKED_AT)))

    @cached_property
    def is_numeric(self) -> bool:
        return any(map(is_quantity, self.head))

    @cached_property
    def glance(self) -> Array:
        """Its first numbers, or a range's start. They serve to judge what it is, and never go into a result."""
        numbers, reader = [], NumberReader()
        for cell in self.head:
            if match := _LEADING_NUMBER.match(cell):
                with contextlib.suppress(InputError):
                    numbers.append(reader.read(match[0], 0)[0])
        return np.array(numbers)

    @property
    def is_ordered(self) -> bool:
        steps = np.diff(self.glance)
        return bool((steps >= 0).all() or (steps <= 0).all())

    @property
    def has_repeats(self) -> bool:
        return len(set(self.glance)) < len(self.glance)

    @property
    def is_evenly_spaced(self) -> bool:
        """To 2%, in itself or in its logarithm."""
        if len(self.glance) < 4 or not self.glance.all():
            return False
        steps = np.diff([self.glance, np.log(self.glance)])
        return bool((steps.std(axis=1) < 0.02 * abs(steps.mean(axis=1))).any())

    @property
    def counts_rows(self) -> bool:
        """0, 1, 2, … or 1, 2, 3, …"""
        return len(self.glance) > 1 and self.glance[0] in (0, 1) and bool((np.diff(self.glance) == 1).all())

    @property
    def sums_to_a_whole(self) -> bool:
        return is_whole(self.glance.sum())


@dataclass
class Table:
    series: list[Series]
    titles: list[str] = field(default_factory=list)  # the text above it, the nearest last
    known: Mapping[str, str] = field(default_factory=dict)  # what its format says of the reading's options
    notes: list[str] = field(default_factory=list)
    fault: str = ""  # damage, which refuses the file only if this table is the one to be read

    @property
    def is_along_rows(self) -> bool:
        return self.series[0].run.is_along_row

    @cached_property
    def names(self) -> list[str]:
        return distinct([each.label for each in self.series])

    def name_of(self, series: Series) -> str:
        return self.names[self.series.index(series)]

    def named(self, name: str) -> Series:
        return self.series[self.names.index(name)]


def distinct(labels: Sequence[str]) -> list[str]:
    """Names by which each can be chosen."""
    names = [label[:_LONGEST_NAME] or str(number) for number, label in enumerate(labels, 1)]
    if len(set(names)) == len(names):
        return names
    return [f"{number}: {name}" for number, name in enumerate(names, 1)]


Samples = list[tuple[str, Table]]  # what a recogniser finds: a table for each named sample
