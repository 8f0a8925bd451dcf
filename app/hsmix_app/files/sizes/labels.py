"""Whether a label is understood: each of its words and signs must be part of a phrase that has a meaning there."""

import re

from . import vocabulary
from .reading import Reading
from .vocabulary import Phrases

# A word, or a sign other than punctuation. In "d/2" and "um^3", the / and the ^ need a meaning too.
_WORD_OR_SIGN = re.compile(r"""\w+ | [^\w\s.,:;=()\[\]{}"'$\\|-]""", re.VERBOSE)


def split_by_meaning(label: str, known: Phrases) -> tuple[list[str], list[str]]:
    """Return the words of a label that the `known` phrases cover in full, and then the others.

    >>> split_by_meaning("log10 Diameter", vocabulary.DIAMETER)
    (['diameter'], ['log10'])
    """
    text = vocabulary.words(label)
    covered: set[int] = set()
    for pattern in known.each:
        for match in pattern.finditer(text):
            covered.update(range(*match.span()))
    understood: list[str] = []
    unknown: list[str] = []
    for word in _WORD_OR_SIGN.finditer(text):
        is_covered = covered.issuperset(range(*word.span()))
        (understood if is_covered else unknown).append(word[0])
    return understood, unknown


def known_of_sizes(reading: Reading) -> Phrases:
    """Return all that the label of a reading's sizes may say. A unit must have the power that suits them."""
    known = vocabulary.OF_ANY_SIZES | vocabulary.UNITS_OF[reading.size]
    if reading.size == "volume":
        known |= vocabulary.VOLUME
    return known | vocabulary.OF_BINS if reading.amounts else known


def known_of_amounts(reading: Reading) -> Phrases:
    """Return all that the label of a reading's amounts may say."""
    if reading.amounts_are == "cumulative":
        return vocabulary.OF_ANY_AMOUNTS | vocabulary.OF_CUMULATIVE
    return vocabulary.OF_ANY_AMOUNTS
