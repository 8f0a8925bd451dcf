"""The example in docs/architecture.md, added to a copy of the project as that page says."""

import doctest
import os
import shutil
import subprocess
import sys

from hosting import ROOT

PROBE = """
from hsmix_app.command.main import main
from hsmix_app.web.panels import changed_panels
from hsmix_app.scene import Scene

for view in ("explore", "sizes", "scoreboard", "theory"):
    panels = changed_panels(Scene(view=view, models=("ONE",)), {})
    print(*[name for name, panel in panels.items() if "ONE" in str(panel)])
main("eos --alpha 0.5 --x1 0.5 --eta 0.5 --model one --pure CS".split())
"""


def test_one_module_and_one_line_add_an_approximation(tmp_path):
    shutil.copytree(ROOT / "hsmix_core", tmp_path / "hsmix_core", ignore=shutil.ignore_patterns("__pycache__"))
    models = tmp_path / "hsmix_core" / "models"
    examples = doctest.DocTestParser().get_examples((ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"))
    (models / "one.py").write_text("".join(example.source for example in examples), encoding="utf-8")
    registry = (models / "__init__.py").read_text(encoding="utf-8")
    registry = registry.replace("import barrio_solana,", "import one, barrio_solana,")
    (models / "__init__.py").write_text(registry.replace("bmcsl.MODEL,", "bmcsl.MODEL, one.MODEL,"), encoding="utf-8")

    environment = os.environ | {"PYTHONPATH": str(ROOT / "app")}
    words = subprocess.check_output([sys.executable, "-c", PROBE], cwd=tmp_path, env=environment, text=True).split()
    assert {
        "virial-graph",
        "eos-graph",
        "deviation-table",
        "virial-scores",
        "eos-scores",
        "theory",
        "maps-graph",
        "sizes-values",
    } <= set(words)
    assert words[-5:-2] == ["ONE", "13", "5"]  # Carnahan and Starling's Z and βa at η = 1/2
