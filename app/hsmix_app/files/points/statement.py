"""A reading of points in words: which columns and constants were used, and what was passed over."""

import reprlib

from ..cells.lines import Line, is_comment
from .constants import Constants
from .header import QUOTED_CHARACTERS, Header
from .names import is_usual

_MOST_UNUSED = 12  # columns that a note lists
_READINGS = {
    "eta": "the packing fraction η",
    "Z": "Z",
    "Z_bulk": "Z, corrected to an infinite box",
    "rho": "the number density, in units of the first diameter",
    "betaP": "the pressure over kT, in units of the first diameter",
}


def sentences(header: Header, above: list[Line], below: list[Line], constants: Constants, exchanged: int) -> list[str]:
    """Return the notes on a table, from the lines `above` and `below` its header. `exchanged` rows had α > 1."""
    used = (*header.used, header.error_column)
    readings = []
    unused = []
    for label, name in zip(header.cells, header.names, strict=True):
        if name and name in used:
            if (header.is_pointed or name in _READINGS) and not is_usual(label, name):
                readings.append(f"{label[:QUOTED_CHARACTERS]!r} as {_READINGS.get(name, name)}")
        elif label:
            unused.append(reprlib.repr(label))

    used_constants = [
        f"{name} = {constant.value:g} from {constant.origin}"
        for name, constant in constants.items()
        if name not in header.sources and constant.value is not None
    ]
    details = {
        "Columns read": "; ".join(readings),
        "Constants": "; ".join(used_constants),
        "Rows with α > 1, read with the species exchanged": exchanged,
        "Columns not used": ", ".join(unused[:_MOST_UNUSED]),
        "Lines above the header, taken as a title": sum(not is_comment(line.text) for line in above),
        "Comment lines below the header": sum(is_comment(line.text) for line in below),
    }
    return [f"{topic}: {detail}." for topic, detail in details.items() if detail]
