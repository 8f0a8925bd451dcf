"""The words by which tables say what they hold. Each pattern stands beside an example, which a test checks.

A pattern vouches for the characters that it matches, and `labels` doubts a label that has any others. So one that says
what a label means must not match with `.*`.
"""

import re
import unicodedata
from functools import cached_property

from ..cells.numbers import UNIT

_LONGEST_LABEL = 300  # characters


def words(text: str) -> str:
    """Return a text in the form in which it is searched: "Volume_Density  (µm³)" gives "volume density (μm3)"."""
    folded = unicodedata.normalize("NFKC", text[:_LONGEST_LABEL]).casefold()
    return " ".join(folded.replace("_", " ").split())


class Phrases:
    """Several ways of saying one thing, each as a pattern with an example."""

    def __init__(self, examples: dict[str, str]) -> None:
        self.examples = examples
        self.pattern = "(?:" + "|".join(examples) + ")"
        self._unions: dict[Phrases, Phrases] = {}  # kept, since callers join the same ones for every label

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern)

    @cached_property
    def each(self) -> list[re.Pattern[str]]:
        return [re.compile(pattern) for pattern in self.examples]

    def __or__(self, other: "Phrases") -> "Phrases":
        if other not in self._unions:
            self._unions[other] = Phrases(self.examples | other.examples)
        return self._unions[other]

    def are_in(self, text: str) -> bool:
        return self._compiled.search(words(text)) is not None


def _whole_words(*alternatives: str) -> Phrases:
    return Phrases({rf"\b{word}\b": word for word in alternatives})


def _word_starts(*alternatives: str) -> Phrases:
    return Phrases({rf"\b{start}": start for start in alternatives})


def _anywhere(*alternatives: str) -> Phrases:
    return Phrases({re.escape(part): part for part in alternatives})


# Units of length

_SPELT_OUT = r"(?:nano|micro|milli)met(?:er|re)s?|angstroms?"
_BARE_METRE = r"(?<=[(\[])m(?=\^?[23]?[)\]])"  # a unit only in brackets
LENGTH_UNIT = Phrases({rf"(?<![a-z])(?:{UNIT}|{_SPELT_OUT})(?![a-z])|{_BARE_METRE}": "d (µm)"})
_ANY_LENGTH = rf"(?:/ ?)?(?:{LENGTH_UNIT.pattern}|\bpx|\bpixels?)"  # also as in "d / nm"
_LENGTH_UNITS = Phrases({_ANY_LENGTH: "d / nm"})
UNITS_OF = {
    "diameter": _LENGTH_UNITS,
    "radius": _LENGTH_UNITS,
    "area": Phrases({rf"{_ANY_LENGTH} ?\^?2\b": "µm²"}),
    "volume": Phrases({rf"{_ANY_LENGTH} ?\^?3\b": "um^3"}),
}

# What the sizes are

_BUT_NO_STATISTIC = (
    r"(?!\.)"  # not D.50
    r"(?! ?\[?\d)"  # nor D 50 or D[4,3]
    r"(?! ?\([v0])"  # nor D(v,0.5) or d(0.5)
)
DIAMETER = Phrases({
    r"\bdiam": "Diam.",
    r"diameters?": "EquivDiameter",
    rf"^d ?\b{_BUT_NO_STATISTIC}": "D (nm)",
    rf"^d ?p\b{_BUT_NO_STATISTIC}": "Dp",  # of a particle
    rf"^d ?h\b{_BUT_NO_STATISTIC}": "Dh (nm)",  # hydrodynamic
    rf"^d ?eq\b{_BUT_NO_STATISTIC}": "D_eq",  # equivalent
    r"^σ": "σ",
    r"^sigma": "sigma",
    r"\bd\.[nμu]m\b": "Size (d.nm)",
    r"\becd\b": "ECD",
    r"feret": "MinFeret",
})  # fmt: skip
RADIUS = Phrases({
    r"\bradi(?:us|i)\b": "Radius",
    r"^rh?\b(?!\.)": "Rh",  # or R, but not an abbreviation such as R.I.
    r"\br\.[nμu]m\b": "Size (r.nm)",
})  # fmt: skip
_BUT_NO_SHARE = r"(?!.*(?:%|fraction))"  # not "Area %" or "Area fraction"
AREA = Phrases({rf"^(?:projected |particle )?area\b{_BUT_NO_SHARE}": "Projected area"})
VOLUME = Phrases({r"\bvol(?:ume)?s?\b": "Vol."})
LENGTH = Phrases({r"^length": "Length"})
SIZE_KINDS = {"diameter": DIAMETER, "radius": RADIUS, "area": AREA}
SIEVE = _anywhere("sieve", "mesh")

