"""What a column's name means."""

import re
import unicodedata
from functools import lru_cache

_LONGEST_LABEL = 80  # characters that are looked at

# The spellings below are as `_spelling` leaves them: "ρσ₁³" is "ρσ13", "Z_MD" is "zmd", and "+/-" is "+/".
_DENSITY_UNITS = ("", "*", "^*", "σ^d", "σ^3", "σ3", "σ^2", "σ2", "σ1^d", "σ1^3", "σ13", "σ1^2", "σ12")
_USUAL = {
    "d": ("d", "dim", "dimension", "dimensions"),
    "n1": ("n1",),
    "n2": ("n2",),
    "alpha": ("alpha", "α", "sizeratio"),
    "x1": ("x1",),
    "eta": ("eta", "η"),
    "B_star": ("bstar", "b*", "b∗", "b^*", "b*n1,n2", "b^*n1,n2"),
    "Z": ("z",),
}
_OTHER = {  # a note says how these were read
    "eta": ("φ", "phi", "varphi", "packingfraction", "volumefraction", "areafraction"),
    "Z": ("compressibilityfactor", *(f"z{by}" for by in ("m", "sim", "simulation", "md", "mc", "edmd", "ecmc"))),
    "Z_bulk": ("zbulk",),
    "rho": ("density", "numberdensity", *(name + unit for name in ("rho", "ρ") for unit in _DENSITY_UNITS)),
    "betaP": ("p/kt", "p/kbt", *(name + unit for name in ("betap", "βp") for unit in _DENSITY_UNITS)),
}
_ENDINGS = ("err", "error")
_ERRORS = {
    "error": (
        *("error", "err", "stderr", "standarderror", "uncertainty", "±", "+/", "pm", "dz"),
        *(value + ending for value in ("z", "bstar", "b*", *_OTHER["Z"]) for ending in _ENDINGS),
    ),
    "betaP_error": ("dbetap", *(value + ending for value in _OTHER["betaP"] for ending in _ENDINGS)),
}
_MEANINGS = {
    spelling: name for table in (_USUAL, _OTHER, _ERRORS) for name, spellings in table.items() for spelling in spellings
}
_DESCRIBED = re.compile(
    r"""( packingfraction | volumefraction | sizeratio | numberdensity | density | compressibilityfactor )
        ,? \(? (.+?) \)?  # and then a symbol: "density ρ", "size ratio, α" and "packing fraction (η)" """,
    re.VERBOSE,
)
_IGNORED = re.compile(
    r"""  [\s_$\\{}'\-]     # spaces and markup, as in $x_{1}$ and size-ratio
        | \(-?\) | \[-\]    # the sign of no unit, as in Z (-) and Z [-]""",
    re.VERBOSE,
)
_WITH_ITS_ERROR = re.compile(r"(?<=.)(\(err(or)?\)|±err(or)?)$")  # the end of Z(err) and Z±error


def _spelling(cell: str) -> str:
    """Return a label in the form in which it is looked up: "$B^*_{n_1,n_2}$" gives "b^*n1,n2"."""
    spelling = unicodedata.normalize("NFKC", cell[:_LONGEST_LABEL]).casefold()
    spelling = _IGNORED.sub("", spelling)
    spelling = _WITH_ITS_ERROR.sub("", spelling)
    return spelling.replace("sigma", "σ")


@lru_cache(maxsize=256)
def _meaning(spelling: str) -> str | None:
    if described := _DESCRIBED.fullmatch(spelling):
        description, symbol = described.groups()
        if _MEANINGS[description] == _MEANINGS.get(symbol):
            return _MEANINGS[description]
    return _MEANINGS.get(spelling)


def meaning(cell: str) -> str | None:
    """Return the quantity that a label names, such as "eta" for "Packing fraction", or None."""
    return _meaning(_spelling(cell))


def is_usual(cell: str, name: str) -> bool:
    """Whether this label needs no note to say that it was read as `name`."""
    return _spelling(cell) in (_USUAL | _ERRORS).get(name, ())
