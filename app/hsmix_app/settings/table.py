"""The table of settings. The link, the controls, the scripts and the manual's table all follow from `Settings`."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from hsmix_core import Mixture, checks
from hsmix_core.known import TABLES
from hsmix_core.mixture import DIAMETER_RANGE
from hsmix_core.models import MODELS, Model, eos_models, virial_models

from ..units import SYMBOLS, unit_named
from .kinds import Choice, Choices, Kind, Number, Numbers, Switch

VIEW_NAMES = ("explore", "simulate", "sizes", "scoreboard", "theory")
FLUIDS = {"pade": "Padé", "CS": "CS", "pade2001": "Padé 2001", "kolafa": "Kolafa"}
SHAPES = {"lognormal": "lognormal", "schulz": "Schulz", "uniform": "uniform", "power": "power law"}
MAX_LINKED_SIZES = 12
LESSON_STEPS = 8
# The end of the η slider for each d, a little past freezing.
# From d = 6 no freezing point is on record, and the ends follow the trend.
ETA_ENDS = {1: 0.9, 2: 0.75, 3: 0.55, 4: 0.35, 5: 0.22, 6: 0.14, 7: 0.09, 8: 0.055}
# Many sizes keep a fluid from freezing, so their view goes on towards jamming.
MANY_SIZES_ETA_ENDS = {1: 0.9, 2: 0.82, 3: 0.66, 4: 0.42, 5: 0.27, 6: 0.17, 7: 0.11, 8: 0.065}
# Where η lands when another d or view would leave it past freezing: at about 80% of that, as in the opening view.
# Rods never freeze.
FLUID_ETAS = {1: 0.9, 2: 0.56, 3: 0.4, 4: 0.25, 5: 0.15, 6: 0.1, 7: 0.065, 8: 0.04}
# The view of many sizes opens with these models: the paper's, the usual one, and the most accurate.
MANY_SIZES_MODELS = ("SYH", "BMCSL", "SP")

_PAPERS_MODELS = tuple(name for name, model in MODELS.items() if model.in_paper)
_MAX_AMOUNT = 1e100  # a link's fractions need not sum to 1, so they may be counts of any size
_TWO_SIZES = ("explore", "simulate", "scoreboard")
_ANY_SIZES = (*_TWO_SIZES, "sizes")

_binary = lru_cache(maxsize=8)(Mixture.binary)  # several panels ask for the same one

Value = TypeVar("Value")


@dataclass(frozen=True)
class Setting:
    """One row of the table."""

    default: Any  # links leave it out, so it can never change once it is released
    kind: Kind
    label: str  # beside its control
    help: str  # its meaning, in the manual's table
    symbol: str = ""  # before a slider's label
    views: tuple[str, ...] = ()  # these have its control beside them. With none, a card may hold it
    # A number's range, where that is narrower than `kind` says. It may depend on d, n and the view.
    range_in: Callable[["Settings"], Number] | None = None
    default_in: Callable[["Settings"], Any] | None = None  # the same for the default
    in_downloads: bool = True  # whether a download states it. False if it changes no number
    tunes_models: bool = False  # whether comparisons with a user's file and with a live run depend on it

    @property
    def is_dependent(self) -> bool:
        return bool(self.range_in or self.default_in)


def setting(default: Value, kind: Kind, label: str, help: str, **more: Any) -> Value:
    """A field of `Settings`. The arguments are those of `Setting`."""
    return field(default=default, metadata={"row": Setting(default, kind, label, help, **more)})


def _eta_range(settings: "Settings") -> Number:
    ends = MANY_SIZES_ETA_ENDS if settings.view == "sizes" else ETA_ENDS
    return Number(0, ends[settings.d], step=0.005 if settings.d <= 3 else 0.001)


@dataclass(frozen=True)
class Settings:
    """The value of each setting. A link has them in this order, so a new one comes last."""

    d: int = setting(
        3,
        Number(1, checks.MAX_DIMENSION, step=1),
        label="dimensions",
        help="The dimension: rods, discs, spheres, then hyperspheres",
        symbol="d",
        views=_ANY_SIZES,
    )
    n: int = setting(
        4,
        Number(2, checks.MAX_ORDER, step=1),
        label="virial order",
        help="The order of B\\*",
        symbol="n",
        views=("explore",),
    )
    alpha: float = setting(
        0.3,
        Number(checks.ALPHA_RANGE[0], 1, step=0.01),
        label="size ratio",
        help="The small diameter over the large",
        symbol="α",
        views=_TWO_SIZES,
    )
    x1: float = setting(
        0.75,
        Number(0, 1, step=0.01),
        label="fraction of large",
        help="The large particles' fraction by number",
        symbol="x₁",
        views=_TWO_SIZES,
    )
    eta: float = setting(
        0.4,
        Number(0, max(ETA_ENDS.values()), step=0.005),
        label="packing fraction",
        help=f"The packing fraction. It ends at {', '.join(map(str, ETA_ENDS.values()))} for d = 1 to 8, "
        "and further in Many sizes",
        symbol="η",
        views=_ANY_SIZES,
        range_in=_eta_range,
    )
    n1: int = setting(
        2,
        Number(1, checks.MAX_ORDER - 1, step=1),
        label="Family",
        help="The large particles in the family that the strip shows. It ends at n − 1",
        symbol="n₁",
        range_in=lambda settings: Number(1, settings.n - 1, step=1),
    )
    pure: str = setting(
        "pade",
        Choice(FLUIDS),
        label="Its pressure",
        help="The equation of the one-size fluid",
        views=_ANY_SIZES,
        tunes_models=True,
    )
    table: str = setting(
        "modern",
        Choice({name: name for name in TABLES}),
        label="Its coefficients, for B*",
        help="The one-size fluid's virial coefficients",
        views=("explore", "scoreboard"),
        tunes_models=True,
    )
    models: tuple[str, ...] = setting(
        _PAPERS_MODELS,
        Choices(tuple(MODELS)),
        label="Approximations",
        help="The approximations on show. In Many sizes the default is all, though its tab opens with three",
        views=_ANY_SIZES,
        default_in=lambda settings: tuple(MODELS) if settings.view == "sizes" else _PAPERS_MODELS,
        tunes_models=True,
    )
    scale: str = setting(
        "linear",
        Choice({"linear": "linear", "log": "log"}),
        label="Scale",
        help="The axis of B\\*",
        in_downloads=False,
    )
    view: str = setting(
        "explore",
        Choice({name: name for name in VIEW_NAMES}),
        label="Views",
        help="The tab",
    )
    projector: bool = setting(
        False,
        Switch(),
        label="Projector",
        help="Large type and thick lines",
        in_downloads=False,
    )
    seed: int = setting(
        1,
        Number(0, 999_999_999, step=1),
        label="Seed",
        help="The seed of live runs",
    )
    sizes: str = setting(
        "lognormal",
        Choice(SHAPES),
        label="Shape",
        help="The distribution of many sizes",
    )
    width: float = setting(
        0.2,
        Number(0.01, 0.55, step=0.01),
        label="width of sizes",
        help="The diameters' standard deviation over their mean",
        symbol="δ",
        views=("sizes",),
    )
    against: str = setting(
        "eta",
        Choice({"eta": "η", "share": "share"}),
        label="Against",
        help="The pressure plot's axis: η, or the large particles' share of the filled volume",
    )
    diameters: tuple[float, ...] = setting(
        (),
        Numbers(*DIAMETER_RANGE, most=MAX_LINKED_SIZES),
        label="Diameters",
        help="Sizes of your own, in place of `sizes` and `width`",
    )
    fractions: tuple[float, ...] = setting(
        (),
        Numbers(0, _MAX_AMOUNT, most=MAX_LINKED_SIZES),
        label="Fractions",
        help="Their amounts by number, on any scale",
    )
    lesson: int = setting(
        0,
        Number(0, LESSON_STEPS, step=1),
        label="Lesson",
        help="The lesson's step, or 0 for none. Alone, it brings that step's settings",
    )
    unit: str = setting(
        "",
        Choice({"": "none", **SYMBOLS}, unit_named),
        label="Unit of the sizes",
        help="The unit of `diameters`, or the mean diameter of a named shape. Spheres then have an osmotic pressure",
    )
    temperature: float = setting(
        298.15,
        Number(1, 10_000, step=0.01),
        label="Temperature in kelvin",
        help="The temperature of the osmotic pressure, in kelvin",
    )

    @property
    def mixture(self) -> Mixture:
        return _binary(self.alpha, self.x1, self.d)

    @property
    def virial_models(self) -> list[Model]:
        return [model for model in virial_models(self.d) if model.name in self.models]

    @property
    def eos_models(self) -> list[Model]:
        return [model for model in eos_models(self.d) if model.name in self.models]

    @cached_property
    def ranges(self) -> dict[str, Number]:
        """The range of each number at these settings, and that of the share of the volume, which sets x1."""
        ranges = {"share": Number(0, 1, step=0.01)}
        for name, row in DECLARED.items():
            if isinstance(row.kind, Number):
                ranges[name] = row.range_in(self) if row.range_in else row.kind
        return ranges

    def default_of(self, name: str) -> Any:
        """What a link with these settings means by leaving one out."""
        row = DECLARED[name]
        if row.default_in:
            return row.default_in(self)
        if row.range_in:
            return min(row.default, self.ranges[name].max)
        return row.default

    def parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in DECLARED}


DECLARED: dict[str, Setting] = {each.name: each.metadata["row"] for each in fields(Settings)}
MODEL_SETTINGS = tuple(name for name, row in DECLARED.items() if row.tunes_models)