MIDDLE = _whole_words("centre", "center", "mid", "middle", "midpoint")
LOWER = _whole_words("lower", "low", "from", "min", "start")
UPPER = _whole_words("upper", "high", "to", "max", "end")
SOME_EDGE = _whole_words("class", "classes", "channel", "edge", "edges", "limit", "limits", "boundary", "interval")

# Which column holds the sizes

MIDDLE_SIZE = Phrases({
    rf"(?:bin|size|diam|class|channel|radius).*{MIDDLE.pattern}": "Bin centre",
    rf"{MIDDLE.pattern}.*(?:bin|size|diam|radius)": "Mid diameter",
    rf"^{MIDDLE.pattern} ?[(\[]?{UNIT}": "Midpoint (µm)",
})  # fmt: skip
# A Feret diameter is a DIAMETER, but ranks last in SIZE_LABELS: ImageJ writes several, and its area is better.
_NOT_FERET = r"^(?!.*feret)"
PLAIN_SIZE = Phrases({
    rf"{_NOT_FERET}.*\bsizes?\b": "Size class",
    rf"{_NOT_FERET}.*{DIAMETER.pattern}": "Mean diameter",
    rf"{_NOT_FERET}.*{RADIUS.pattern}": "Radius (nm)",
    rf"^{(LOWER | UPPER).pattern}.*(?:edge|limit|\bbin\b|\b{UNIT}\b)": "Lower edge",
})  # fmt: skip
SIZE_LABELS = (MIDDLE_SIZE, PLAIN_SIZE, AREA, Phrases({"^feret": "Feret"}))  # the best first
ANY_SIZE = MIDDLE_SIZE | PLAIN_SIZE | AREA | Phrases({"^feret": "Feret", "^xmean$": "xMean"})

# What the amounts count

BY_NUMBER = Phrases({
    r"\bnum(?:ber)?s?\b": "Number",
    r"\bcounts?\b": "Counts",
    r"^n\b": "N (%)",
    r"\bmol(?:e|ar)?\b": "Mole fraction",
    r"particles ?/": "Concentration (particles / ml)",
    r"^dn ?/": "dN/dlogD",
    r"^d?[pq] ?0\b": "q0",  # ISO 9276
})  # fmt: skip
PROBABILITY = Phrases({"probability": "Probability density", r"\bpdf\b": "PDF"})  # by number, unless it says by volume
_TIMES_SIZE_TO_THE = r"[*·×) ] ?[rdσ] ?(?:\^|\*\*)? ?"  # before the exponent in *R^6, ·R³ and × d**3
TIMES_A_POWER = Phrases({rf"{_TIMES_SIZE_TO_THE}[1-6]\b": "N(R)*R^6"})  # such amounts are not by number
BY_VOLUME = VOLUME | Phrases({
    r"\bmass\b": "Mass",
    r"\bwt\b": "wt%",
    # A bare "weight" may be statistical, so it needs one of these after it.
    r"\bweight\b\W*%": "Weight, %",
    r"\bweight ?[(\[]": "Weight (g)",
    r"\bweight frac": "Weight fraction",
    r"\bweight per": "Weight percent",
    r"(?:%|by) weight": "% weight",
    r"^d[vm] ?/": "dV/dlogD",
    r"^d?[pq] ?3\b": "p3 [%]",  # ISO 9276
    rf"^n ?(?:\([rdσ]\)?)? ?{_TIMES_SIZE_TO_THE}3\b": "N(R)·R³",
})  # fmt: skip
MASS = _whole_words("mass", "weight", "wt")
INTENSITY = Phrases({r"intensit(?:y|ies)?": "Intensity"})
# An "Area fraction" is in neither SURFACE nor BY_VOLUME, so the user is asked. For discs it is the fraction by volume.
SURFACE = Phrases({r"(?:\barea|surface)s?(?!.*fraction)": "Surface %", r"^ds ?/": "dS/dlogD", r"^d?[pq] ?2\b": "q2"})
WEIGHTINGS = {"number": BY_NUMBER | PROBABILITY, "volume": BY_VOLUME, "surface": SURFACE}
PER_CENT = _anywhere("%")
SHARE = _anywhere("%", "percent", "fraction")
AMOUNT = (
    WEIGHTINGS["number"]
    | BY_VOLUME
    | SHARE
    | _anywhere("weight", "freq", "concentration", "density", "amount", "abundance")
    | Phrases({r"^q\b": "q(%)", r"\bdiff\b": "Diff."})
)
AVERAGE = _anywhere("concentration average")  # NanoSight's, beside those of each capture
COUNT = _anywhere("count")

# Whether the amounts are those of each bin

