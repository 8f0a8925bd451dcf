"""The rows of a LaTeX table as lines with tabs between their cells."""

import re
from collections.abc import Iterator

from .lines import Line, is_comment

_TABULAR = re.compile(r"\\(begin|end)\{(?:tabular[x*]?|longtable|array|ruledtabular)\}")  # \begin{tabular}
_RULE = re.compile(
    r"""  \\ (?: hline | (?:top|mid|bottom|col|bot)rule | addlinespace | end(?:first)?head | end(?:last)?foot ) \b
            (?: \[ [^]]* \] )?                                        # \toprule[1pt]
        | \\ (?: cline | cmidrule | noalign ) (?: \( \w* \) )? \{ [^}]* \}  # \cmidrule(lr){2-3}""",
    re.VERBOSE,
)
_WRAPPER = re.compile(
    r"""  \\ (?: num (?: \[ [^]]* \] )?         # \num{0.5} and \num[round-mode=none]{0.5}
               | text\w*                        # \textbf{Z}
               | math\w+                        # \mathrm{Z}
               | underline | emph | bm          # \emph{Z}
               | multicolumn\{1\} \{[^{}]*\} )  # \multicolumn{1}{c}{Z}
          \{ ([^{}]*) \}                        # the argument, which is kept
        | \{ ([,.*]) \}                         # or punctuation in braces: 0{,}5""",
    re.VERBOSE,
)
_INVISIBLE = re.compile(r"\$|\\[,;!()]|\\phantom\{[^}]*\}|\\(?:rm|bf|it)\b")  # $, \, and \phantom{0}
_SIGNS = {r"\times": "×", r"\cdot": "×", r"\%": "%", r"\&": "&", "~": " ", "--": "-"}
_ROW_END = re.compile(r"\\\\(?:\[[^]]*\])?|\\tabularnewline")  # \\ and \\[2pt]
_AMPERSAND = re.compile(r"(?<!\\)&")  # the & between cells, but not \&
_PER_CENT = re.compile(r"(?<!\\)%")  # the % of a comment, but not \%
_DEEPEST = 3  # wrappers within wrappers
_LONGEST_ROW = 10_000  # characters


def is_latex(lines: list[Line]) -> bool:
    r"""Whether some line is a row of a LaTeX table, such as `0.3 & 3.98 \\`."""
    return any("&" in text and "\\\\" in text and not is_comment(text) for _, text in lines)


def _unwrapped(wrapper: re.Match[str]) -> str:
    argument, punctuation = wrapper.groups()
    return argument or punctuation or ""


def _cell(text: str) -> str:
    r"""Return the plain text of a cell: `$\mathbf{1.5}\times 10^3$` gives `1.5× 10^3`."""
    for _ in range(_DEEPEST):
        text = _WRAPPER.sub(_unwrapped, text)
    for command, sign in _SIGNS.items():
        text = text.replace(command, sign)
    return " ".join(_INVISIBLE.sub("", text).split())


def _without_arguments(text: str) -> str:
    r"""Return what follows the arguments of \begin{tabular}, in which braces nest: `[t]{l@{}r} a & b` gives `a & b`."""
    depth = 0
    for index, character in enumerate(text):
        if not depth and character not in "{[ ":
            return text[index:]
        if character in "{[":
            depth += 1
        elif character in "}]":
            depth -= 1
    return ""


def _within_tables(lines: list[Line]) -> Iterator[Line]:
    """The comment lines, and the source between \\begin and \\end. A file that has neither is all table."""
    is_inside = not any(_TABULAR.search(line.text) for line in lines)
    for number, text in lines:
        if text.lstrip().startswith("%"):
            yield Line(number, text)
            continue
        source = _PER_CENT.split(text)[0]
        boundary = _TABULAR.search(source)
        if boundary and boundary[1] == "begin":
            is_inside = True
            yield Line(number, _without_arguments(source[boundary.end() :]))
        elif boundary and is_inside:
            is_inside = False
            yield Line(number, source[: boundary.start()] + r"\\")  # the last row needs no end of its own
        elif is_inside:
            yield Line(number, source)


def _as_line(number: int, row: str) -> Line:
    return Line(number, "\t".join(map(_cell, _AMPERSAND.split(row))))


def rows_and_comments(lines: list[Line]) -> Iterator[Line]:
    r"""Yield each comment, and each row with the number of the line on which it starts. A row ends only at \\."""
    row, start = "", 0
    for number, source in _within_tables(lines):
        if source.lstrip().startswith("%"):
            yield Line(number, source)
            continue
        parts = _ROW_END.split(_RULE.sub("", source))
        for index, part in enumerate(parts):
            follows_a_row_end = index > 0
            if follows_a_row_end:
                yield _as_line(start, row)
                row = ""
            if not row.strip():
                start = number
            row = f"{row} {part}"[:_LONGEST_ROW]
    yield _as_line(start, row)
