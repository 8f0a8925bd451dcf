"""Random distributions, written in every layout and read back, whole and damaged."""

import random
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

from hsmix_app.files.sizes import read_sizes
from hsmix_core.checks import InputError
from lengths import repeats


class Bins:
    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        count, self.by = int(rng.integers(6, 40)), str(rng.choice(["number", "volume"]))
        steps = np.arange(count + 1)
        if rng.random() < 0.5:
            self.edges = rng.uniform(0.1, 50) * rng.uniform(1.08, 1.3) ** steps
            self.middles = np.sqrt(self.edges[:-1] * self.edges[1:])
        else:
            self.edges = rng.uniform(0.1, 50) * (rng.integers(2, 9) + steps)
            self.middles = (self.edges[:-1] + self.edges[1:]) / 2
        peaks = rng.uniform(0.2, 0.8, (2, 1)) * count
        shares = 0.01 + np.exp(-(((steps[:-1] - peaks) / (0.15 * count)) ** 2)).sum(axis=0)
        self.shares = 100 * shares / shares.sum()
        self.lows, self.highs = self.edges[:-1], self.edges[1:]
        self.particles = rng.permutation(np.repeat(self.middles, np.ceil(self.shares).astype(int)))


def columns(named):
    return [list(named), *zip(*named.values(), strict=True)]


def plain(bins):
    return columns({"Diameter (nm)": bins.middles, f"{bins.by} (%)": bins.shares})


BINNED = {
    "plain": plain,
    "falling": lambda b: [plain(b)[0], *plain(b)[:0:-1]],
    "swapped": lambda b: [row[::-1] for row in plain(b)],
    "radii": lambda b: columns({"Radius (nm)": b.middles / 2, f"{b.by} fraction": b.shares / 100}),
    "numbered bins": lambda b: columns({"Bin": range(1, len(b.lows) + 1), "Diameter": b.middles, b.by: b.shares}),
    "title and total": lambda b: [[f"Distribution by {b.by}"], [], ["Diameter", "%"], *plain(b)[1:], ["Total", 100]],
    "units row": lambda b: [["Diameter", b.by], ["nm", "%"], *plain(b)[1:], [], ["Measured in May"]],
    "empty column": lambda b: [[row[0], "", row[1]] for row in plain(b)],
    "rows": lambda b: [[f"Distribution by {b.by}"], ["Diameter (nm)", *b.middles], ["Latex", *b.shares]],
    "lower edges": lambda b: columns({"Lower diameter": b.lows, b.by: b.shares}),
    "upper edges": lambda b: columns({"Upper diameter": b.highs, b.by: b.shares}),
    "both edges": lambda b: columns({"Diameter from": b.lows, "Diameter to": b.highs, b.by: b.shares}),
    "ranges": lambda b: columns(
        {"Diameter": [f"{x:.9g}-{y:.9g}" for x, y in zip(b.lows, b.highs, strict=True)], b.by: b.shares}
    ),
    "undersize": lambda b: columns({"Diameter": b.highs, f"Cumulative {b.by} (%)": b.shares.cumsum()}),
    "oversize": lambda b: columns({"Diameter": b.lows, f"Oversize {b.by} (%)": b.shares[::-1].cumsum()[::-1]}),
    "density": lambda b: columns({"Diameter (nm)": b.middles, f"{b.by} density (%/nm)": b.shares / np.diff(b.edges)}),
    "density in the logarithm": lambda b: columns(
        {"Lower diameter": b.lows, f"d{b.by[0].upper()}/dlogD": b.shares / np.diff(np.log10(b.edges))}
    ),
    "a row of densities": lambda b: [
        ["Diameter", *b.middles],
        [f"d{b.by[0].upper()}/dD", *b.shares / np.diff(b.edges)],
    ],
}
LISTED = {
    "one column": lambda p: columns({"Diameter": p}),
    "numbered": lambda p: columns({"Particle number": range(1, len(p) + 1), "Diameter (nm)": p}),
    "ImageJ": lambda p: columns({"": range(1, len(p) + 1), "Area": np.pi * p**2 / 4, "Circ.": 0.9 + np.sin(p) / 10}),
    "with volumes": lambda p: columns({"Diameter": p, "Volume": np.pi * p**3 / 6}),
    "places": lambda p: columns({"x": np.sin(p), "y": np.cos(p), "radius": p / 2}),
}


