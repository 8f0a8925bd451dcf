"""The bytes in which a sweep travels to the browser, where `assets/scripts/sweeps.js` reads them.

A sweep holds some texts and some lines for each of the S steps of one slider. An empty reply holds no sweep.

Layout
------
    4 bytes    H, an unsigned integer, least significant byte first
    H bytes    the header: JSON in UTF-8, compressed as one zlib stream (RFC 1950)
    the rest   the numbers, compressed as a second zlib stream, which is there even if it holds nothing

The header
----------
It is an object with three fields:

    values     The slider's value at each step, in rising order. The length of this list is S.
    html       An object. Under the id of an element of the page is a list of S texts: its HTML at each step.
    lines      A list with an object for each line, in the order in which their numbers are stored.

The object of a line has these fields, but only one of the last two:

    plot       The id of the plot that the line is in.
    uid        The `uid` of its Plotly trace. The plot on show may have no such trace.
    axis       Its vertical axis: "y" for the main one, or "y2" for the strip's.
    points     P, the number of its points, which is the same at every step.
    grain      The unit in which its y is stored, in the units of the axis.
    x          If its x is the same at every step: the P values, rounded to seven decimal places.
    x_grain    If its x changes from step to step: the unit in which x is stored, 1/16000 of the largest x.

Decoding the numbers, in five stages
------------------------------------
1. Join the bytes. Decompressed, the stream has 2N bytes: the low bytes of N numbers, and then their high bytes.
   Counting from 0, number k is `byte[k] + 256 * byte[N + k]`.
2. Unfold the signs. An even number f stands for f/2, and an odd one for −(f + 1)/2.
   So 0, 1, 2, 3, 4, …, 65535 stand for 0, −1, 1, −2, 2, …, −32768.
3. Cut the numbers into blocks. Each line in turn takes S × P numbers for its y, and then, if it has an `x_grain`,
   S × P more for its x. Nothing lies between the blocks, and nothing is left over. A block is a table c[step][point],
   stored row by row: all the points of step 0, then all those of step 1, and so on.
4. Undo the differences in each block, by three running sums in place:
   a. along each row: for point = 1, …, P − 1 in turn, add c[step][point − 1] to c[step][point];
   b. down each column: for step = 1, …, S − 1 in turn, add c[step − 1][point] to c[step][point];
   c. down each column again, in the same way.
   The sums wrap round as signed 16-bit integers do: add or take away 65536 until each is from −32768 to 32767.
5. Scale. An entry of −32768 means that the value is missing (NaN), as where a line has ended. The page leaves that
   point out. Any other entry is multiplied by the line's `grain`, or in a block of x by its `x_grain`.

A decoded value is within half a grain of the true one, unless that lies beyond ±32000 grains or is infinite.
It is then stored as ±32000.

Example
-------
This header announces three steps and one line of two points:

    {"values": [0.1, 0.2, 0.3], "html": {"note": ["a", "b", "c"]},
     "lines": [{"plot": "graph", "uid": "W", "axis": "y", "points": 2, "grain": 0.5, "x": [0.0, 1.0]}]}

Its numbers decompress to the twelve bytes `06 01 01 04 00 f0 00 00 00 00 00 ff`, which decode as follows:

                        step 0       step 1       step 2
    1. joined           6    1       1    4       0    65520
    2. unfolded         3   -1      -1    2       0    32760
    4a. along rows      3    2      -1    1       0    32760
    4b. down columns    3    2       2    3       2    32763
    4c. and again       3    2       5    5       7   -32768     (32768 has wrapped round)
    5. y              1.5  1.0     2.5  2.5     3.5  missing

Why this form
-------------
The differences of smooth curves hold little but the rounding. Folding makes small numbers of either sign small
positive ones, so nearly all the high bytes are zero. The whole compresses to about two bits a point.
"""

import struct
import zlib
from collections.abc import Mapping

import numpy as np
from pydantic_core import to_json

from hsmix_core.checks import Array

from ..drawing.sweep import Steps, Swept

_MAX_COUNT = 32_000  # of grains, in either direction
_MISSING = -32_768  # the count that stands for NaN
_GRAINS_IN_LARGEST_X = 16_000
_X_DECIMALS = 7
# Low levels of compression, since a hand is on the slider while the sweep is built.
_HEADER_LEVEL = 2
_NUMBERS_LEVEL = 1


def _block(values: Array, grain: float) -> Array:
    """The flat block of 16-bit differences that stands for values[step, point]. It reverses decoding stages 5 and 4."""
    rounded = np.rint(values / grain).clip(-_MAX_COUNT, _MAX_COUNT)
    counts = np.nan_to_num(rounded, nan=_MISSING).astype(np.int16)
    for _ in range(2):  # second differences from step to step: stages 4c and 4b
        counts[1:] -= counts[:-1].copy()
    counts[:, 1:] -= counts[:, :-1].copy()  # first differences from point to point: stage 4a
    return counts.ravel()


def _compressed_numbers(blocks: list[Array]) -> bytes:
    """The zlib stream that holds these blocks. It reverses decoding stages 3, 2 and 1."""
    signed = np.concatenate(blocks) if blocks else np.zeros(0, np.int16)
    sign_mask = signed >> 15  # all ones for a negative number, and otherwise all zeros
    folded = (signed << 1) ^ sign_mask  # 2n, or −2n − 1 for a negative n
    byte_pairs = folded.astype("<i2").view(np.uint8).reshape(-1, 2)  # [number, (low, high)]
    lows_then_highs = byte_pairs.T.tobytes()
    compressor = zlib.compressobj(_NUMBERS_LEVEL, strategy=zlib.Z_RLE)  # it seeks only runs of one byte
    return compressor.compress(lows_then_highs) + compressor.flush()


def packed(steps: Steps, swept: Swept, grains: Mapping[tuple[str, str], float]) -> bytes:
    """The bytes of a sweep. `grains` holds the unit to which y is rounded, for each (plot, axis)."""
    entries = []
    blocks = []
    for plot, lines in swept.lines.items():
        for line in lines:
            grain = grains[plot, line.axis]
            entry = {"plot": plot, "uid": line.uid, "axis": line.axis, "points": line.y.shape[1], "grain": grain}
            blocks.append(_block(line.y, grain))
            if line.x.ndim == 1:
                entry["x"] = line.x.round(_X_DECIMALS).tolist()
            else:
                x_grain = float(line.x.max()) / _GRAINS_IN_LARGEST_X
                entry["x_grain"] = x_grain
                blocks.append(_block(line.x, x_grain))
            entries.append(entry)

    header = {"values": steps.values.tolist(), "html": swept.html, "lines": entries}
    compressed_header = zlib.compress(to_json(header), _HEADER_LEVEL)
    header_length = struct.pack("<I", len(compressed_header))
    return header_length + compressed_header + _compressed_numbers(blocks)
