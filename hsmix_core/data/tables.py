"""The reader of the shipped tables."""

import csv
from pathlib import Path

FOLDER = Path(__file__).parent


def rows(file_name: str) -> list[dict[str, str]]:
    with (FOLDER / file_name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
