"""A table as a file, or as text for a terminal."""

import csv
import io
import json
import re
from typing import Any

from .table import Column, Table

_FORMULA = re.compile(r"(^|[;\t\r\n])(\s*[=+\-@])")
_TEX = str.maketrans(
    {
        **{character: "\\" + character for character in "&%$#_{}"},
        **{
            letter: f"$\\{name}$"
            for letter, name in zip("αβηµμρσ", ["alpha", "beta", "eta", "mu", "mu", "rho", "sigma"], strict=True)
        },
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": "$<$",
        ">": "$>$",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        "|": "$|$",
        "\n": " ",
        "\r": " ",
        "…": r"\dots{}",
        "−": "$-$",
        "±": r"$\pm$",
        "→": r"$\to$",
        "≤": r"$\le$",
        "₁": "$_1$",
        "₂": "$_2$",
    }
)


def _plain(value: Any) -> Any:
    return float(value) if isinstance(value, float) else value


def _csv_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return _FORMULA.sub(r"\1'\2", value) if isinstance(value, str) else _plain(value)


def as_csv(table: Table, comments: tuple[str, ...] = ()) -> str:
    """Summary rows become comments, so that a table of points reads back as points."""
    out = io.StringIO()
    out.writelines(f"# {comment}\n" for comment in comments if comment)
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(column.key for column in table.columns)
    for row in table.rows:
        if row.style == "summary":
            out.write("# ")
        writer.writerow(map(_csv_cell, row.cells))
    return out.getvalue()


def as_json(table: Table) -> str:
    keys = [column.key for column in table.columns]
    rows = [dict(zip(keys, map(_plain, row.cells), strict=True)) for row in table.rows if row.style != "summary"]
    return json.dumps(rows, indent=1) + "\n"


def as_text(table: Table) -> str:
    lines = [[column.key for column in table.columns]]
    lines += [
        [column.text(cell, row.style != "summary") for column, cell in zip(table.columns, row.cells, strict=True)]
        for row in table.rows
    ]
    lines = [["".join(filter(str.isprintable, text)) for text in line] for line in lines]
    widths = [max(map(len, texts)) for texts in zip(*lines, strict=True)]
    sides = [str.ljust if column.format == "s" else str.rjust for column in table.columns]
    return "".join(
        "  ".join(side(text, width) for side, text, width in zip(sides, line, widths, strict=True)).rstrip() + "\n"
        for line in lines
    )


def _tex_cell(column: Column, value: Any) -> str:
    """A float keeps all its digits in the source, and siunitx rounds it as the page does."""
    if not isinstance(value, float):
        return column.text(value).translate(_TEX)
    rounding = re.search(r"\.(\d+)([fg%])", column.format)
    if not rounding:
        return rf"\num{{{float(value)!r}}}"
    digits, kind = rounding.groups()
    options = f"round-mode={'figures' if kind == 'g' else 'places'},round-precision={digits}"
    return rf"\num[{options}]{{{float(value) * (100 if kind == '%' else 1)!r}}}" + r"\,\%" * (kind == "%")


def _tex_heading(heading: str) -> str:
    text, _, subscript = heading.removesuffix("}").partition("_{")
    text = f"${text}$" if re.fullmatch("[A-Za-z]", text) else text.translate(_TEX)
    return rf"{text}\textsubscript{{{subscript.translate(_TEX)}}}" if subscript else text


def as_latex(table: Table, comments: tuple[str, ...] = ()) -> str:
    shown = [(index, column) for index, column in enumerate(table.columns) if not column.hidden]
    headings = [_tex_heading(column.heading) for _, column in shown]
    lines = [f"% {comment}" for comment in (*comments, r"Needs \usepackage{booktabs,siunitx}") if comment]
    lines += [r"\begin{table}", r"\centering", rf"\caption{{{f'{table.title}. {table.note}'.translate(_TEX)}}}"]
    lines.append(rf"\begin{{tabular}}{{{''.join('l' if column.format == 's' else 'r' for _, column in shown)}}}")
    lines += [r"\toprule", " & ".join(headings) + r" \\", r"\midrule"]
    for row in table.rows:
        cells = {index: _tex_cell(column, row.cells[index]) for index, column in shown}
        lines.append(
            " & ".join(rf"\underline{{{text}}}" if index in row.best else text for index, text in cells.items())
            + r" \\"
        )
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", r"\end{table}", ""])