def written(rows, seed):
    separator, mark = [(",", "."), ("\t", "."), (";", ","), (";", ".")][seed % 4]
    cells = [[each if isinstance(each, str) else f"{each:.9g}" for each in row] for row in rows]
    return [separator.join(each.replace(".", mark) if each[-1:].isdigit() else each for each in row) for row in cells]


class Found(NamedTuple):
    diameters: np.ndarray  # rising
    per_cents: np.ndarray
    by: str
    doubts: list


def read(lines):
    found = read_sizes("\n".join(lines).encode(), {})
    order = np.argsort(found.diameters)
    return Found(
        np.array(found.diameters)[order],
        100 * np.array(found.amounts)[order] / sum(found.amounts),
        found.by,
        found.doubts,
    )


@pytest.mark.parametrize("layout", BINNED)
@pytest.mark.slow
def test_bins_come_back(layout):
    for seed in range(repeats(3, 24)):
        bins = Bins(seed)
        found = read(written(BINNED[layout](bins), seed))

        # Cells have nine digits, of which the differences of cumulative amounts keep five.
        assert found.diameters == approx(bins.middles, rel=1e-6), seed
        assert found.per_cents == approx(bins.shares, rel=1e-4), seed
        assert found.by == bins.by, seed
        assert found.doubts == [], seed


@pytest.mark.parametrize("layout", LISTED)
def test_particles_come_back(layout):
    for seed in range(repeats(3, 12)):
        bins = Bins(seed)
        found = read(written(LISTED[layout](bins.particles), seed))

        assert found.diameters == approx(bins.middles), seed
        assert found.per_cents == approx(100 * np.ceil(bins.shares) / len(bins.particles)), seed
        assert found.by == "number", seed
        assert found.doubts == [], seed


def damaged(lines, rng):
    """Damage that leaves a trace. A changed digit, or a row that is gone, is just another table."""
    lines, place = list(lines), rng.choice([k for k, line in enumerate(lines) if line[-1:].isdigit()])
    line, cut = lines[place], rng.randrange(1, len(lines[place]))
    lines[place : place + 1] = rng.choice(
        [
            [line[:cut] + rng.choice(["?", "x", '"', "\0", "(", "#REF!", "\ufffd"]) + line[cut:]],
            [line[:cut] + rng.choice("?x*") + line[cut + 1 :]],
            ["", line],
            ["# checked", line],
            ["see the note", line],
            [line + rng.choice([" ", "\r", "\t", ";;", ",,"])],
            ["-" + line],
        ]
    )
    return lines


@pytest.mark.slow
def test_damage_gives_the_right_result_or_a_refusal():
    rng, outcomes = random.Random(1), []
    for seed in range(repeats(50, 1200)):
        bins, layout = Bins(seed), rng.choice([*BINNED, *LISTED])
        lines = written(BINNED[layout](bins) if layout in BINNED else LISTED[layout](bins.particles), seed)
        broken = damaged(lines, rng)
        try:
            found = read(broken)
        except InputError:
            outcomes.append("refused")
        else:
            sound, damage = read(lines), set(broken) - set(lines)
            assert found.diameters == approx(sound.diameters), damage
            assert found.per_cents == approx(sound.per_cents), damage
            assert found.by == sound.by, damage
            outcomes.append("read")
    for outcome in ("read", "refused"):
        assert outcomes.count(outcome) > len(outcomes) / 4  # or the test would say little of that one
