"""What the samplers' tests leave out without `--long`, and how their tolerances follow."""

import math

from lengths import repeats

# Each dimension compiles its own kernels, from one source. Of those above 3, the short form compiles only one.
SAMPLED_DIMENSIONS = repeats([1, 2, 3, 5], [1, 2, 3, 4, 5, 6, 7, 8])
SIMULATED_DIMENSIONS = repeats([1, 2, 3, 5], [1, 2, 3, 4, 5])


def noise_factor(size, long_size):
    """A standard error from a sample of this size, over that of the long form."""
    return math.sqrt(long_size / size)


def assert_near_one(ratio, bounds, size, long_size):
    """`bounds` are the long form's. A smaller sample gets as many of its own standard errors, in the logarithm."""
    low, high = (bound ** noise_factor(size, long_size) for bound in bounds)
    assert low < ratio < high
