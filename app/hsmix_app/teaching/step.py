"""One step of the lesson, of the explorations, or of the paper's figures."""

from typing import NamedTuple


class Step(NamedTuple):
    title: str
    query: str  # its settings, as a whole link: what it leaves out is at its default
    panel: str  # the id of the element that it is about, which is brought into view
    words: str  # a question, or what there is to see
    action: str = ""  # what to move
    answer: str = ""  # hidden until it is asked for
    run: str = ""  # the name of the live run that it starts
