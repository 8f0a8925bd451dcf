"""Values that this project's code did not produce."""

import math
from pathlib import Path

import pandas as pd


def table(name):
    return pd.read_csv(Path(__file__).parent / f"{name}.csv")


def rows(name):
    return list(table(name).itertuples(index=False))


def unit(d, n):
    """v_d^(n−1)."""
    return (math.pi ** (d / 2) / math.gamma(d / 2 + 1) / 2**d) ** (n - 1)
