"""The rows of a LaTeX table as lines with tabs between their cells."""

import re
from collections.abc import Iterator

from .lines import Line, is_comment

_TABULAR = re.compile(r"\\(begin|end)\{(?:tabular[x*]?|longtable|array|ruledtabular)\}")
_RULE = re.compile(
    r"""  \\ (?: hline | (?:top|mid|bottom|col|bot)rule | addlinespace | end(?:first)?head | end(?:last)?foot ) \b
            (?: \[ [^]]* \] )?                                        # \toprule[1pt]
        | \\ (?: cline | cmidrule | noalign ) (?: \( \w* \) )? \{ [^}]* \}  # \cmidrule(lr){2-3}""",
    re.VERBOSE,
)
_WRAPPER = re.compile(
    r"""  \\ (?: num (?:\[[^]]*\])? | text\w* | math\w+ | underline | emph | bm | multicolumn\{1\}\{[^{}]*\} )
            \{ ([^{}]*) \}  # \num{0.5} and \textbf{Z}
        | \{ ([,.*]) \}     # 0{,}5""",
    re.VERBOSE,
)
_INVISIBLE = re.compile(r"\$|\\[,;!()]|\\phantom\{[^}]*\}|\\(?:rm|bf|it)\b")  # $, \, and \phantom{0}
_SIGNS = {r"\times": "×", r"\cdot": "×", r"\%": "%", r"\&": "&", "~": " ", "--": "-"}
_ROW_END = re.compile(r"\\\\(?:\[[^]]*\])?|\\tabularnewline")  # \\ and \\[2pt]
_AMPERSAND, _PER_CENT = re.compile(r"(?<!\\)&"), re.compile(r"(?<!\\)%")  # but not \& and \%
_DEEPEST = 3  # wrappers within wrappers
_LONGEST_ROW = 10_000  # characters


def is_latex(lines: list[Line]) -> bool:
    return any("&" in text and "\\\\" in text and not is_comment(text) for _, text in lines)


def _cell(text: str) -> str:
    for _ in range(_DEEPEST):
        text = _WRAPPER.sub(lambda match: match[1] or match[2] or "", text)
    for command, sign in _SIGNS.items():
        text = text.replace(command, sign)
    return " ".join(_INVISIBLE.sub("", text).split())


def _without_arguments(text: str) -> str:
    """What follows \\begin{tabular} and its column specification, in which braces nest."""
    depth = 0
    for index, character in enumerate(text):
        if not depth and character not in "{[ ":
            return text[index:]
        depth += (character in "{[") - (character in "}]")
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
    """A row ends at \\\\, and not with the line. It has the number of the line on which it starts."""
    row, start = "", 0
    for number, source in _within_tables(lines):
        if source.lstrip().startswith("%"):
            yield Line(number, source)
            continue
        for index, part in enumerate(_ROW_END.split(_RULE.sub("", source))):
            if index:
                yield _as_line(start, row)
                row = ""
            if not row.strip():
                start = number
            row = f"{row} {part}"[:_LONGEST_ROW]
    yield _as_line(start, row)
