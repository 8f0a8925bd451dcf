"""The lines of a sheet, kept in blocks. A string for each line of a long list would take ten times its size."""

import bisect
import re
from collections.abc import Iterable, Iterator

from ..errors import Unreadable
from .lines import Line

_BLOCK_LINES, _BLOCK_CHARACTERS = 1024, 200_000  # a block ends at whichever comes first
_DIGIT = re.compile("[0-9]")
LONGEST_LINE = 4_000_000  # characters. Once split into cells, a line takes thirty times its size in memory.


class Text:
    """The lines of a file or a sheet, numbered from 1, blank ones included."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.blocks: list[str] = []
        self.starts: list[int] = []  # the number of each block's first line
        self.height = 0  # the number of the last line that is not empty
        pending: list[str] = []
        size = number = 0
        for number, line in enumerate(lines, 1):
            if len(line) > LONGEST_LINE:
                raise Unreadable(f"line {number} has more than {LONGEST_LINE:,} characters")
            if line:
                self.height = number
            pending.append(line)
            size += len(line)
            if len(pending) == _BLOCK_LINES or size > _BLOCK_CHARACTERS:
                self._add_block(pending, number)
                pending, size = [], 0
        self._add_block(pending, number)

    def _add_block(self, lines: list[str], last_number: int) -> None:
        self.starts.append(last_number - len(lines) + 1)
        self.blocks.append("\n".join(lines))

    def block_with(self, number: int) -> int:
        return bisect.bisect_right(self.starts, number) - 1

    def lines_of(self, block: int) -> Iterator[tuple[int, str]]:
        return enumerate(self.blocks[block].split("\n"), self.starts[block])

    def written_blocks(self, first: int = 0) -> Iterator[int]:
        """Yield the blocks from the `first` on that have any text. A workbook may hold a million empty lines."""
        return (block for block in range(first, len(self.blocks)) if self.blocks[block].strip("\n"))

    def __iter__(self) -> Iterator[tuple[int, str]]:
        for block in range(len(self.blocks)):
            yield from self.lines_of(block)

    def sample(self, count: int) -> list[Line]:
        """Return at most `count` lines that have a digit, from all parts of the text."""
        blocks = [block for block, text in enumerate(self.blocks) if _DIGIT.search(text)]
        block_step = 1 + len(blocks) // count
        lines = []
        for block in blocks[::block_step]:
            lines += [Line(number, text) for number, text in self.lines_of(block) if _DIGIT.search(text)]
        line_step = 1 + len(lines) // count
        return lines[::line_step]
