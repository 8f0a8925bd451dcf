"""The core's parts stand in one order, the app keeps to their surfaces, and what users pickled still loads."""

import ast
import importlib.util
import pickle
import re
from pathlib import Path

import pytest
from pytest import approx

import hsmix_core as hs

CORE, TESTS = Path(hs.__file__).parent, Path(__file__).parents[1]
MANUAL = (CORE.parent / "docs/architecture.md").read_text(encoding="utf-8")
ORDER = re.findall(r"^\| `(\w+)(?:/|\.py)` \|", MANUAL.split("## The core")[1].split("\n## ")[0], re.M)
WHOLE_MODULES = {"hs": "hsmix_core", "checks": "hsmix_core.checks"}  # by the names under which the app imports them


def imports(path):
    """Each module of the core that a file imports, inside functions too, as a list of its parts."""
    package = ".".join(path.relative_to(CORE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{source}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1:] for name in names if name.startswith("hsmix_core."))


def test_the_manual_lists_every_part():
    assert sorted(ORDER) == sorted(
        {path.relative_to(CORE).parts[0].removesuffix(".py") for path in CORE.rglob("*.py")} - {"__init__"}
    )


@pytest.mark.parametrize("part", ORDER)
def test_no_import_runs_upward(part):
    for path in [*CORE.glob(f"{part}.py"), *CORE.glob(f"{part}/**/*.py")]:
        assert [name for name in imports(path) if ORDER.index(name[0]) > ORDER.index(part)] == [], path


@pytest.mark.parametrize("engine", ["mayer", "event_chain"])
def test_the_engines_import_no_approximation(engine):
    used = {
        part for path in (CORE / "monte_carlo" / engine).glob("*.py") for name in imports(path) for part in name[:2]
    }
    assert "checks" in used and not used & {"models", "reference", "properties", "finite_size", "estimates"}


def names_from_the_core(path):
    """Each name that a file takes from the core, with the module that it takes it from."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.level == 0 and node.module.startswith("hsmix_core"):
            yield from ((node.module, alias.name) for alias in node.names)
        if isinstance(node, ast.Import):
            assert not [alias.name for alias in node.names if alias.name.startswith("hsmix_core.")], path
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in WHOLE_MODULES:
            yield WHOLE_MODULES[node.value.id], node.attr


def test_the_app_keeps_to_each_parts_stated_surface():
    used = {pair for path in (CORE.parent / "app").rglob("*.py") for pair in names_from_the_core(path)}
    assert ("hsmix_core.checks", "integer") in used and ("hsmix_core.known", "FREEZING") in used
    for module, name in used - {("hsmix_core", "checks"), ("hsmix_core", "__version__")}:
        assert name in getattr(importlib.import_module(module), "__all__", []), f"{module} does not offer {name}"


def test_pickles_of_release_1_1_load():
    found = pickle.loads((TESTS / "stored/results-1.1.pickle").read_bytes())
    assert found["mixture"] == hs.Mixture([1, 0.5], [0.25, 0.75])
    assert hs.compressibility_factor(found["mixture"], 0.4, "BMCSL") == approx(5.68304254667891)
    assert (found["reference"].value, found["reference"].error) == approx((5.7074, 0.0006), abs=5e-5)
    assert found["references"].value[1] == approx(found["reference"].value)
    assert found["reference_virial"].value == approx(found["virial"].value, abs=4 * found["virial"].error)
    assert found["virial"].converged and found["virial"].samples == 2**22
    assert found["pressure"].particles == 256 and found["pressure"].bulk_value == approx(3.4, abs=0.02)
    assert found["reference"].warnings == ()


def test_pickles_of_release_1_2_keep_their_warnings():
    found = pickle.loads((TESTS / "stored/results-1.2.pickle").read_bytes())
    assert found["potentials"].value.shape == (3,) and found["potentials"].warnings == ()
    assert found["doubted"].value == approx(6.6065, abs=0.0035) and "unstable" in found["doubted"].warnings[0]