CUMULATIVE = (
    _word_starts("cum", "under", "oversize", "below", "cdf") | _anywhere("passing", "finer") | _whole_words("over")
)
CUMULATIVE_TITLE = _anywhere("cumul", "undersize", "passing")
RETAINED = _anywhere("retained")
_SIZE_SYMBOL = r"\(?(?:dp?|r|x|σ)\b"
PER_LOGARITHM = Phrases({
    rf"/ ?d? ?\(?(?:log|ln|lg) ?(?:10)? ?(?:{_SIZE_SYMBOL})?": "dV/d(logD)",
    r"^q ?[03] ?(?:\*|lg|ln|log)": "q3*",
})  # fmt: skip
PER_LENGTH = PER_LOGARITHM | Phrases({
    rf"/ ?{UNIT}(?![a-z3^])": "%/µm",  # but not the volume in "g/cm³"
    rf"\b{UNIT} ?\^?[-−]1": "nm⁻¹",
    rf"per {UNIT}": "% per nm",
    r"\bd[nvm] ?/": "dV/dD",
    rf"/ ?d ?{_SIZE_SYMBOL}": "dQ3/dx",
    r"\bpdf\b|probability density": "PDF",
})  # fmt: skip
ISO_DENSITY = Phrases({r"^q ?[03]\b": "q3"})  # a density in ISO 9276, and per cents for some sizers
DENSITY = _anywhere("density")
SPECIES_DENSITY = Phrases({"(?:number|mass) density": "Number density"})
BARE_DENSITY = Phrases({r"^(?:particle |material |solid )?density$": "Density"})  # the material's, or the amounts
MATERIAL_DENSITY = Phrases({
    r"density.*\bk?g ?/? ?c?m ?\^?[-−]?3": "Density (kg/m³)",  # and g cm⁻³
    r"density.*\bk?g ?/? ?(?:cc|ml)": "Density (g/ml)",
})  # fmt: skip

# Columns that are no amounts

ERROR = _word_starts("err", "std") | _anywhere("deviation", "uncertain", "±") | _whole_words("sd")
PARTICLE_NUMBER = Phrases({"particle (?:number|no|id)": "Particle number"})
ROW_NUMBER = Phrases({"^$": "", "^#": "#", "particle": "Particle"}) | _whole_words(
    "id", "no", "nr", "index", "row", "bin", "channel", "class", "object", "roi", "record", "unnamed"
)
LONE_X = Phrases({"^x$": "x"})  # a mole fraction beside the sizes alone, and otherwise a place
# What a simulation or an image analysis lists for each particle. With a % it is a share after all, as "Mean %" is.
PARTICLES_OWN = Phrases({
    r"^[vif]?[xyz][sum]?\b(?!.*%)": "vx",  # LAMMPS's x, vx, ix, fx, xs and xu, and ImageJ's XM
    r"^b[xy]\b(?!.*%)": "BX",  # ImageJ's bounding box
    r"^(?:type|id|index|label|frame|slice|time)\b(?!.*%)": "Frame",
    r"^(?:mean|min|max|mode|median|ar|width|height|area)\b(?!.*%)": "Mean",
    r"^pos": "PositionX",
}) | LENGTH | _anywhere(
    "%area", "feret", "perim", "circ", "round", "solidity", "aspect", "major", "minor", "angle", "eccentric", "intden",
    "centroid", "skew", "kurt",
)  # fmt: skip
_WORDS_FOR_A_SAMPLE = ("sample", "name", "specimen", "batch", "group", "run", "series", "material", "condition", "id")
SAMPLE_NAME = Phrases({rf"^{word}(?: ?(?:name|id|no\.?|number))?$": f"{word} no." for word in _WORDS_FOR_A_SAMPLE})
BESIDE_A_LIST = PARTICLES_OWN | ANY_SIZE | AMOUNT | ERROR | ROW_NUMBER | SAMPLE_NAME

# Rows that are no bins

_STATISTICS = ("total", "totals", "sum", "mean", "median", "mode", "average", "std", "sd", "min", "max")
STATISTIC = Phrases({rf"^{word}$": word for word in _STATISTICS})
SUMMARY = _whole_words(*_STATISTICS, "percentile", "span") | Phrases({r"\bd ?\d0\b": "D50"})
MEDIAN = Phrases({
    r"m[eé]dian": "Median size",
    r"\b(?:d[vnx]?|x) ?\(?(?:[vn], ?)?(?:50|0[.,]5)\b": "Dx (50)",
    r"\bq[03] ?= ?50\b": "x at Q3 = 50 %",
})  # fmt: skip
PERCENTILES = MEDIAN | Phrases({"percentile": "Percentile", r"^%? ?[<>]\W+size": "% <, Size"})
UNSIZED = Phrases({r"^(?:pan|rest|fines|bottom|receiver|more|over\w*|under\w*)\b": "Pan"})

# All that a label may say, if it is to be understood

