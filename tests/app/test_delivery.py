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


def prepared_client(**host):
    app = create_app(Host(**host))
    delivery.compress_files(app)
    return app.server.test_client()


@pytest.fixture(scope="module")
def client():
    return prepared_client()


def addresses_in(index):
    addresses = re.findall(r'(?:src|href)="(/[^"]+)"', index.text)
    assert len(addresses) > 20
    return addresses


def test_only_files_of_this_build_are_kept_by_browsers(client):
    assert all("immutable" in client.get(address).headers["Cache-Control"] for address in addresses_in(client.get("/")))
    changeable = ["/", "/assets/scripts/view.js?build=old"]
    changeable += [f"/{path}?build={BUILD}" for path in ("", "_dash-layout", "health")]
    assert {client.get(address).headers["Cache-Control"] for address in changeable} == {"no-cache"}


@pytest.mark.parametrize(("accepted", "encoding"), [("gzip", "gzip"), ("gzip, br, zstd", "br")])
def test_every_file_arrives_compressed_and_whole_though_no_request_compresses(client, monkeypatch, accepted, encoding):
    monkeypatch.delattr(brotli, "compress")
    monkeypatch.delattr(gzip, "compress")
    for address in [*addresses_in(client.get("/", headers={"Accept-Encoding": accepted})), "/_dash-layout"]:
        packed = client.get(address, headers={"Accept-Encoding": accepted})
        assert packed.content_encoding == encoding and "Accept-Encoding" in packed.vary, address
        assert UNPACK[encoding](packed.data) == client.get(address).data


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
    reply = prepared_client(prefixes=prefixes).get(f"{path}?build={BUILD}", headers={"Accept-Encoding": "br"})
    assert reply.content_encoding == "br" and "immutable" in reply.headers["Cache-Control"]


@pytest.mark.parametrize(
    "address", ["/assets/page.css", "/_dash-layout", "/_dash-component-suites/dash/dcc/async-slider.js"]
)
def test_one_tag_for_all_encodings_is_weak_and_a_304_varies_too(client, address):
    (tag,) = {client.get(address, headers={"Accept-Encoding": name}).headers["ETag"] for name in ("br", "gzip", "")}
    assert tag.startswith("W/")
    again = client.get(address, headers={"If-None-Match": tag, "Accept-Encoding": "br"})
    assert again.status_code == 304 and "Accept-Encoding" in again.vary and not again.data


def test_a_file_that_is_not_ready_goes_as_it_is(client, monkeypatch):
    monkeypatch.setattr(delivery, "_compressed", {})
    reply = client.get("/assets/page.css", headers={"Accept-Encoding": "gzip, br, zstd"})
    assert reply.content_encoding is None and reply.data == (ASSETS / "page.css").read_bytes()


def test_a_large_file_is_compressed_once_and_again_if_its_copy_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(compressing, "CACHE", tmp_path)
    content = b"hard spheres " * 20_000
    packed = compressing.encodings_of(content)["br"]
    (copy,) = tmp_path.iterdir()
    for damage in (packed[:-5], brotli.compress(b"something else")):
        copy.write_bytes(damage)
        assert compressing.encodings_of(content)["br"] == packed == copy.read_bytes()
    monkeypatch.delattr(brotli, "compress")
    assert compressing.encodings_of(content)["br"] == packed


def test_answers_arrive_compressed_and_whole(client):
    packed = client.post("/_api/view", json={}, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == client.post("/_api/view", json={}).data
