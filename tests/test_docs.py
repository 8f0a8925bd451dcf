"""The manual's examples run, and its links lead somewhere. pytest runs the Python examples as doctests."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import hsmix_app
import hsmix_core as hs

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LIBRARY = (ROOT / "docs/library.md").read_text(encoding="utf-8")
OWN_DATA = (ROOT / "docs/your-data.md").read_text(encoding="utf-8")
OWN_EQUATION = (ROOT / "docs/your-equation.md").read_text(encoding="utf-8")

COMMAND_AND_OUTPUT = re.compile(r"^\$ hsmix (.*)\n((?:[^$`].*\n)*)", re.MULTILINE)
TARGET_AND_ANCHOR = re.compile(r"\]\(([^)#]+)#?([^)]*)\)")
EXAMPLES = COMMAND_AND_OUTPUT.findall(LIBRARY + OWN_DATA + OWN_EQUATION)


def anchors_in(page):
    """One for each heading, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [heading.lower().replace(".", "").replace(" ", "-") for heading in headings]


def on_one_line(text):
    return " ".join(text.split())


@pytest.mark.parametrize(("words", "expected"), EXAMPLES, ids=[words for words, _ in EXAMPLES])
def test_a_command_prints_what_the_manual_shows(command, monkeypatch, words, expected):
    monkeypatch.chdir(ROOT)

    result = command(shlex.split(words))

    assert result.code == 0
    assert doctest.OutputChecker().check_output(expected, result.output, doctest.ELLIPSIS), result.output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_its_heading(page):
    for target, anchor in TARGET_AND_ANCHOR.findall(page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            assert anchor in anchors_in(page.parent / target)


@pytest.mark.parametrize(("package", "prefix"), [(hs, "hs"), (hsmix_app, "hsmix_app")], ids=["core", "app"])
def test_the_manual_names_every_public_name(package, prefix):
    missing = [name for name in package.__all__ if not re.search(rf"\b{prefix}\.{name}\b", LIBRARY)]

    assert missing == []


def test_the_worked_path_quotes_the_reading(command):
    result = command("eos --eta 0.35 --temperature 293.15 --model REF --sizes", ROOT / "docs/silica.csv")

    assert result.notes != ""
    assert on_one_line(result.notes) in on_one_line(OWN_DATA)
