"""The example in docs/architecture.md, added to a copy of the project as that page says."""

import doctest
import os
import shutil
import subprocess
import sys

from hosting import ROOT

# It prints the panels that show the model on one line, and then the command's table.
PROBE = """
from hsmix_app.command.main import main
from hsmix_app.scene import Scene
from hsmix_app.web.panels import changed_panels

for view in ("explore", "sizes", "scoreboard", "theory"):
    panels = changed_panels(Scene(view=view, models=("ONE",)), {})
    print(*[name for name, panel in panels.items() if "ONE" in str(panel)], end=" ")
print()
main("eos --alpha 0.5 --x1 0.5 --eta 0.5 --model one --pure CS".split())
"""
PANELS_WITH_MODELS = {
    "virial-graph",
    "eos-graph",
    "deviation-table",
    "virial-scores",
    "eos-scores",
    "theory",
    "maps-graph",
    "sizes-values",
}


def add_the_example_to(models):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    section = page.split("## Adding an approximation")[1]
    module = "".join(example.source for example in doctest.DocTestParser().get_examples(section))
    (models / "one.py").write_text(module, encoding="utf-8")

    registry = (models / "__init__.py").read_text(encoding="utf-8")
    registry = registry.replace("import barrio_solana,", "import one, barrio_solana,")
    registry = registry.replace("bmcsl.MODEL,", "bmcsl.MODEL, one.MODEL,")
    (models / "__init__.py").write_text(registry, encoding="utf-8")


def test_one_module_and_one_line_add_an_approximation(tmp_path):
    shutil.copytree(ROOT / "hsmix_core", tmp_path / "hsmix_core", ignore=shutil.ignore_patterns("*.nb?"))
    add_the_example_to(tmp_path / "hsmix_core/models")
    environment = os.environ | {"PYTHONPATH": str(ROOT / "app")}

    output = subprocess.check_output([sys.executable, "-c", PROBE], cwd=tmp_path, env=environment, text=True)

    panels, header, cells = (line.split() for line in output.splitlines())
    row = dict(zip(header, cells, strict=True))
    assert set(panels) >= PANELS_WITH_MODELS
    assert row["model"] == "ONE"
    assert row["Z"] == "13"  # Carnahan and Starling's, at η = 1/2
    assert row["a_ex"] == "5"  # likewise
