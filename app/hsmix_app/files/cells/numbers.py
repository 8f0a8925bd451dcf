"""Numbers as people write them: 1,5 and 1.2D-3, 1/4 and 2.*^-1, −4 and 6.045(4)."""

import re

from hsmix_core.checks import InputError
from hsmix_core.data import LARGEST

UNCALCULATED = "=formula"  # stands for one that has no saved value
UNIT = r"(?:[nµμumc]m|[åÅÅ]|microns?)"
_LONGEST = 80  # characters of a number

_SIGNS = str.maketrans(dict.fromkeys("−–‐‑‒﹣－", "-") | dict.fromkeys("\u00a0\u202f\u2009", " "))
_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_DIGITS = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)"  # 1.5 and 1,5 and .5
_EXPONENT = r"(?:[eEdD]([+-]?[0-9]{1,3}))"  # e-3, and Fortran's D-3
_PLUS_MINUS = r"(?:±|\+/-|\+-|\\pm)"

_PLAIN = re.compile(rf"([+-]?{_DIGITS}){_EXPONENT}?")  # -1.5e-3
_RATIO = re.compile(r"([+-]?[0-9]{1,30})/([1-9][0-9]{0,29})")  # 1/3
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ’])[0-9]{3}(?:\1[0-9]{3})*(?!\1)[.,][0-9]+")  # 1,234.5 and 1 234,5
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")  # 1,234
_POWER_OF_TEN = re.compile(r" ?[×x*·] ?10(?:\^\{?([+-]?[0-9]+)\}?|([⁺⁻]?[⁰¹²³⁴-⁹]+))")  # ×10^{-3} and ×10⁻³
_MATHEMATICA = re.compile(r"(?:`+[0-9.]*)?\*\^|`+[0-9.]*$")  # 1.5`20.*^-3 has a precision, and a power of ten
_BRACKETED = re.compile(
    rf"""([+-]?{_DIGITS}) (?: {_EXPONENT} [ ]? \(({_DIGITS})\)      # 6.045e-3(4)
                            | [ ]? \(({_DIGITS})\) {_EXPONENT}? )  # 6.045(4)e-3""",
    re.VERBOSE,
)
_SHARED_EXPONENT = re.compile(rf"\(([+-]?{_DIGITS}) ?{_PLUS_MINUS} ?({_DIGITS})\){_EXPONENT}?")  # (6.0 ± 0.4)e-3
_HALF_SCALED = re.compile(rf"[+−-]?{_DIGITS} ?{_PLUS_MINUS} ?{_DIGITS} ?[×x*·].*")  # 6.0 ± 0.4 × 10^-3
_LOOSE_ERROR = re.compile(rf" ?({_PLUS_MINUS}) ?(?=[^ ])| (?=\({_DIGITS}\))")  # the spaces in 6.0 ± 0.4 and 6.0 (4)
_QUANTITY = re.compile(
    rf"""[<>≤≥]? [ ]? [+−-]? {_DIGITS} {_EXPONENT}?           # < 10
         (?: [ ]? (?:[-–—]|to) [ ]? {_DIGITS} {_EXPONENT}? )?  # 10-20
         [ ]? (?: % | {UNIT} )?                               # 10 nm""",
    re.VERBOSE,
)
_NUMBERS_CHARACTERS = re.compile(r"[-+0-9.,' ’eEdD×x*·^{}`/⁺⁻⁰¹²³⁴-⁹]+")


def is_number(text: str) -> bool:
    return len(text) < _LONGEST and _PLAIN.match(text.translate(_SIGNS)) is not None


def is_quantity(text: str) -> bool:
    """Whether a cell is meant as one number or a range of them, perhaps with a unit. It may still be refused."""
    if len(text) > _LONGEST or text.endswith(","):
        return False
    return (
        _QUANTITY.fullmatch(text) is not None
        or text == UNCALCULATED
        or (is_number(text) and _NUMBERS_CHARACTERS.fullmatch(text.translate(_SIGNS)) is not None)
    )


def close_up_errors(line: str) -> str:
    """Single spaces, and none inside `6.045 ± 0.004`, so that the line can be split at spaces."""
    return _LOOSE_ERROR.sub(r"\1", " ".join(filter(None, line.replace("\t", " ").split(" "))))


class NumberReader:
    """Reads the numbers of one file, which must all use one decimal mark."""

    def __init__(self) -> None:
        self.marks: dict[str, tuple[int, str]] = {}  # where each was first seen
        self.comma_is_decimal = False
        self.line = 0

    def _scaled(self, digits: str, exponent: str | int | None) -> float:
        for mark in ".,":
            if mark in digits:
                self.marks.setdefault(mark, (self.line, digits))
        self.comma_is_decimal |= "," in digits and not _COULD_BE_THOUSANDS.fullmatch(digits)
        value = float(f"{digits.replace(',', '.')}e{exponent or 0}")
        if abs(value) > LARGEST:
            raise InputError("is too large")
        return value

    def _plain(self, text: str) -> float:
        if ratio := _RATIO.fullmatch(text):
            return int(ratio[1]) / int(ratio[2])
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        if not (match := _PLAIN.fullmatch(text)):
            raise InputError("is not a number")
        return self._scaled(*match.groups())

    def read(self, text: str, line: int) -> tuple[float, float | None]:
        """A value, and the error that is written with it, if any."""
        if len(text) > _LONGEST:
            raise InputError("is not a number")
        if text == UNCALCULATED:
            raise InputError("is a formula with no saved value: open the workbook in a spreadsheet, and save it again")
        self.line = line
        if _PLAIN.fullmatch(text):
            return self._plain(text), None
        text = _MATHEMATICA.sub(lambda match: "e" if match[0].endswith("^") else "", text)
        if _HALF_SCALED.fullmatch(text):
            raise InputError("is ambiguous: write (a ± b)×10^n, or give each number its own exponent")
        text = _POWER_OF_TEN.sub(
            lambda match: "e" + (match[1] or match[2].translate(_SUPERSCRIPTS)), text.translate(_SIGNS)
        )
        if match := _BRACKETED.fullmatch(text):
            digits, exponent, error = match[1], int(match[2] or match[5] or 0), match[3] or match[4]
            places = len(re.split("[.,]", digits + ".")[1]) if error.isdigit() else 0  # (4) counts last digits
            return self._scaled(digits, exponent), self._scaled(error, exponent - places)
        if match := _SHARED_EXPONENT.fullmatch(text):
            return self._scaled(match[1], match[3]), self._scaled(match[2], match[3])
        value, *error = re.split(_PLUS_MINUS, text, maxsplit=1)
        return self._plain(value.strip()), self._plain(error[0].strip()) if error else None

    def check_marks(self) -> None:
        """Refuse a file in which 1,234 could be either of two numbers."""
        if "," not in self.marks:
            return
        line, text = self.marks[","]
        if "." in self.marks:
            other_line, other = self.marks["."]
            raise InputError(
                f"line {line}: {text} has a comma, but {other} on line {other_line} has a point. "
                "Use one decimal mark, and no thousands separator"
            )
        if not self.comma_is_decimal:
            raise InputError(f"line {line}: the comma in {text} could mark decimals or thousands. Use a decimal point")
