"""Reading the numbers in a figure, which travel in Plotly's binary form."""

import base64

import numpy as np


def unpacked(array):
    """The server writes them in single precision, which is good to about 1e-7."""
    return np.frombuffer(base64.b64decode(array["bdata"]), "<f4").astype(float)
