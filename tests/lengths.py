"""Random tests have a short form for every day, and a long one for `--long`. The short one is the long one's start."""

is_long = False  # conftest.py sets it before any test is collected


def repeats(short, long):
    return long if is_long else short
