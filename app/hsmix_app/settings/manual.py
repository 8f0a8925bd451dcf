"""The manual's table of a link's parameters. As a script, this writes it anew in the page that it is given."""

import re
import sys
from pathlib import Path

from .links import as_text
from .table import DECLARED, Setting

_HEAD = "| Parameter | Meaning | Values | Default |\n|---|---|---|---|\n"


def _default(row: Setting) -> str:
    text = as_text(row.default)
    if not text:
        return "none"
    return f"`{text}`, or the end of the range" if row.range_in else f"`{text}`"


def markdown() -> str:
    rows = [f"| `{name}` | {row.help} | {row.kind.in_words()} | {_default(row)} |\n" for name, row in DECLARED.items()]
    return _HEAD + "".join(rows)


def with_table(page: str) -> str:
    """The text of a page, with its table of parameters brought up to date."""
    return re.sub(re.escape(_HEAD) + r"(?:\|.*\n)*", lambda _: markdown(), page)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_table(path.read_text(encoding="utf-8")), encoding="utf-8")
