"""Where the page's own files are, and the name of this build of them."""

import hashlib
from pathlib import Path

import hsmix_core

_APP = Path(__file__).parents[1]
ASSETS = _APP / "assets" if (_APP / "assets").is_dir() else _APP.parents[1] / "assets"  # a wheel, or a checkout
_SOURCE_ENDINGS = (".py", ".md", ".js", ".css", ".svg", ".csv", ".json")


def _digest_of_sources() -> str:
    folders = (_APP, ASSETS, Path(hsmix_core.__file__).parent)
    paths = {path for folder in folders for path in folder.rglob("*") if path.suffix in _SOURCE_ENDINGS}
    contents = [path.read_bytes() for path in sorted(paths) if path.is_file()]
    return hashlib.blake2s(b"\0".join(contents), digest_size=6).hexdigest()


BUILD = _digest_of_sources()  # it changes with anything that the page runs or shows
