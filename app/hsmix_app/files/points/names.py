"""What a column's name means."""

import re
import unicodedata
from functools import lru_cache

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
    each: name for table in (_USUAL, _OTHER, _ERRORS) for name, spellings in table.items() for each in spellings
}
_DESCRIBED = re.compile(
    r"(packingfraction|volumefraction|sizeratio|numberdensity|density|compressibilityfactor),?\(?(.+?)\)?"
)


def _spelling(cell: str) -> str:
    name = re.sub(r"[\s_$\\{}'\-]|\((?:-|)\)|\[-\]", "", unicodedata.normalize("NFKC", cell[:80]).casefold())
    return re.sub(r"(?<=.)(\(err(or)?\)|±err(or)?)$", "", name).replace("sigma", "σ")


@lru_cache(maxsize=256)
def _meaning(spelling: str) -> str | None:
    if (both := _DESCRIBED.fullmatch(spelling)) and _MEANINGS[both[1]] == _MEANINGS.get(both[2]):  # "density ρ"
        return _MEANINGS[both[1]]
    return _MEANINGS.get(spelling)


def meaning(cell: str) -> str | None:
    return _meaning(_spelling(cell))


def is_usual(cell: str, name: str) -> bool:
    """Whether this label needs no note to say that it was read as `name`."""
    return _spelling(cell) in (_USUAL | _ERRORS).get(name, ())
