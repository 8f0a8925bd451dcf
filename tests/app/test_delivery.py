"""How the page's files travel, and how long they are kept."""

import gzip
import re

import brotli
import pytest

from hsmix_app.web import compressing, delivery
from hsmix_app.web.build import ASSETS, BUILD
from hsmix_app.web.host import Host
from hsmix_app.web.server import create_app

UNPACK = {"gzip": gzip.decompress, "br": brotli.decompress}
LARGE_FILE = b"hard spheres " * 20_000  # over the 200 kB from which a copy is kept on disk
FILES_OF_EACH_KIND = ["/assets/page.css", "/_dash-layout", "/_dash-component-suites/dash/dcc/async-slider.js"]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """Its files are compressed at the fastest levels, and kept apart from those that a real server will send."""
    with pytest.MonkeyPatch.context() as while_serving:
        while_serving.setattr(delivery, "_compressed", {})
        app = create_app(Host())
        with pytest.MonkeyPatch.context() as while_compressing:
            while_compressing.setattr(compressing, "CACHE", tmp_path_factory.mktemp("compressed"))
            while_compressing.setattr(compressing, "_BROTLI_QUALITY", 0)
            while_compressing.setattr(compressing, "_GZIP_LEVEL", 1)
            delivery.compress_files(app)
        yield app.server.test_client()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(compressing, "CACHE", tmp_path)
    return tmp_path


def addresses_in(index):
    addresses = re.findall(r'(?:src|href)="(/[^"]+)"', index.text)
    assert len(addresses) > 20, "the pattern no longer finds the index's files"
    return addresses


@pytest.mark.slow
def test_browsers_keep_the_files_of_this_build(client):
    for address in addresses_in(client.get("/")):
        assert "immutable" in client.get(address).headers["Cache-Control"], address


@pytest.mark.parametrize(
    "address", ["/", "/assets/scripts/view.js?build=old", "/?build={}", "/_dash-layout?build={}", "/health?build={}"]
)
def test_browsers_ask_again_for_what_can_change(client, address):
    assert client.get(address.format(BUILD)).headers["Cache-Control"] == "no-cache"


@pytest.mark.parametrize(("accepted", "encoding"), [("gzip", "gzip"), ("gzip, br, zstd", "br")])
@pytest.mark.slow
def test_every_file_arrives_compressed_and_whole_though_no_request_compresses(client, monkeypatch, accepted, encoding):
    monkeypatch.delattr(brotli, "compress")
    monkeypatch.delattr(gzip, "compress")
    headers = {"Accept-Encoding": accepted}

    for address in [*addresses_in(client.get("/", headers=headers)), "/_dash-layout"]:
        reply = client.get(address, headers=headers)

        assert reply.content_encoding == encoding, address
        assert "Accept-Encoding" in reply.vary, address
        assert UNPACK[encoding](reply.data) == client.get(address).data, address


@pytest.mark.parametrize(
    ("prefixes", "path"),
    [
        ({"url_base_pathname": "/hs/"}, "/hs/assets/page.css"),
        ({"requests_pathname_prefix": "/hs/"}, "/assets/page.css"),
    ],
)
def test_files_are_compressed_and_kept_under_a_prefix_too(monkeypatch, prefixes, path):
    monkeypatch.setattr(delivery, "_compressed", {})
    monkeypatch.setattr(delivery, "encodings_of", lambda content: {"br": content})
    app = create_app(Host(prefixes=prefixes))
    delivery.compress_files(app)

    reply = app.server.test_client().get(f"{path}?build={BUILD}", headers={"Accept-Encoding": "br"})

    assert reply.content_encoding == "br"
    assert "immutable" in reply.headers["Cache-Control"]


@pytest.mark.parametrize("address", FILES_OF_EACH_KIND)
def test_one_weak_tag_stands_for_all_encodings(client, address):
    tag = client.get(address, headers={"Accept-Encoding": ""}).headers["ETag"]

    assert tag.startswith("W/")
    for encoding in UNPACK:
        assert client.get(address, headers={"Accept-Encoding": encoding}).headers["ETag"] == tag


@pytest.mark.parametrize("address", FILES_OF_EACH_KIND)
def test_a_file_that_the_browser_has_gets_an_empty_304_that_varies_too(client, address):
    tag = client.get(address).headers["ETag"]

    reply = client.get(address, headers={"If-None-Match": tag, "Accept-Encoding": "br"})

    assert reply.status_code == 304
    assert reply.data == b""
    assert "Accept-Encoding" in reply.vary


def test_a_file_that_is_not_ready_goes_as_it_is(client, monkeypatch):
    monkeypatch.setattr(delivery, "_compressed", {})

    reply = client.get("/assets/page.css", headers={"Accept-Encoding": "gzip, br, zstd"})

    assert reply.content_encoding is None
    assert reply.data == (ASSETS / "page.css").read_bytes()


def test_a_large_file_is_compressed_once(cache, monkeypatch):
    packed = compressing.encodings_of(LARGE_FILE)["br"]
    monkeypatch.delattr(brotli, "compress")

    assert compressing.encodings_of(LARGE_FILE)["br"] == packed


@pytest.mark.parametrize(
    "damaged", [lambda packed: packed[:-5], lambda _: brotli.compress(b"something else")], ids=["cut short", "another"]
)
def test_a_damaged_copy_is_made_anew(cache, damaged):
    packed = compressing.encodings_of(LARGE_FILE)["br"]
    (copy,) = cache.iterdir()
    copy.write_bytes(damaged(packed))

    assert compressing.encodings_of(LARGE_FILE)["br"] == packed
    assert copy.read_bytes() == packed


def test_answers_arrive_compressed_and_whole(client):
    packed = client.post("/_api/view", json={}, headers={"Accept-Encoding": "gzip"})

    assert gzip.decompress(packed.data) == client.post("/_api/view", json={}).data
