"""The finished points of a build, one line of JSON each, safe against a kill at any moment."""

import csv
import json
import os
import tempfile
from pathlib import Path

from ..checks import InputError
from .points import KINDS, Point, Row

FORMAT = 1
FILE_NAME = "checkpoint.jsonl"


def _is_point(record: Row) -> bool:
    """Whether a line's JSON is a point in this format. It raises KeyError or TypeError if it has another shape."""
    return (
        record["format"] == FORMAT
        and record["kind"] in KINDS
        and isinstance(record["row"], dict)
        and record["rel_error"] > 0
    )


def _write_table(path: Path, rows: list[Row]) -> None:
    """Write the rows as CSV, sorted by their first four columns."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows, key=lambda row: list(row.values())[:4]))


class Checkpoint:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.path = folder, folder / FILE_NAME
        self.records: dict[str, Row] = {}
        content = self.path.read_bytes() if self.path.exists() else b""
        self._size = content.rfind(b"\n") + 1  # what follows the last newline was cut short by a kill
        for number, line in enumerate(content[: self._size].splitlines(), 1):
            if line.strip():
                self._remember(line, number)

    def _remember(self, line: bytes, number: int) -> None:
        try:
            record = json.loads(line)
            is_point = _is_point(record)
            self.records[record["key"]] = record
        except (ValueError, KeyError, TypeError):
            is_point = False
        if not is_point:
            raise InputError(
                f"{self.path}, line {number}, is not a point in checkpoint format {FORMAT}: "
                "remove that line, upgrade hsmix, or choose another folder"
            )

    def check_writable(self) -> None:
        """Refuse now a folder in which a finished point, or the tables at the end, could not be written."""
        try:
            tempfile.TemporaryFile(dir=self.folder).close()
            if self.path.exists():
                self.path.open("ab").close()
        except OSError as error:
            raise InputError(f"cannot write in the folder {self.folder}: {error.strerror}") from None

    def has(self, point: Point) -> bool:
        """Whether the point is finished, to its own precision or a better one."""
        record = self.records.get(point.key)
        return record is not None and record["rel_error"] <= point.rel_error

    def add(self, point: Point, row: Row) -> None:
        record = {"format": FORMAT, "key": point.key, "kind": point.kind, "rel_error": point.rel_error, "row": row}
        with self.path.open("ab") as file:
            file.truncate(self._size)
            self._size += file.write(json.dumps(record).encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())
        self.records[point.key] = record

    def write_tables(self) -> list[Path]:
        """Write every finished point as CSV, in the form that the package ships."""
        paths = []
        for kind, point in KINDS.items():
            rows = [point.completed(record["row"]) for record in self.records.values() if record["kind"] == kind]
            if rows:
                path = self.folder / point.file_name
                _write_table(path, rows)
                paths.append(path)
        return paths
