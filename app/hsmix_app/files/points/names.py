"""What a column's name means."""

import re
import unicodedata
from functools import lru_cache

_LONGEST_LABEL = 80  # characters that are looked at


def _joined(starts: tuple[str, ...], endings: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(start + ending for start in starts for ending in endings)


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
_SIMULATED_Z = ("zm", "zsim", "zsimulation", "zmd", "zmc", "zedmd", "zecmc")
_RHO_IN_UNITS = _joined(("rho", "ρ"), _DENSITY_UNITS)  # "rho", "ρ*" and "ρσ^3"
_BETA_P_IN_UNITS = _joined(("betap", "βp"), _DENSITY_UNITS)  # "betap", "βp*" and "βpσ^3"
_SYNONYMS = {  # a note says how these were read
    "eta": ("φ", "phi", "varphi", "packingfraction", "volumefraction", "areafraction"),
    "Z": ("compressibilityfactor", *_SIMULATED_Z),
    "Z_bulk": ("zbulk",),
    "rho": ("density", "numberdensity", *_RHO_IN_UNITS),
    "betaP": ("p/kt", "p/kbt", *_BETA_P_IN_UNITS),
}
_ENDINGS = ("err", "error")
_ERRORS_OF_VALUES = _joined(("z", "bstar", "b*", *_SYNONYMS["Z"]), _ENDINGS)  # "zerr" and "b*error"
_ERRORS_OF_BETA_P = _joined(_SYNONYMS["betaP"], _ENDINGS)  # "betaperr"
_ERRORS = {
    "error": ("error", "err", "stderr", "standarderror", "uncertainty", "±", "+/", "pm", "dz", *_ERRORS_OF_VALUES),
    "betaP_error": ("dbetap", *_ERRORS_OF_BETA_P),
}
_MEANINGS = {spelling: name for table in (_USUAL, _SYNONYMS, _ERRORS) for name in table for spelling in table[name]}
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
