"""The manual's examples run, and its links lead somewhere. pytest runs the Python examples as doctests."""

import doctest
import re

import pytest

import hsmix_core as hs
from hosting import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LIBRARY = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
OWN_DATA = (ROOT / "docs" / "your-data.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "expected"), re.findall(r"^\$ hsmix (.*)\n((?:[^$`].*\n)*)", LIBRARY + OWN_DATA, re.M)
)
def test_command_examples(command, monkeypatch, words, expected):
    monkeypatch.chdir(ROOT)
    code, output, _ = command(words)
    assert code == 0 and doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.M)
            anchors = [heading.lower().replace(".", "").replace(" ", "-") for heading in headings]  # as GitHub does
            assert anchor in anchors


def test_the_public_surface_is_documented():
    assert [name for name in hs.__all__ if not re.search(rf"\bhs\.{name}\b", LIBRARY)] == []


def test_the_worked_path_quotes_the_reading(command):
    notes = command("eos --eta 0.35 --temperature 293.15 --model REF --sizes", ROOT / "docs/silica.csv")[2]
    assert " ".join(notes.split()) in " ".join(OWN_DATA.split())
