"""The hosts and laptops that people have."""

import json
import mimetypes
import os
import re
import runpy
import shutil
import socket
import subprocess
import sys
import tomllib
import types
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import plotly.offline
import pytest
import requests
from gunicorn.util import parse_address
from packaging.requirements import Requirement

from hosting import ROOT, SMALL_PLOTLY, Server, add_small_plotly_to, wait_until
from hsmix_app import machine
from hsmix_app.command import serve
from hsmix_app.web import index, memory, turns, warm_up
from hsmix_app.web.server import create_app
from hsmix_core.monte_carlo import table_cache


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"cpu.max": "max 100000", "memory.max": "max"}, 8),
        ({"cpu.max": "150000 100000", "memory.max": "max"}, 2),
        ({"cpu.max": "max 100000", "memory.max": str(512 << 20)}, 1),
        (
            {
                "cpu/cpu.cfs_quota_us": "-1",
                "cpu/cpu.cfs_period_us": "100000",
                "memory/memory.limit_in_bytes": str(1 << 30),
            },
            3,
        ),
        ({"cpu/cpu.cfs_quota_us": "10000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"own": "0::/pod/app", "pod/app/memory.max": "max", "pod/memory.max": str(1 << 30)}, 3),
        ({"own": "0::/pod/app", "pod/app/memory.high": str(700 << 20), "other/memory.max": "1"}, 2),
        ({"own": "0::/pod/app", "pod/app/cpu.max": "400000 100000"}, 4),
        ({"own": "4:memory:/job/7\n3:cpu,cpuacct:/\n0::/", "memory/job/memory.limit_in_bytes": str(1 << 30)}, 3),
        ({"own": "3:cpu,cpuacct:/job", "cpu/job/cpu.cfs_quota_us": "5", "cpu/job/cpu.cfs_period_us": "1"}, 5),
    ],
)
def test_workers_follow_the_containers_limits(tmp_path, monkeypatch, files, expected):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert machine.workers(shared=200, each=250, most=8) == expected


def gunicorns_settings(monkeypatch, **environment):
    monkeypatch.setattr(os, "environ", environment)
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr(machine, "cores", lambda: 8)
    return runpy.run_path(str(ROOT / "gunicorn.conf.py"))


def test_on_heroku_the_memory_sets_the_workers_and_the_router_closes_first(monkeypatch):
    dyno = {"DYNO_RAM": "512", "WEB_CONCURRENCY": "2"}
    settings = gunicorns_settings(monkeypatch, **dyno, WEB_CONCURRENCY_SET_BY="heroku/python")
    assert settings["workers"] == 1 and settings["keepalive"] > 90
    assert gunicorns_settings(monkeypatch, **dyno)["workers"] == 2


@pytest.mark.parametrize(("given", "host"), [("", "0.0.0.0"), ("::", "::"), ("[::1]", "::1"), ("localhost",) * 2])
def test_gunicorn_understands_the_address(monkeypatch, given, host):
    assert parse_address(gunicorns_settings(monkeypatch, PORT="81", HSMIX_HOST=given)["bind"]) == (host, 81)


@pytest.mark.parametrize("path", ["/health", "/healthz"])
def test_both_health_checks(client, path):
    assert client.get(path).text == "ok"


@pytest.mark.parametrize(("system", "newest"), [("darwin", False), ("linux", True)])
def test_an_intel_mac_gets_a_numba_that_has_wheels(system, newest):
    wanted = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    own = {"sys_platform": system, "platform_machine": "x86_64"}
    ranges = [
        each.specifier for each in wanted if each.name == "numba" and (not each.marker or each.marker.evaluate(own))
    ]
    assert all("0.62.1" in each for each in ranges) and all("0.68.1" in each for each in ranges) == newest


def test_the_compiling_child_imports_what_its_parent_does(tmp_path, monkeypatch):
    for folder, says in (("working", "the clone"), ("installed", "the installed one")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "probe.py").write_text(f"import random, sys; print({says!r}, __name__, *sys.argv[1:])")
    (tmp_path / "working/random.py").write_text("raise SystemExit('a stranger ran')")
    monkeypatch.setattr(sys, "path", [str(tmp_path / "installed"), *filter(None, sys.path)])
    said = subprocess.check_output([*warm_up.child_python(), "probe", "3"], cwd=tmp_path / "working", text=True)
    assert said == "the installed one __main__ 3\n"


