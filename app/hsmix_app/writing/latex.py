"""A table as LaTeX that compiles under any engine, and fits the page."""

import re
import unicodedata

from ..drawing.table import Column, Row, Table

PACKAGES = "booktabs,graphicx,siunitx"
ROWS_IN_A_FLOAT = 30
ROWS_IN_A_BLOCK = 20  # of a longer table, which runs on over the pages in blocks
_LONGEST_UNBROKEN_WORD = 24  # characters
_LARGEST_FOR_SIUNITX = 1e15  # a larger number is written as the page shows it

# fmt: off
_IN_MATH_MODE = {
    "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ε": r"\epsilon", "ζ": r"\zeta",
    "η": r"\eta", "θ": r"\theta", "ι": r"\iota", "κ": r"\kappa", "λ": r"\lambda", "μ": r"\mu",
    "ν": r"\nu", "ξ": r"\xi", "π": r"\pi", "ρ": r"\rho", "σ": r"\sigma", "τ": r"\tau",
    "υ": r"\upsilon", "φ": r"\phi", "χ": r"\chi", "ψ": r"\psi", "ω": r"\omega",
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Ξ": r"\Xi",
    "Π": r"\Pi", "Σ": r"\Sigma", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega",
    "\N{MICRO SIGN}": r"\mu", "\N{GREEK PHI SYMBOL}": r"\phi",
    "<": "<", ">": ">", "|": "|", "−": "-", "₁": "_1", "₂": "_2", "³": "^3", "⟨": r"\langle", "⟩": r"\rangle",
    "±": r"\pm", "→": r"\to", "≤": r"\le", "×": r"\times", "°": r"^\circ",
}
_IN_TEXT_MODE = {
    "&": r"\&", "%": r"\%", "$": r"\$", "#": r"\#", "_": r"\_", "{": r"\{", "}": r"\}",
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "…": r"\dots{}",
    "[": "{[}", "]": "{]}", "*": "{*}",  # bare, they could be read as options of the \\ that ends the row above
    "–": "--", "—": "---", "“": "``", "”": "''", "’": "'", '"': "''",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}", "Ł": r"\L{}",
}
# fmt: on
_SPELLINGS = _IN_TEXT_MODE | {character: f"${math}$" for character, math in _IN_MATH_MODE.items()}
_ACCENT_COMMANDS = {
    "\N{COMBINING GRAVE ACCENT}": r"\`",
    "\N{COMBINING ACUTE ACCENT}": r"\'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": r"\^",
    "\N{COMBINING TILDE}": r"\~",
    "\N{COMBINING MACRON}": r"\=",
    "\N{COMBINING BREVE}": r"\u",
    "\N{COMBINING DOT ABOVE}": r"\.",
    "\N{COMBINING DIAERESIS}": r"\"",
    "\N{COMBINING RING ABOVE}": r"\r",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": r"\H",
    "\N{COMBINING CARON}": r"\v",
    "\N{COMBINING CEDILLA}": r"\c",
}

_EXPONENT = re.compile(r"e\+?(-?)0*(\d+)")  # its minus sign and its digits: ("-", "7") in 1.5e-07
_PRECISION_AND_TYPE = re.compile(r"(?:\.(\d+))?([fg])$")  # of a format: ("4", "g") in "+#.4g", and ("", "g") in "g"

# A table stands in a box of small type, which is shrunk to the line's width if it is wider.
_WIDTH_AT_MOST_LINE = r"\ifdim\width>\linewidth\linewidth\else\width\fi"
_SHRINK_TO_FIT = r"\resizebox{" + _WIDTH_AT_MOST_LINE + "}{!}"  # the height "!" keeps the proportions
_COMPACT_TYPE = r"\small\setlength{\tabcolsep}{4pt}"
_OPEN_FITTED_BOX = _SHRINK_TO_FIT + "{" + _COMPACT_TYPE + "%"  # the % keeps the line's end from adding a space
_CLOSE_FITTED_BOX = "}"
# LaTeX allows \caption only where \@captype is defined, as it is in a float. This defines it anywhere.
_ALLOW_CAPTION = r"\expandafter\def\csname @captype\endcsname{table}"


def _spelled(character: str) -> str:
    """A character as TeX spells it, or "?" if TeX's own fonts lack it. The comment above the table keeps it as is."""
    base, *marks = list(unicodedata.normalize("NFD", character))  # é becomes e and an acute accent
    if base in _SPELLINGS:
        return _SPELLINGS[base]
    if not (base.isascii() and base.isprintable()):
        return "?"
    for mark in marks:
        if mark in _ACCENT_COMMANDS:
            return _ACCENT_COMMANDS[mark] + "{" + base + "}"
    return base


