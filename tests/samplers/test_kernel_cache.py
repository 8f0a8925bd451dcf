"""A copy of the core with one small kernel, whose constant stands in another file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hsmix_core

KERNEL = """
from .jit import kernel
from .constant import FACTOR

@kernel
def scaled(x):
    return FACTOR * x
"""
RUN = "from core.probe import scaled; print(scaled(10), len(scaled.stats.cache_hits))"
# Small files such as the index can still be written, as on a disk that is nearly full.
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)); "
READ_ONLY = "import tempfile; tempfile.TemporaryFile = lambda dir: open('/nowhere/file', 'w'); "


@pytest.fixture
def core(tmp_path):
    folder = tmp_path / "core"
    folder.mkdir()
    for name in ("jit.py", "kernel_cache.py", "sealed_cache.py"):
        shutil.copy(Path(hsmix_core.__file__).parent / "monte_carlo" / name, folder)
    (folder / "probe.py").write_text(KERNEL)
    (folder / "constant.py").write_text("FACTOR = 2")
    assert run(folder) == (20, "compiled")
    return folder


def run(core, before=""):
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    output = subprocess.check_output([sys.executable, "-B", "-c", before + RUN], cwd=core.parent, env=environment)
    value, hits = map(int, output.split())
    return value, "loaded" if hits else "compiled"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file sizes")
def test_a_change_in_another_file_recompiles_even_on_a_full_disk(core):
    assert run(core, READ_ONLY) == (20, "loaded")
    (core / "constant.py").write_text("FACTOR = 3")
    assert run(core, FULL_DISK) == (30, "compiled")
    assert run(core) == (30, "compiled")  # the new index must not lead to the old code


def test_a_damaged_cache_is_rebuilt(core):
    (index,), (code,) = core.rglob("*.nbi"), core.rglob("*.nbc")
    index.write_bytes(b"")
    assert run(core) == (20, "compiled")
    content = bytearray(code.read_bytes())
    content[len(content) // 4] ^= 0xFF
    code.write_bytes(content)
    assert run(core) == (20, "compiled")
    assert run(core) == (20, "loaded")


def test_prepared_kernels_are_used_where_the_cache_lies_elsewhere(core, tmp_path):
    assert run(core, f"import os; os.environ['NUMBA_CACHE_DIR'] = {str(tmp_path / 'elsewhere')!r}; ") == (20, "loaded")


OTHER_NUMBAS = {
    "a class is gone": "del caching.InTreeCacheLocator",
    "an attribute has another name": "caching.Cache.__init__ = lambda self, function: None",
    "a method takes other arguments": "caching.Cache.load_overload = caching.Cache.save_overload = lambda self: None",
}
SECOND_KERNEL = "from core.jit import kernel; import core.probe; kernel(core.probe.scaled.py_func)(1); "


@pytest.mark.parametrize("change", OTHER_NUMBAS)
def test_with_other_private_parts_kernels_are_compiled_and_that_is_said_once(core, capfd, change):
    always_warn = "import warnings; warnings.simplefilter('always'); "
    other_numba = f"from numba.core import caching; {OTHER_NUMBAS[change]}; "

    assert run(core, always_warn + other_numba + SECOND_KERNEL) == (20, "compiled")
    assert capfd.readouterr().err.count("cannot keep compiled code") == 1
