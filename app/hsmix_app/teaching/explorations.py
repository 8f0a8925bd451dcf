"""Questions for students. tests/app/test_teaching.py checks every figure in the answers against the core."""

from ..settings import as_query
from .step import Step

EXPLORATIONS = (
    Step(
        "Rods on a line",
        as_query(d=1, x1=0.5, eta=0.5),
        "pressure-card",
        "In one dimension, fill half the line. What do the sizes do to Z, and why?",
        "Change α and x₁ as you like.",
        "Nothing: Z = 2 for every mixture. Rods cannot pass each other, so cutting out their lengths leaves an "
        "ideal gas on what remains of the line. That gives Z = 1/(1 − η), whatever the sizes.",
    ),
    Step(
        "Does mixing raise the pressure?",
        as_query(x1=1, against="share"),
        "pressure-card",
        "Hold η at 0.4 for spheres with α = 0.3. For which mixture is Z lowest?",
        "Move the large spheres' share from 100% to 0.",
        "Both ends are a pure fluid, with Z = 6.95. Between them Z is always lower, and W puts its minimum, 4.20, "
        "near x₁ = 0.13. Small spheres use the holes between large ones, so a mixture is less crowded at the same η.",
    ),
    Step(
        "A fraction of what?",
        as_query(x1=0.0625, eta=0.15),
        "pressure-card",
        "With α = 0.3, only one sphere in sixteen is large. What share of the filled volume do they hold?",
        "Guess, and read it beside the share's slider. Then try d = 5.",
        "They hold 71% in d = 3 and 96% in d = 5, since volume grows as the diameter to the power d. "
        "A few large particles can rule a mixture.",
    ),
    Step(
        "One large sphere among dust",
        as_query(d=5, n=5, n1=1, alpha=0.3, x1=0.5, eta=0.1, models=("SYH", "W")),
        "virial-card",
        "For d = 5 and n = 5, which of SYH and W heads for the circles of the top family, B*(1, 4)?",
        "Follow it with α towards 0.",
        "W does. Tiny spheres feel one large sphere only as lost room, so they act as a pure fluid of four. "
        "W is built on that limit. SYH overshoots it by 46%: this is the ratio R of Table II.",
    ),
    Step(
        "When the exact limit is not exact",
        as_query(d=5, n=5, n1=2, alpha=0.01, x1=0.5, eta=0.1, models=("SYH", "W")),
        "sample-panel",
        "The paper's limit says that B*(2, 3) tends to 0.0466 in d = 5 as α → 0, and W obeys. Is the limit right?",
        "Watch the sampler at α = 0.01.",
        "No. The sampler finds 0.0417, already below the limit, on the way to 0.0405. When two large spheres nearly "
        "touch, small ones are shut out of the gap and push them together. This depletion attraction is left out "
        "of the limit, and with three small spheres in d = 5 it does not fade as α → 0.",
        run="sample",
    ),
    Step(
        "Right for the wrong reason",
        as_query(x1=0.0625, pure="CS"),
        "paper-table-3",
        "In Table III, SYH is the best in nine rows of ten. Does it keep the lead where the pure fluid is more "
        "accurate?",
        "Compare Table IV.",
        "No: it keeps one row. Its RMS grows from 0.023 to 0.034, while W's falls from 0.020 to 0.010. "
        "Carnahan–Starling is a little low and the SYH recipe a little high, and in Table III the two errors cancel.",
    ),
    Step(
        "Do the models agree with the truth, or with each other?",
        as_query(d=5, alpha=0.4, x1=0.05, eta=0.18, models=("SYH", "W")),
        "pressure-card",
        "In d = 5, SYH and W lie almost on top of each other. Does that make them right?",
        "Read the strip, then switch on SP.",
        "No. They are within 0.7% of each other, but W is 3.9% above the reference. They share a flaw: outside d = 1 "
        "and 3 neither has the exact third virial coefficient. SP has it, and is off by 0.9%.",
    ),
)
