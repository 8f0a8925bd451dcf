"""The core's parts stand in one order, the app keeps to their surfaces, and heavy libraries load only on use."""

import ast
import importlib.util
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CORE = ROOT / "hsmix_core"
WHOLE_MODULES = {"hs": "hsmix_core", "checks": "hsmix_core.checks"}  # by the names under which the app imports them


def parts_in_the_manual():
    """The first column of the manual's table of the core, from the lowest part to the highest."""
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    section = manual.split("## The core")[1].split("\n## ")[0]
    return re.findall(r"^\| `(\w+)(?:/|\.py)` \|", section, re.M)


PARTS = parts_in_the_manual()


def nodes_of(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imported_names(path):
    """The full name of all that a file of the core imports, inside functions too."""
    package = ".".join(path.parent.relative_to(ROOT).parts)
    for node in nodes_of(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)


def imports_from_the_core(path):
    """Each as a list, such as ["known", "pure", "FREEZING"]."""
    return [name.split(".")[1:] for name in imported_names(path) if name.startswith("hsmix_core.")]


def test_the_manual_lists_every_part():
    on_disk = {path.relative_to(CORE).parts[0].removesuffix(".py") for path in CORE.rglob("*.py")}

    assert sorted(PARTS) == sorted(on_disk - {"__init__"})


@pytest.mark.parametrize("part", PARTS)
def test_no_import_runs_upward(part):
    allowed = PARTS[: PARTS.index(part) + 1]

    for path in [*CORE.glob(f"{part}.py"), *CORE.glob(f"{part}/**/*.py")]:
        for imported_part, *_ in imports_from_the_core(path):
            assert imported_part in allowed, path


@pytest.mark.parametrize("engine", ["mayer", "event_chain"])
def test_the_engines_import_no_approximation(engine):
    used = set()
    for path in (CORE / "monte_carlo" / engine).glob("*.py"):
        for name in imports_from_the_core(path):
            used.update(name[:2])  # the part, and the module in it

    assert "checks" in used  # so the search does find imports
    assert used.isdisjoint({"models", "reference", "properties", "finite_size", "estimates"})


@pytest.fixture(scope="module")
def app_nodes():
    """The app's imports, and its uses of attributes."""
    kinds = (ast.Import, ast.ImportFrom, ast.Attribute)
    return [node for path in (ROOT / "app").rglob("*.py") for node in nodes_of(path) if isinstance(node, kinds)]


@cache
def stated_surface(module):
    """Its `__all__`, read from the source, since importing an engine would load Numba."""
    path = ROOT.joinpath(*module.split("."))
    source = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    for node in nodes_of(source):
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return ast.literal_eval(node.value)
    return []


def names_from_the_core(nodes):
    """Each name that is taken from the core, with the module that it is taken from."""
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.level == 0 and node.module.startswith("hsmix_core"):
            yield from ((node.module, alias.name) for alias in node.names)
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in WHOLE_MODULES:
            yield WHOLE_MODULES[node.value.id], node.attr


def test_the_app_imports_no_part_by_its_dotted_name(app_nodes):
    """What it then took from that part would escape the next test."""
    modules = [alias.name for node in app_nodes if isinstance(node, ast.Import) for alias in node.names]

    assert [name for name in modules if name.startswith("hsmix_core.")] == []


def test_the_app_keeps_to_each_parts_stated_surface(app_nodes):
    used = set(names_from_the_core(app_nodes))

    assert ("hsmix_core.checks", "integer") in used  # so the search does find attributes
    assert ("hsmix_core.known", "FREEZING") in used  # and imports
    for module, name in used - {("hsmix_core", "checks"), ("hsmix_core", "__version__")}:
        assert name in stated_surface(module), f"{module} does not offer {name}"


def modules_loaded_by(*lines):
    code = "\n".join([*lines, "import sys", "print(*sys.modules)"])
    return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


@pytest.mark.slow
def test_the_core_loads_no_heavy_library():
    loaded = modules_loaded_by("import hsmix_core")

    assert loaded & {"numba", "dash", "plotly", "flask", "pandas"} == set()


@pytest.mark.slow
def test_the_reference_loads_no_numba():
    loaded = modules_loaded_by(
        "import hsmix_core as hs",
        "hs.reference_pressure(hs.Mixture.binary(0.5, 0.5), 0.3)",
        "hs.reference_virial(2, 3, 0.4)",
    )

    assert "numba" not in loaded
