"""The options by which a user says how to read a table of sizes."""

MEANINGS = {
    "size": ("diameter", "radius", "area"),
    "by": ("number", "volume"),
    "bins": ("middles", "lower", "upper"),
    "amounts": ("per-bin", "cumulative", "density"),
}
AMONG_PROPOSALS = ("sample", "size-column", "amount-column")  # these choose among what a recogniser has found
POINTING = ("size-cells", "amount-cells")  # with these, no recogniser runs
OPTIONS = ("sheet", *AMONG_PROPOSALS, *MEANINGS, *POINTING, "separator")
NO_AMOUNTS = "none"  # each row is one particle
