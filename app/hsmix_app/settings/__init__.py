"""The page's settings: `table` declares each one, `kinds` says what one can be, and `links` reads and writes them."""

from .kinds import Choice, Choices, Number, Numbers, Switch
from .links import Notice, as_query, as_text, parse, query_of, x1_at_share
from .table import (
    DECLARED,
    ETA_ENDS,
    FLUID_ETAS,
    FLUIDS,
    LESSON_STEPS,
    MANY_SIZES_ETA_ENDS,
    MANY_SIZES_MODELS,
    MAX_LINKED_SIZES,
    MODEL_SETTINGS,
    SHAPES,
    VIEW_NAMES,
    Settings,
)

__all__ = [
    "DECLARED",
    "ETA_ENDS",
    "FLUIDS",
    "FLUID_ETAS",
    "LESSON_STEPS",
    "MANY_SIZES_ETA_ENDS",
    "MANY_SIZES_MODELS",
    "MAX_LINKED_SIZES",
    "MODEL_SETTINGS",
    "SHAPES",
    "VIEW_NAMES",
    "Choice",
    "Choices",
    "Notice",
    "Number",
    "Numbers",
    "Settings",
    "Switch",
    "as_query",
    "as_text",
    "parse",
    "query_of",
    "x1_at_share",
]
