"""The paper's Tables I and II."""

from collections.abc import Callable

from hsmix_core import limit_ratio
from hsmix_core.checks import MAX_ORDER
from hsmix_core.known import pure_virials

from ...drawing.table import Column, Row, Table
from ...scene import Scene

DIMENSIONS = range(2, 6)


def _by_order(title: str, first: int, value: Callable[[int, int, str], float], format: str, note: str) -> Table:
    """The paper's numbers, with today's beside them."""
    cases = [(d, table) for table in ("2001", "modern") for d in DIMENSIONS]
    columns = [
        Column("n", format="d"),
        *(Column(f"d{d}_{table}", f"d = {d}_{{ {table}}}", format) for d, table in cases),
    ]
    rows = [
        Row([n, *(value(n, d, table) if n in pure_virials(d, table) else None for d, table in cases)])
        for n in range(first, MAX_ORDER + 1)
    ]
    return Table(title, columns, rows, note)


def coefficients(scene: Scene) -> Table:
    note = (
        "The paper's values, then today's: exact up to n = 4 (Clisby and McCoy 2004; Lyberg 2005), and from "
        "Zhang and Pettitt (2014) beyond. An empty cell was unknown in 2001."
    )
    return _by_order(
        "Table I: the pure fluid's virial coefficients", 2, lambda n, d, table: pure_virials(d, table)[n], ".9g", note
    )


def limit_ratios(scene: Scene) -> Table:
    note = "SYH's value at α = 0 over the exact one, for one large sphere among n − 1 small. Ideally it is 1."
    return _by_order("Table II: the ratio R", 3, limit_ratio, ".3f", note)