def test_a_server_keeps_fewer_tables_than_a_program_does():
    made = []
    table = table_cache.remembered(lambda megabytes: made.append(megabytes) or np.empty(megabytes << 20, np.uint8))
    table_cache.limit_table_cache(256)
    memory.keep_small()
    for megabytes in (15, 14, 15):
        table(megabytes)
    table_cache.limit_table_cache(256)
    assert made == [15, 14, 15]


def test_heavy_work_gives_way_only_while_sliders_keep_the_process_busy(monkeypatch):
    clock = types.SimpleNamespace(now=100.0)
    monkeypatch.setattr(
        turns, "time", types.SimpleNamespace(monotonic=lambda: clock.now, thread_time=lambda: clock.now)
    )
    monkeypatch.setattr(turns, "_REST_SECONDS", 1.5)
    own = turns.Turns(1)

    def work():
        with own.giving_way():
            return {"pressed": turns.is_pressed()}

    assert own.take(work) == own.take(work) == {"pressed": False}
    for _ in range(100):
        with own.giving_way():
            clock.now += 0.01
    assert own.take(work) == {"pressed": True} and own.take(work) == {"waiting": True}
    clock.now += 0.3
    assert own.take(lambda: {"pressed": turns.is_pressed()}) == {"pressed": False}  # no slider is waiting
    clock.now += 5
    assert own.take(work) == own.take(work) == {"pressed": False}
    assert own.take(lambda: own.take(work)) == {"waiting": True}


def test_the_small_plotly_is_the_python_packages_version():
    whole = Path(plotly.__file__).parent / "package_data/plotly.min.js"
    wanted = json.loads((ROOT / "tools/package.json").read_text())["dependencies"]["plotly.js-cartesian-dist-min"]
    assert wanted == index.plotly_version_of(whole) == plotly.offline.get_plotlyjs_version()


def test_a_small_plotly_of_another_version_is_passed_over(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "ASSETS", tmp_path)
    assert not index.has_small_plotly()
    (tmp_path / "vendor").mkdir()
    for version, is_served in (("2.0.0", False), (plotly.offline.get_plotlyjs_version(), True)):
        (tmp_path / index.SMALL_PLOTLY).write_text(f"/**\n* plotly.js (cartesian - minified) v{version}\n")
        assert index.has_small_plotly() == is_served


def test_the_samplers_cache_is_bounded_in_bytes():
    made = []
    table = table_cache.remembered(lambda megabytes: made.append(megabytes) or np.empty(megabytes << 20, np.uint8))
    table_cache.limit_table_cache(10)
    for megabytes in (4, 5, 4, 5, 3, 5, 4, 11, 11):
        table(megabytes)
    table_cache.limit_table_cache(256)
    assert made == [4, 5, 3, 4, 11, 11]


def test_scripts_are_scripts_whatever_the_registry_says():
    for ending in (".js", ".css"):
        mimetypes.add_type("text/plain", ending)
    client = create_app().server.test_client()
    addresses = re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css))[?"]', client.get("/").text)
    assert len(addresses) > 20
    assert {client.get(address).mimetype for address in addresses} <= {
        "text/javascript",
        "application/javascript",
        "text/css",
    }


def test_prefixes_that_conflict_are_refused_in_words(monkeypatch):
    monkeypatch.setenv("DASH_URL_BASE_PATHNAME", "hs")
    assert create_app().config.requests_pathname_prefix == "/hs/"
    monkeypatch.setenv("DASH_REQUESTS_PATHNAME_PREFIX", "/other/")
    with pytest.raises(ValueError, match="use it alone"):
        create_app()


def test_a_taken_port_falls_back_and_windows_gets_an_exclusive_one(monkeypatch):
    with serve.listener_for("127.0.0.1", 0) as taken:
        monkeypatch.setattr(serve, "DEFAULT_PORT", taken.getsockname()[1])
        monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_KEEPALIVE, raising=False)  # a harmless stand-in
        with serve.listener_for("127.0.0.1", None) as other:
            assert other.getsockname()[1] != serve.DEFAULT_PORT
            assert other.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
            assert not other.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)
        with pytest.raises(ValueError, match=r"cannot serve on 127\.0\.0\.1"):
            serve.listener_for("127.0.0.1", serve.DEFAULT_PORT)


