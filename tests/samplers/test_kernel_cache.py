"""The cache of compiled code, on a copy of the core with one small kernel whose constant stands in another file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import hsmix_core

KERNEL = """
from .jit import kernel
from .constant import FACTOR

@kernel
def scaled(x):
    return FACTOR * x
"""
WITHOUT_SCIPY = "import sys; sys.modules['scipy'] = None"  # which Numba would take time to load
CALL = "from core.probe import scaled; print(scaled(10), len(scaled.stats.cache_hits))"
# Small files such as the index can still be written, as on a disk that is nearly full.
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))"
READ_ONLY = "import tempfile; tempfile.TemporaryFile = lambda dir: open('/nowhere/file', 'w')"
ALWAYS_WARN = "import warnings; warnings.simplefilter('always')"
SECOND_KERNEL = "from core.jit import kernel; import core.probe; kernel(core.probe.scaled.py_func)(1)"
OTHER_NUMBAS = {
    "a class is gone": "del caching.InTreeCacheLocator",
    "an attribute has another name": "caching.Cache.__init__ = lambda self, function: None",
    "a method takes other arguments": "caching.Cache.load_overload = caching.Cache.save_overload = lambda self: None",
}


class Call(NamedTuple):
    value: int
    was_loaded: bool


def compiled(value):
    return Call(value, was_loaded=False)


def loaded(value):
    return Call(value, was_loaded=True)


def call_kernel(core, *preparations):
    """Call the kernel in a new process, after these lines of code."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    code = "\n".join([WITHOUT_SCIPY, *preparations, CALL])
    output = subprocess.check_output([sys.executable, "-B", "-c", code], cwd=core.parent, env=environment)
    value, hits = map(int, output.split())
    return Call(value, was_loaded=hits > 0)


@pytest.fixture(scope="module")
def compiled_core(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compiled") / "core"
    folder.mkdir()
    for name in ("jit.py", "kernel_cache.py", "sealed_cache.py"):
        shutil.copy(Path(hsmix_core.__file__).parent / "monte_carlo" / name, folder)
    (folder / "probe.py").write_text(KERNEL, encoding="utf-8")
    (folder / "constant.py").write_text("FACTOR = 2", encoding="utf-8")
    assert call_kernel(folder) == compiled(20)
    return folder


@pytest.fixture
def core(compiled_core, tmp_path):
    """A copy, with its cache, that a test may damage."""
    return shutil.copytree(compiled_core, tmp_path / "core")


def test_a_kernel_is_loaded_from_a_read_only_folder(core):
    assert call_kernel(core, READ_ONLY) == loaded(20)


def test_prepared_kernels_are_used_where_the_cache_lies_elsewhere(core, tmp_path):
    move_cache = f"import os; os.environ['NUMBA_CACHE_DIR'] = {str(tmp_path / 'elsewhere')!r}"

    assert call_kernel(core, move_cache) == loaded(20)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file sizes")
def test_a_change_in_another_file_recompiles_even_on_a_full_disk(core):
    (core / "constant.py").write_text("FACTOR = 3", encoding="utf-8")

    assert call_kernel(core, FULL_DISK) == compiled(30)
    assert call_kernel(core) == compiled(30)  # the new index must not lead to the old code


def test_a_damaged_cache_is_rebuilt(core):
    (index,) = core.rglob("*.nbi")
    index.write_bytes(b"")
    assert call_kernel(core) == compiled(20)

    (code,) = core.rglob("*.nbc")
    content = bytearray(code.read_bytes())
    content[len(content) // 4] ^= 0xFF
    code.write_bytes(content)
    assert call_kernel(core) == compiled(20)

    assert call_kernel(core) == loaded(20)


@pytest.mark.parametrize("change", OTHER_NUMBAS)
def test_with_other_private_parts_kernels_are_compiled_and_that_is_said_once(core, capfd, change):
    other_numba = f"from numba.core import caching; {OTHER_NUMBAS[change]}"

    assert call_kernel(core, ALWAYS_WARN, other_numba, SECOND_KERNEL) == compiled(20)
    assert capfd.readouterr().err.count("cannot keep compiled code") == 1
