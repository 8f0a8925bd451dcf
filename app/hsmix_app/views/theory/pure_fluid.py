"""The paper's Tables I and II."""

from collections.abc import Callable

from hsmix_core import limit_ratio
from hsmix_core.checks import MAX_ORDER
from hsmix_core.known import pure_virials

from ...drawing.table import Column, Row, Table
from ...scene import Scene

DIMENSIONS = range(2, 6)


def _by_order(title: str, first_order: int, value: Callable[[int, int, str], float], format: str, note: str) -> Table:
    """A table of `value(n, d, table)` with a row for each n: the paper's numbers, with today's beside them."""
    cases = [(d, table) for table in ("2001", "modern") for d in DIMENSIONS]
    columns = [Column("n", format="d")]
    for d, table in cases:
        subscript = "_{ " + table + "}"  # the space parts the table's name from the digit in "d = 2"
        columns.append(Column(f"d{d}_{table}", f"d = {d}{subscript}", format))
    rows = []
    for n in range(first_order, MAX_ORDER + 1):
        cells: list[float | None] = [n]
        for d, table in cases:
            is_tabulated = n in pure_virials(d, table)
            cells.append(value(n, d, table) if is_tabulated else None)
        rows.append(Row(cells))
    return Table(title, columns, rows, note)


def _coefficient(n: int, d: int, table: str) -> float:
    return pure_virials(d, table)[n]


def coefficients(scene: Scene) -> Table:
    note = (
        "The paper's values, then today's: exact up to n = 4 (Clisby and McCoy 2004; Lyberg 2005), and from "
        "Zhang and Pettitt (2014) beyond. An empty cell was unknown in 2001."
    )
    title = "Table I: the pure fluid's virial coefficients"
    return _by_order(title, first_order=2, value=_coefficient, format=".9g", note=note)


def limit_ratios(scene: Scene) -> Table:
    note = "SYH's value at α = 0 over the exact one, for one large sphere among n − 1 small. Ideally it is 1."
    return _by_order("Table II: the ratio R", first_order=3, value=limit_ratio, format=".3f", note=note)
