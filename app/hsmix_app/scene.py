"""The state, with what only the browser knows: its look, and what it has run or read."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from hsmix_core.data import PressureDatum, VirialDatum

from .state import MAX_LINKED_SIZES, State

ROOM_TEMPERATURE = 298.15

Datum = TypeVar("Datum", VirialDatum, PressureDatum)


@dataclass(frozen=True)
class FilePoints(Generic[Datum]):
    """The points of a user's file that belong on a plot. They stay in the browser until a drawing needs them."""

    stamp: str  # it changes when they do
    total: int  # of which `points` may be a thinned set
    points: tuple[Datum, ...] | None = field(repr=False)


@dataclass(frozen=True, repr=False)
class SizeTable:
    name: str
    diameters: tuple[float, ...]
    amounts: tuple[float, ...]
    by: str  # "number" or "volume"
    reading: str  # how the user's table was read
    metres: float = 0.0  # the diameters' unit, if they have one
    temperature: float = ROOM_TEMPERATURE

    @cached_property
    def stamp(self) -> str:
        return hashlib.blake2s(repr((self.diameters, self.amounts, self.by)).encode(), digest_size=8).hexdigest()

    def __repr__(self) -> str:
        return repr((self.name, self.reading, self.stamp, self.metres, self.temperature))


class SizesDatum(NamedTuple):
    """A simulated Z of many sizes."""

    d: int
    mixture: str  # the scene's `sizes_stamp`
    eta: float
    value: float
    error: float
    source: str


@dataclass(frozen=True)
class Scene(State):
    dark: bool = False
    narrow: bool = False
    virials: tuple[VirialDatum, ...] = ()
    pressures: tuple[PressureDatum, ...] = ()
    size_runs: tuple[SizesDatum, ...] = ()
    virial_file: FilePoints[VirialDatum] | None = None
    pressure_file: FilePoints[PressureDatum] | None = None
    size_table: SizeTable | None = None

    @property
    def has_few_sizes(self) -> bool:
        return self.size_table is not None and len(self.size_table.diameters) <= MAX_LINKED_SIZES

    @property
    def sizes_stamp(self) -> str:
        return self.size_table.stamp if self.size_table else f"{self.sizes} {self.width}"


USERS_FIELDS = ("virials", "pressures", "size_runs", "virial_file", "pressure_file", "size_table")
