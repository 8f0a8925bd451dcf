"""Numbers as people write them: 1,5 and 1.2D-3, 1/4 and 2.*^-1, −4 and 6.045(4)."""

import re

from hsmix_core.checks import InputError
from hsmix_core.data import LARGEST

UNCALCULATED = "=formula"  # the text of a workbook's cell whose formula has no saved value
UNIT = r"(?:[nµμumc]m|[åÅ\u212b]|microns?)"  # nm, µm, um, mm, cm, Å and micron, in both Unicode forms of µ and Å
_LONGEST = 80  # characters of a number

_DASHES = "−–‐‑‒﹣－"  # which word processors put for a minus sign
_FIXED_SPACES = "\u00a0\u202f\u2009"  # no-break, narrow no-break and thin
_SIGNS = str.maketrans(dict.fromkeys(_DASHES, "-") | dict.fromkeys(_FIXED_SPACES, " "))
_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_DIGITS = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)"  # 1.5 and 1,5 and .5
_POWER = r"[+-]?[0-9]{1,3}"
_EXPONENT = rf"(?:[eEdD]({_POWER}))"  # e-3, and Fortran's D-3
_PLUS_MINUS = r"(?:±|\+/-|\+-|\\pm)"  # ±, +/-, +- and \pm

_PLAIN = re.compile(rf"([+-]?{_DIGITS}){_EXPONENT}?")  # -1.5e-3
_RATIO = re.compile(r"([+-]?[0-9]{1,30})/([1-9][0-9]{0,29})")  # 1/3
_GROUPED = re.compile(
    r"""[+-]? [1-9][0-9]{0,2}                       # 1,234.5 and 1 234 567,5 have a leading group,
        ([.,' ’]) [0-9]{3} (?: \1 [0-9]{3} )*       # then groups of three, all after the same separator,
        (?!\1) [.,] [0-9]+                          # and then decimals after another mark""",
    re.VERBOSE,
)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")  # 1,234
_POWER_OF_TEN = re.compile(
    r"""[ ]? [×x*·] [ ]? 10 (?: \^ \{? ([+-]?[0-9]+) \}?  # ×10^{-3} and ×10^-3
                              | ([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+) )    # ×10⁻³""",
    re.VERBOSE,
)
_MATHEMATICA_EXPONENT = re.compile(r"(?:`+[0-9.]*)?\*\^")  # the *^ of 1.5*^-3, with any precision: 1.5`20.*^-3
_MATHEMATICA_PRECISION = re.compile(r"`+[0-9.]*$")  # the end of 1.5`20.
_BRACKETED = re.compile(
    rf"""(?P<digits> [+-]?{_DIGITS} )
         (?: [eEdD] (?P<inner_exponent> {_POWER} ) [ ]? \( (?P<outer_error> {_DIGITS} ) \)          # 6.045e-3(4)
           | [ ]? \( (?P<inner_error> {_DIGITS} ) \) (?: [eEdD] (?P<outer_exponent> {_POWER} ) )? )  # 6.045(4)e-3""",
    re.VERBOSE,
)
_SHARED_EXPONENT = re.compile(rf"\(([+-]?{_DIGITS}) ?{_PLUS_MINUS} ?({_DIGITS})\){_EXPONENT}?")  # (6.0 ± 0.4)e-3
_UNSCALED = r"[-+0-9.,'’/\s]+"  # a number with no exponent, and any spaces around it
_HALF_SCALED = re.compile(rf"{_UNSCALED}{_PLUS_MINUS}{_UNSCALED}[×x*·].*")  # 6.0 ± 0.4 × 10^-3
_LOOSE_ERROR = re.compile(
    rf"""  [ ]? ({_PLUS_MINUS}) [ ]? (?=[^ ])  # the spaces in 6.0 ± 0.4
         | [ ] (?= \({_DIGITS}\) )             # the space in 6.0 (4)""",
    re.VERBOSE,
)
_QUANTITY = re.compile(
    rf"""[<>≤≥]? [ ]? [+−-]? {_DIGITS} {_EXPONENT}?           # < 10
         (?: [ ]? (?:[-–—]|to) [ ]? {_DIGITS} {_EXPONENT}? )?  # 10-20
         [ ]? (?: % | {UNIT} )?                               # 10 nm""",
    re.VERBOSE,
)
_NUMBERS_CHARACTERS = re.compile(
    r"""(?! .* - [eEdD] )                             # not the name 20-D-40,
        [-+0-9.,' ’eEdD×x*·^{}`/⁺⁻⁰¹²³⁴-⁹]+  # but 1'234.5, 1/3, 2×10^{-3} and 2.`*^3""",
    re.VERBOSE,
)