def _tex(text: str) -> str:
    """Plain text as TeX. A long word, as in a file's name, may break between any two letters."""
    words = []
    for word in unicodedata.normalize("NFC", text).split():
        between_letters = r"\allowbreak{}" if len(word) > _LONGEST_UNBROKEN_WORD else ""
        words.append(between_letters.join(map(_spelled, word)))
    return " ".join(words)


def _rounded_number(text: str) -> str:
    """A number as the page shows it, set in math mode with its exponent as a power of ten."""
    escaped = text.replace(",", "{,}").replace("%", r"\%")
    with_power = _EXPONENT.sub(r"\\times10^{\1\2}", escaped)
    return f"${with_power}$"


def _rounding_options(spec: str) -> str:
    """The options by which siunitx rounds a number as this Python format does."""
    precision, kind = _PRECISION_AND_TYPE.findall(spec)[0]
    mode = "figures" if kind == "g" else "places"
    if precision:
        return f"round-mode={mode},round-precision={precision}"
    return f"round-mode={mode},round-precision=6,round-pad=false"  # as a bare "g": six digits, with no trailing zeros


def _cell(row: Row, index: int, column: Column, keeps_digits: bool) -> str:
    """One cell as TeX. With `keeps_digits` the source holds all the digits of a number, and siunitx rounds it."""
    value = row.cells[index]
    if not isinstance(value, float) or index in row.texts:
        return _tex(row.text(index, column))
    if not keeps_digits or abs(value) > _LARGEST_FOR_SIUNITX:
        return _rounded_number(row.text(index, column))
    if column.format.endswith("%"):
        return rf"\num[round-mode=figures,round-precision=2]{{{100 * float(value)!r}}}\,\%"
    options = _rounding_options(row.format_of(column))
    return rf"\num[{options}]{{{float(value)!r}}}"


def _heading(heading: str) -> str:
    """A column's heading as TeX. A single letter is a symbol, and a subscript may end it, as in `x_{1}`."""
    name, _, subscript = heading.removesuffix("}").partition("_{")
    is_symbol = re.fullmatch("[A-Za-z]", name)
    text = f"${name}$" if is_symbol else _tex(name)
    return rf"{text}\textsubscript{{{_tex(subscript)}}}" if subscript else text


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _tabular(table: Table, rows: list[Row], keeps_digits: bool) -> list[str]:
    """The lines of a `tabular` that holds these rows under the table's headings, and fits the page's width."""
    shown = {index: column for index, column in enumerate(table.columns) if not column.hidden}
    alignments = "".join("l" if column.format == "s" else "r" for column in shown.values())
    headings = [_heading(column.heading) for column in shown.values()]
    lines = [_OPEN_FITTED_BOX, rf"\begin{{tabular}}{{{alignments}}}", r"\toprule", _line(headings), r"\midrule"]
    for row in rows:
        cells = []
        for index, column in shown.items():
            text = _cell(row, index, column, keeps_digits)
            cells.append(rf"\underline{{{text}}}" if index in row.best else text)
        lines.append(_line(cells))
    return [*lines, r"\bottomrule", r"\end{tabular}" + _CLOSE_FITTED_BOX]


def _blocks(table: Table) -> list[str]:
    """The lines of a long table, in blocks between which a page may end. Rounding it by siunitx would take minutes."""
    lines = []
    for start in range(0, len(table.rows), ROWS_IN_A_BLOCK):
        rows = table.rows[start : start + ROWS_IN_A_BLOCK]
        lines += _tabular(table, rows, keeps_digits=False)
        lines.append(r"\par\medskip")
    return lines


def _comment(text: str) -> str:
    one_line = " ".join(text.split())
    return f"% {one_line}"


def as_latex(table: Table, comments: tuple[str, ...] = ()) -> str:
    """The LaTeX of a table with its caption and its note, under these comments. A short table is a float."""
    if len(table.rows) <= ROWS_IN_A_FLOAT:
        environment = "table"
        setup = r"\centering"
        body = _tabular(table, table.rows, keeps_digits=True) if table.rows else []
    else:
        environment = "center"
        setup = _ALLOW_CAPTION
        body = _blocks(table)
    lines = [
        *(_comment(text) for text in comments if text),
        _comment(rf"Needs \usepackage{{{PACKAGES}}}"),
        rf"\begin{{{environment}}}",
        setup,
        rf"\sloppy\caption{{{_tex(table.title)}}}",
        r"\nopagebreak\smallskip",
        *body,
        rf"\par\smallskip{{\footnotesize {_tex(table.note)}\par}}",
        rf"\end{{{environment}}}",
    ]
    return "\n".join(lines) + "\n"
