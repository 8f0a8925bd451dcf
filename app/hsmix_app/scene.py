"""The settings, with what only the browser knows: its look, and what it has run or read."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from hsmix_core.data import PressureDatum, VirialDatum

from .settings import MAX_LINKED_SIZES, Settings

Datum = TypeVar("Datum", VirialDatum, PressureDatum)


@dataclass(frozen=True)
class FilePoints(Generic[Datum]):
    """The points of a user's file that belong on a plot. They stay in the browser until a drawing needs them."""

    stamp: str  # changes whenever the points do, and stands for them in a panel's key
    total: int  # how many there are, of which `points` may be a thinned set
    points: tuple[Datum, ...] | None = field(repr=False)  # None if the browser has not sent them


@dataclass(frozen=True, repr=False)
class SizeTable:
    """The sizes from a user's table or from a link."""

    name: str
    diameters: tuple[float, ...]
    amounts: tuple[float, ...]
    by: str  # "number" or "volume"
    reading: str  # how the user's table was read
    metres: float = 0.0  # the diameters' unit, if they have one
    doubt: str = ""  # why that reading may be wrong

    @cached_property
    def stamp(self) -> str:
        """A short hash of the sizes and their amounts."""
        content = repr((self.diameters, self.amounts, self.by))
        return hashlib.blake2s(content.encode(), digest_size=8).hexdigest()

    def __repr__(self) -> str:
        """A panel's key is made from this text, in which the stamp stands for the long columns."""
        return repr((self.name, self.reading, self.stamp, self.metres, self.doubt))


class SizesDatum(NamedTuple):
    """A simulated Z of many sizes."""

    d: int
    mixture: str  # no Mixture, but the `sizes_stamp` of the scene in which it was simulated
    eta: float
    value: float
    error: float
    source: str


@dataclass(frozen=True)
class Scene(Settings):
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


# The fields of a scene that hold a user's own data, which the server never keeps.
USERS_FIELDS = ("virials", "pressures", "size_runs", "virial_file", "pressure_file", "size_table")