def test_the_address_printed_is_one_that_a_browser_can_open():
    assert [serve.address_of(host, 80, "/") for host in ("0.0.0.0", "::")] == [
        "http://127.0.0.1:80/",
        "http://[::1]:80/",
    ]


def test_a_browser_in_the_foreground_does_not_block_the_server(tmp_path):
    (tmp_path / "browser.py").write_text(
        "import sys, urllib.request as u; print(u.urlopen(sys.argv[1] + 'healthz', timeout=30).read())"
    )
    environment = os.environ | {"BROWSER": f"{sys.executable} {tmp_path / 'browser.py'} %s", "HSMIX_LIVE_RUNS": "0"}
    command = [sys.executable, "-m", "hsmix_app", "--port", "0"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("hsmix is at") and server.stdout.readline() == "b'ok'\n"
        finally:
            server.kill()


def test_what_the_dockerfile_copies_is_enough_for_its_command(tmp_path):
    """Its COPY lines, its CMD and its health check, run without an engine. There is no home, and nowhere to cache."""
    instructions = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
    for *sources, target in map(str.split, re.findall(r"^COPY ([^-].*)", instructions, re.M)):
        for source in sources:
            assert f"!{source}" in (ROOT / ".dockerignore").read_text().split()
            if (ROOT / source).is_dir():
                shutil.copytree(ROOT / source, tmp_path / target, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copy(ROOT / source, tmp_path / target)
    if SMALL_PLOTLY.exists():
        add_small_plotly_to(tmp_path)
    for folder in {source.parent for source in tmp_path.glob("**/*.py")}:
        (folder / "__pycache__").touch()  # a file, so that not even root can cache there
    health, command = map(json.loads, re.findall(r"CMD (\[.*\])", instructions))
    before = set(tmp_path.glob("**/*"))
    with Server(tmp_path, command, HOME="/dev/null", XDG_CACHE_HOME="/dev/null", PYTHONPATH=str(tmp_path)) as server:
        subprocess.run(health, env=server.environment, check=True)
        assert "<title>hsmix" in requests.get(server.url).text
        assert requests.post(f"{server.url}/_api/live", json={"kind": "sample"}).json()["run"]["preview"][0] >= 1
        assert "Traceback" not in server.output() and "ERROR" not in server.output()
        assert {each.laddr.ip for each in server.workers()[0].net_connections()} == {"127.0.0.1"}
    assert set(tmp_path.glob("**/*")) == before


def test_a_worker_that_compiled_is_replaced_and_no_request_is_lost(tmp_path):
    shutil.copytree(ROOT / "hsmix_core", tmp_path / "hsmix_core", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "gunicorn.conf.py", tmp_path)
    with Server(tmp_path, WEB_CONCURRENCY="2", PYTHONPATH=str(tmp_path)) as server, requests.Session() as tab:

        def sampled(client):
            return client.post(f"{server.url}/_api/live", json={"kind": "sample"}).json()["run"]["preview"][0] >= 1

        def two_workers():
            return workers if len(workers := set(server.workers())) == 2 else set()

        first = wait_until(two_workers)
        assert sampled(tab)  # its open connection keeps the old worker for a while, in which the others arrive
        with ThreadPoolExecutor(16) as visitors:
            answers = visitors.map(lambda _: requests.get(f"{server.url}/health", timeout=60).text, range(48))
            assert set(answers) == {"ok"}
        second = wait_until(lambda: two_workers() != first and two_workers())
        assert len(first & second) == 1
        assert all(sampled(requests) for _ in range(4)) and two_workers() == second
        assert "ERROR" not in server.output()


def test_a_second_server_on_the_same_port_fails_and_names_the_address():
    with Server(WEB_CONCURRENCY="2", HSMIX_LIVE_RUNS="0") as first:
        second = subprocess.run(
            first.command, cwd=ROOT, env=first.environment, capture_output=True, text=True, timeout=120
        )
        assert second.returncode == 1 and re.search(rf"in use.*127\.0\.0\.1.*{first.port}", second.stderr)
        assert first.is_up()
