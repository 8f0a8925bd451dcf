"""How the units of length are written. Their names are the keys of `hsmix_core.sizes.METRES`."""

import unicodedata

from hsmix_core.sizes import METRES

SYMBOLS = {"angstrom": "Å", "nm": "nm", "um": "μm", "mm": "mm", "cm": "cm", "m": "m"}
_OTHER_SPELLINGS = {
    "å": "angstrom",
    "μm": "um",
    "micron": "um",
    "nanometer": "nm",
    "nanometre": "nm",
    "micrometer": "um",
    "micrometre": "um",
    "millimeter": "mm",
    "millimetre": "mm",
}


def unit_named(text: str) -> str:
    """The name of the unit that a text spells: "µm" and "Microns" give "um". Any other text comes back as it is."""
    spelling = unicodedata.normalize("NFKC", text).casefold().removesuffix("s")
    return spelling if spelling in SYMBOLS else _OTHER_SPELLINGS.get(spelling, text)


def unit_of_length(metres: float) -> str:
    """The name of the unit that is this long, or "" if there is none."""
    return next((unit for unit, length in METRES.items() if length == metres), "")
