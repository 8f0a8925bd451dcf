"""The lesson. tests/app/test_teaching.py checks every figure in its answers against the core."""

from ..settings import MANY_SIZES_MODELS, as_query
from .step import Step

_ONE_CURVE = ("W",)  # the first steps are about the fluid, and not yet about the approximations
_FOUR_RECIPES = ("SYH", "W", "H", "BS")

LESSON = (
    Step(
        "What Z is",
        as_query(x1=1, eta=0.1, models=_ONE_CURVE),
        "pressure-card",
        "Z is the pressure of hard spheres, over that of an ideal gas with as many particles. "
        "How much harder do they push when they fill 40% of space?",
        "Drag η, the part of space that is filled, from 0.1 to 0.4.",
        "Z rises from 1.52 to 6.95. Each sphere takes room from the others, so they collide more often than "
        "points would.",
    ),
    Step(
        "Mixing",
        as_query(x1=1, against="share", models=_ONE_CURVE),
        "pressure-card",
        "Now swap some of the spheres for small ones, and keep 40% of space filled. Does Z rise or fall?",
        "Drag the share of the filled volume from 100% down to 0.",
        "It falls, from 6.95 to 4.20, and returns when only small spheres are left. "
        "Small ones use the holes between the large, so any mixture is less crowded than one size.",
    ),
    Step(
        "B* says why",
        as_query(n=2, n1=1, alpha=1, models=_ONE_CURVE),
        "virial-card",
        "Z = 1 + B₂ρ + B₃ρ² + …, at the density ρ. B₂ averages the room that pairs deny each other, and B*₁,₁ is "
        "its part for one large and one small sphere, in units of the large diameter. How does that shrink?",
        "Drag α, the small spheres' diameter, from 1 to 0.3.",
        "From 2.09 to 0.58. Two large spheres still have 2.09, and two small ones 0.06, which average 1.08. "
        "So an unlike pair takes less room than its share, and that is why mixing lowers Z.",
    ),
    Step(
        "Four recipes",
        as_query(n=5, n1=2, alpha=0.5),
        "virial-card",
        "For five spheres no formula is known. The curves are four recipes for B*, and the circles are measured. "
        "Which recipe holds when the sizes differ most?",
        "Drag α down to 0.1, and read the strip under the plot: it shows how far off each is.",
        "W does: it is within 1%. BS and SYH are 3% and 4% off, and H is 20% too low, which is off the strip.",
    ),
    Step(
        "A simulation",
        as_query(d=2, alpha=0.7, x1=0.5, eta=0.5, view="simulate"),
        "run-card",
        "A simulation measures Z by counting collisions. Why does the band around its estimate narrow ever more "
        "slowly?",
        "Watch the run settle on the reference. Then raise η.",
        "The error of a mean falls as the square root of the count. Half the error takes four times the collisions.",
        run="simulate",
    ),
    Step(
        "Depletion",
        as_query(d=2, alpha=0.2, x1=0.04, eta=0.6, view="simulate"),
        "box-card",
        "Nothing attracts these discs. Why do the large ones keep coming close to each other?",
        "Watch the box. Then find their contacts in g(r), the plot of their neighbours.",
        "Small discs cannot enter a narrow gap between two large ones, so they push on the outer sides alone. "
        "This is depletion: large discs in contact leave more room for the small.",
        run="simulate",
    ),
    Step(
        "Where to trust them",
        as_query(view="scoreboard", models=_FOUR_RECIPES),
        "maps-card",
        "Each map shows how far one recipe's Z is from the reference, for every mixture. Where do they fail?",
        "Click the darkest place on a map. Then lower η.",
        "Where the sizes differ most, and the large spheres fill about half of the volume or more. "
        "At a lower η every map fades.",
    ),
    Step(
        "Many sizes",
        as_query(view="sizes", width=0.05, models=MANY_SIZES_MODELS),
        "sizes-pressure-card",
        "Real colloids come in a spread of sizes. Does a wider spread act as mixing did?",
        "Drag δ, the width of the sizes, from 0.05 to 0.5. For more questions, see the explorations in Theory.",
        "Yes: Z falls from 6.91 to 4.81 at the same η. Any spread of sizes lets the small use the holes between the "
        "large.",
    ),
)
