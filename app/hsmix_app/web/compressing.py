"""Compressing one file, with a cache on disk for those that take seconds."""

import gzip
import hashlib
from contextlib import suppress
from pathlib import Path

import brotli

CACHE = Path(__file__).parent / "__pycache__"
_CACHED_FROM = 200_000  # bytes
_BROTLI_QUALITY = 10  # Plotly takes 6 s. The best quality takes three times as long, to save 2%.
_BROTLI_WINDOW = 23  # 2²³ bytes hold all of Plotly
_GZIP_LEVEL = 6


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _cached_brotli(path: Path, content: bytes) -> bytes | None:
    """What the cache holds for this content, unless it is missing or damaged."""
    with suppress(OSError, brotli.error):
        packed = path.read_bytes()
        if brotli.decompress(packed) == content:
            return packed
    return None


def _brotli(content: bytes) -> bytes:
    path = CACHE / f"{digest_of(content)}.br"
    if packed := _cached_brotli(path, content):
        return packed
    packed = brotli.compress(content, quality=_BROTLI_QUALITY, lgwin=_BROTLI_WINDOW)
    if len(content) >= _CACHED_FROM:
        with suppress(OSError):  # the disk may be read-only
            CACHE.mkdir(exist_ok=True)
            path.write_bytes(packed)
    return packed


def encodings_of(content: bytes) -> dict[str, bytes]:
    """The content in each encoding, the best first. Browsers accept Brotli only over TLS or on loopback."""
    return {"br": _brotli(content), "gzip": gzip.compress(content, _GZIP_LEVEL)}
