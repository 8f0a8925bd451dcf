"""The options by which a user says how to read a table of sizes."""

MEANINGS = {
    "size": ("diameter", "radius", "area", "volume"),
    "by": ("number", "volume", "surface"),
    "bins": ("middles", "lower", "upper"),
    "amounts": ("per-bin", "cumulative", "density", "per-log"),
}
AMONG_PROPOSALS = ("sample", "size-column", "amount-column")  # these choose among what a recogniser has found
POINTING = ("size-cells", "amount-cells")  # these replace what a recogniser has found
OPTIONS = ("sheet", *AMONG_PROPOSALS, *MEANINGS, *POINTING, "separator", "unit")
NO_AMOUNTS = "none"  # each row is one particle
