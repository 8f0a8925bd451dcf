"""The manual's examples run, and its links lead somewhere. pytest runs the Python examples as doctests."""

import doctest
import re

import pytest

import hsmix_core as hs
from hosting import ROOT
from hsmix_app.state import State

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LIBRARY = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("words", "expected"), re.findall(r"^\$ hsmix (.*)\n((?:[^$`].*\n)*)", LIBRARY, re.M))
def test_command_examples(command, words, expected):
    code, output, _ = command(words)
    assert code == 0 and doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_public_surface_is_documented():
    assert [name for name in hs.__all__ if f"hs.{name}(" not in LIBRARY] == []
    teaching = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    assert [name for name in State().parameters() if f"| `{name}` |" not in teaching] == []


def test_the_citation_has_the_version():
    assert f"\nversion: {hs.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
