"""A hosted copy: gunicorn's settings, its workers, and what the Dockerfile gives it."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from gunicorn.util import parse_address

import hsmix_core as hs
import lengths
from hosting import ROOT, SMALL_PLOTLY, Server, add_small_plotly_to, wait_until
from hsmix_app import machine

DOCKERFILE = (ROOT / "Dockerfile").read_text(encoding="utf-8").replace("\\\n", " ")
COPIES = [line.split() for line in re.findall(r"^COPY ([^-].*)", DOCKERFILE, re.MULTILINE)]  # sources, then a target
HEALTH_CHECK, COMMAND = map(json.loads, re.findall(r"CMD (\[.*\])", DOCKERFILE))
SAMPLERS_CACHE = "hsmix_core/monte_carlo/mayer/__pycache__"
SMALL_DYNO = {"DYNO_RAM": "512", "WEB_CONCURRENCY": "2"}


# The settings


@pytest.fixture
def config_in(monkeypatch):
    """What gunicorn.conf.py sets on eight cores, with only these variables in the environment."""

    def read(**environment):
        monkeypatch.setattr(os, "environ", environment)
        monkeypatch.setattr(sys, "path", [*sys.path])
        monkeypatch.setattr(machine, "cores", lambda: 8)
        return runpy.run_path(str(ROOT / "gunicorn.conf.py"))

    return read


def test_the_memory_overrules_the_number_of_workers_that_heroku_sets(config_in):
    assert config_in(**SMALL_DYNO, WEB_CONCURRENCY_SET_BY="heroku/python")["workers"] == 1


def test_the_number_of_workers_that_a_person_sets_stands(config_in):
    assert config_in(**SMALL_DYNO)["workers"] == 2


def test_herokus_router_closes_a_connection_first(config_in):
    config = config_in(**SMALL_DYNO, WEB_CONCURRENCY_SET_BY="heroku/python")

    assert config["keepalive"] > 90  # the seconds for which the router keeps one


@pytest.mark.parametrize(
    ("given", "host"), [("", "0.0.0.0"), ("::", "::"), ("[::1]", "::1"), ("localhost", "localhost")]
)
def test_gunicorn_understands_the_address(config_in, given, host):
    config = config_in(PORT="81", HSMIX_HOST=given)

    assert parse_address(config["bind"]) == (host, 81)


# The image


def copy_as_the_dockerfile_does(folder):
    for *sources, target in COPIES:
        for source in sources:
            copy = shutil.copytree if (ROOT / source).is_dir() else shutil.copy
            copy(ROOT / source, folder / target)
    if SMALL_PLOTLY.exists():
        add_small_plotly_to(folder)


def make_brotli_fast(folder):
    """At its usual quality it takes many seconds over the page's files."""
    module = folder / "app/hsmix_app/web/compressing.py"
    source, changes = re.subn(r"_BROTLI_QUALITY = \d+", "_BROTLI_QUALITY = 0", module.read_text(encoding="utf-8"))
    assert changes == 1
    module.write_text(source, encoding="utf-8")


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """The image's files, made without an engine. Of the kernels, it has those that sample the opening view's B*."""
    hs.sample_virial(2, 2, 0.3, samples=500)  # in the checkout first, so that all tests share one compilation
    folder = tmp_path_factory.mktemp("image")
    copy_as_the_dockerfile_does(folder)
    make_brotli_fast(folder)
    fill_any_gap = "import hsmix_core as hs; hs.sample_virial(2, 2, 0.3, samples=500)"
    subprocess.run([sys.executable, "-c", fill_any_gap], cwd=folder, check=True)
    return folder


def batches_sampled(server, visitor=requests):
    """By the first request of a live run."""
    reply = visitor.post(f"{server.url}/_api/live", json={"kind": "sample"})
    batches, *_ = reply.json()["run"]["preview"]
    return batches


def block_caches(folder, but):
    """Put a file in the place of each __pycache__, so that not even root can write there."""
    caches = {source.parent / "__pycache__" for source in folder.rglob("*.py")}
    for cache in caches - set(but):
        shutil.rmtree(cache, ignore_errors=True)
        cache.touch()


def test_all_that_the_dockerfile_copies_reaches_the_engine():
    let_through = (ROOT / ".dockerignore").read_text(encoding="utf-8").split()

    for *sources, _target in COPIES:
        for source in sources:
            assert f"!{source}" in let_through


@pytest.mark.parametrize("kernels", lengths.repeats(["prepared"], ["prepared", "compiled in memory"]))
def test_the_images_command_serves_with_no_home_and_writes_nothing(image, tmp_path, kernels):
    shutil.copytree(image, tmp_path, dirs_exist_ok=True)
    block_caches(tmp_path, but=[tmp_path / SAMPLERS_CACHE] if kernels == "prepared" else [])
    files_before = set(tmp_path.rglob("*"))
    homeless = {"HOME": "/dev/null", "XDG_CACHE_HOME": "/dev/null", "PYTHONDONTWRITEBYTECODE": "1"}

    with Server(tmp_path, COMMAND, PYTHONPATH=str(tmp_path), **homeless) as server:
        subprocess.run(HEALTH_CHECK, env=server.environment, check=True)

        assert "<title>hsmix" in requests.get(server.url).text
        assert batches_sampled(server) >= 1
        assert "Traceback" not in server.output()
        assert "ERROR" not in server.output()
        assert {connection.laddr.ip for connection in server.workers()[0].net_connections()} == {"127.0.0.1"}

    assert set(tmp_path.rglob("*")) == files_before


# The workers


@pytest.fixture(scope="module")
def server(image, tmp_path_factory):
    """It has two workers, and lacks one small kernel, which the first to sample must compile."""
    folder = tmp_path_factory.mktemp("served")
    shutil.copytree(image, folder, dirs_exist_ok=True)
    for kernel_file in (folder / SAMPLERS_CACHE).glob("skeletons.*.nb?"):
        kernel_file.unlink()
    with Server(folder, WEB_CONCURRENCY="2", PYTHONPATH=str(folder)) as running:
        yield running


def wait_for_two_workers(server, other_than=None):
    def new_pair():
        workers = set(server.workers())
        return workers if len(workers) == 2 and workers != other_than else None

    return wait_until(new_pair)


def answers_to_a_crowd(server):
    with ThreadPoolExecutor(16) as visitors:
        replies = [visitors.submit(requests.get, f"{server.url}/health", timeout=60) for _ in range(48)]
    return {reply.result().text for reply in replies}


def test_a_worker_that_compiled_is_replaced_once_and_no_request_is_lost(server):
    first_pair = wait_for_two_workers(server)

    with requests.Session() as tab:  # its open connection keeps the old worker for a while, in which the crowd arrives
        assert batches_sampled(server, tab) >= 1
        assert answers_to_a_crowd(server) == {"ok"}
        second_pair = wait_for_two_workers(server, other_than=first_pair)

    assert len(first_pair & second_pair) == 1
    for _ in range(4):
        assert batches_sampled(server) >= 1
    assert set(server.workers()) == second_pair
    assert "ERROR" not in server.output()


def test_a_second_server_on_the_same_port_fails_and_names_the_address(server):
    environment = server.environment | {"HSMIX_LIVE_RUNS": "0"}

    second = subprocess.run(
        server.command, cwd=server.folder, env=environment, capture_output=True, text=True, timeout=120
    )

    assert second.returncode == 1
    assert re.search(rf"in use.*127\.0\.0\.1.*{server.port}", second.stderr)
    assert server.is_up()