def starts_with_number(text: str) -> bool:
    """Whether a cell starts with a number, as 1.5, 6.045(4) and 12x do."""
    return len(text) < _LONGEST and _PLAIN.match(text.translate(_SIGNS)) is not None


def is_quantity(text: str) -> bool:
    """Whether a cell is meant as one number or a range of them, perhaps with a unit. It may still be refused."""
    if len(text) > _LONGEST or text.endswith(","):
        return False
    return (
        _QUANTITY.fullmatch(text) is not None
        or text == UNCALCULATED
        or (starts_with_number(text) and _NUMBERS_CHARACTERS.fullmatch(text.translate(_SIGNS)) is not None)
    )


def close_up_errors(line: str) -> str:
    """Return a line with single spaces, and none inside `6.045 ± 0.004`, so that it can be split at spaces."""
    words = filter(None, line.replace("\t", " ").split(" "))
    return _LOOSE_ERROR.sub(r"\1", " ".join(words))


def _from_power_of_ten(match: re.Match[str]) -> str:
    """Return what replaces a match of `_POWER_OF_TEN`: ×10^{-3} and ×10⁻³ both become e-3."""
    after_caret, superscript = match.groups()
    return "e" + (after_caret or superscript.translate(_SUPERSCRIPTS))


def _decimal_places(digits: str) -> int:
    _, _, decimals = digits.replace(",", ".").partition(".")
    return len(decimals)


class NumberReader:
    """Reads the numbers of one file, which must all use one decimal mark."""

    def __init__(self) -> None:
        self.marks: dict[str, tuple[int, str]] = {}  # for "." and ",": the line and the number that first had it
        self.comma_is_decimal = False  # as 1,5 proves, and 1,234 does not
        self.line = 0

    def _scaled(self, digits: str, exponent: str | int | None) -> float:
        """Return digits × 10^exponent, and remember the decimal mark."""
        for mark in ".,":
            if mark in digits:
                self.marks.setdefault(mark, (self.line, digits))
        if "," in digits and not _COULD_BE_THOUSANDS.fullmatch(digits):
            self.comma_is_decimal = True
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

    def _bracketed(self, match: re.Match[str]) -> tuple[float, float]:
        """Return the value and the error in a match of `_BRACKETED`. Both 6.045(4) and 6.045(0.004) have ±0.004."""
        digits = match["digits"]
        exponent = int(match["inner_exponent"] or match["outer_exponent"] or 0)
        error = match["inner_error"] or match["outer_error"]
        counts_last_digits = error.isdigit()
        error_exponent = exponent - _decimal_places(digits) if counts_last_digits else exponent
        return self._scaled(digits, exponent), self._scaled(error, error_exponent)

    def read(self, text: str, line: int) -> tuple[float, float | None]:
        """Return a cell's value, and the error that is written with it, if any."""
        if len(text) > _LONGEST:
            raise InputError("is not a number")
        if text == UNCALCULATED:
            raise InputError("is a formula with no saved value: open the workbook in a spreadsheet, and save it again")
        self.line = line
        if _PLAIN.fullmatch(text):
            return self._plain(text), None
        text = text.translate(_SIGNS)
        text = _MATHEMATICA_EXPONENT.sub("e", text)
        text = _MATHEMATICA_PRECISION.sub("", text)
        if _HALF_SCALED.fullmatch(text):
            raise InputError("is ambiguous: write (a ± b)×10^n, or give each number its own exponent")
        text = _POWER_OF_TEN.sub(_from_power_of_ten, text)
        if match := _BRACKETED.fullmatch(text):
            return self._bracketed(match)
        if match := _SHARED_EXPONENT.fullmatch(text):
            digits, error_digits, exponent = match.groups()
            return self._scaled(digits, exponent), self._scaled(error_digits, exponent)
        parts = re.split(_PLUS_MINUS, text, maxsplit=1)  # 6.045 ± 0.004, or a value alone
        value = self._plain(parts[0].strip())
        error = self._plain(parts[1].strip()) if len(parts) == 2 else None
        return value, error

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