_OF_ANY_LABEL = _whole_words(
    "of", "the", "by", "value", "values", "data", "distribution", "particle", "particles", "size", "sizes", "name"
) | Phrases(
    {r"\bin(?= .)": "in nm", r"\b(?:sample|run|record|scan|batch|set|series|capture)(?: ?#?\d+| [a-z])?\b": "Run 2"}
)
OF_ANY_SIZES = _OF_ANY_LABEL | DIAMETER | RADIUS | AREA | _whole_words(
    "grain", "droplet", "bubble", "sphere", "bead", "spherical", "circle", "circular", "projected", "hydrodynamic",
    "mobility", "sieve", "opening", "aperture", "d", "dp", "dh", "eq",
) | Phrases({r"\bequiv(?:alent)?": "EquivDiameter", r"^particle": "ParticleDiameter", r"^x\b": "x"})  # fmt: skip
BIN = _whole_words("bin", "bins", "range", "bound")
OF_BINS = MIDDLE | LOWER | UPPER | SOME_EDGE | BIN | _whole_words("mean", "average", "point")
OF_ANY_AMOUNTS = (
    _OF_ANY_LABEL | WEIGHTINGS["number"] | BY_VOLUME | SURFACE | INTENSITY | SHARE | PER_LENGTH | DENSITY | RETAINED
    | _whole_words(
        "percentage", "per cent", "pct", "fractions", "frac", "proportion", "share", "amount", "abundance", "weight",
        "weighted", "freq", "frequency", "concentration", "conc", "diff", "differential", "incremental", "relative",
        "rel", "normalized", "normalised", "mean", "average", "bin", "class", "channel", "chan", "range", "q", "f", "x",
    )
    | Phrases({
        r"\bper (?:bin|class|channel)\b": "Counts per bin",
        r"\([rdxσ]\)": "f(D)",
        r"#|/ ?%|\ba\.u\b": "a.u.",
        r"(?:/ ?|\b)[mk]?g\b": "Mass (g)",
        r"(?:\b1? ?/ ?|/ ?|\bper |\b)(?:ml|cc|cm ?\^?[-−]?3)\b": "1/cm³",
        rf"\b1(?= ?/ ?{UNIT})": "1/nm",
    })
    | UNITS_OF["area"] | UNITS_OF["volume"]
)  # fmt: skip
OF_CUMULATIVE = CUMULATIVE | _whole_words("cumulative", "cumul", "undersize", "than") | _anywhere("<", ">")

# What titles say. There a word such as "volume" needs its context, since "Sample volume: 5 ml" proves nothing.


def _size_in_a_title(kind: str) -> Phrases:
    """Return the phrases for a title that ends with this kind of size, or gives its unit: "Diameter (nm)"."""
    return Phrases({rf"{SIZE_KINDS[kind].pattern}\w* ?(?:[(\[/]|in\b|$)": f"{kind} in nm"})


def _weighting_in_a_title(pattern: str, word: str) -> Phrases:
    """Return the phrases for a title that names a weighting. `pattern` matches its names, of which `word` is one."""
    return Phrases({
        rf"^(?:{pattern})$": word,
        rf"% ?(?:{pattern})$": f"% {word}",
        rf"\bby (?:{pattern})": f"Distribution by {word}",
        rf"(?:weight(?:ing)?|base|basis|type)\W+(?:{pattern})": f"Weighting: {word}",
        rf"(?:{pattern}) ?[(\[]? ?%": f"{word} (%)",
        rf"(?:{pattern}) ?per ?cent": f"{word} per cent",
        rf"(?:{pattern}) ?(?:fraction|distribution|density)": f"{word} distribution",
        rf"(?:{pattern}) ?weight": f"{word} weighted",
    })  # fmt: skip


# A title with one of these is about the table, whatever else it says. "Inner radius (cm)" may be about the instrument.
ABOUT_THE_TABLE = _whole_words("distribution", "weighted", "weighting", "basis") | Phrases({
    r"\bby (?:number|count|vol|mass|weight|surface)": "Latex 1, by volume",
})  # fmt: skip
IN_TITLES = {
    "diameter": _size_in_a_title("diameter"),
    "radius": _size_in_a_title("radius"),
    "number": _weighting_in_a_title("number|counts?", "number"),
    "volume": _weighting_in_a_title("vol(?:ume)?|mass|weight", "volume"),
    "surface": _weighting_in_a_title("surface(?: area)?", "surface"),
    "intensity": _weighting_in_a_title("intensity", "intensity"),
}

# Instruments

MASTERSIZER = Phrases({
    "obscuration|mastersizer": "Obscuration",
    "result (?:between|in range)": "Result Between User Sizes",
    r"\bdx? ?\(\s?(?:0\.5|50)\)": "Dx (50)",
})  # fmt: skip
HORIBA = Phrases({r"\bq ?\(%\) undersize": "q(%) UnderSize(%)"})
ROW_OF_SIZES = Phrases({r"size|diam|radi|^[dr]\b": "Sizes (µm)"})
