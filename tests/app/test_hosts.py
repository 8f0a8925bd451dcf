"""The hosts and laptops that people have. Real servers are started in tests/processes."""

import json
import mimetypes
import os
import re
import socket
import tomllib
from pathlib import Path

import numpy as np
import plotly.offline
import pytest
from packaging.requirements import Requirement

from hsmix_app import machine
from hsmix_app.command import serve
from hsmix_app.web import index, memory, turns
from hsmix_app.web.server import create_app
from hsmix_core.monte_carlo import table_cache

ROOT = Path(__file__).parents[2]
MEGABYTE = 2**20
GIGABYTE = 2**30


# Platforms

# The files of a control group, in which "own" stands for /proc/self/cgroup, and the number of workers that fit.
CONTAINERS = {
    "no limit": ({"cpu.max": "max 100000", "memory.max": "max"}, 8),
    "a core and a half": ({"cpu.max": "150000 100000", "memory.max": "max"}, 2),
    "512 MB": ({"cpu.max": "max 100000", "memory.max": 512 * MEGABYTE}, 1),
    "1 GB in a parent": ({"own": "0::/pod/app", "pod/app/memory.max": "max", "pod/memory.max": GIGABYTE}, 3),
    "throttled at 700 MB": ({"own": "0::/pod/app", "pod/app/memory.high": 700 * MEGABYTE, "other/memory.max": 1}, 2),
    "four cores in its own group": ({"own": "0::/pod/app", "pod/app/cpu.max": "400000 100000"}, 4),
    "version 1: 1 GB": (
        {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000, "memory/memory.limit_in_bytes": GIGABYTE},
        3,
    ),
    "version 1: a tenth of a core": ({"cpu/cpu.cfs_quota_us": 10000, "cpu/cpu.cfs_period_us": 100000}, 1),
    "version 1: 1 GB in a parent": (
        {"own": "4:memory:/job/7\n3:cpu,cpuacct:/\n0::/", "memory/job/memory.limit_in_bytes": GIGABYTE},
        3,
    ),
    "version 1: five cores in its own group": (
        {"own": "3:cpu,cpuacct:/job", "cpu/job/cpu.cfs_quota_us": 5, "cpu/job/cpu.cfs_period_us": 1},
        5,
    ),
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_workers_follow_the_containers_limits(tmp_path, monkeypatch, container):
    files, expected = CONTAINERS[container]
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_text(str(content), encoding="utf-8")
    monkeypatch.setattr(machine, "CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)

    assert machine.workers(shared=200, each=250, most=8) == expected


def test_no_package_json_stands_in_the_top_folder():
    assert not (ROOT / "package.json").exists(), "Heroku would take the project for a Node app: keep it in tools/"


@pytest.mark.parametrize("path", ["/health", "/healthz"])
def test_both_health_checks_answer(client, path):
    assert client.get(path).text == "ok"


@pytest.mark.parametrize(
    ("system", "version", "is_allowed"),  # 0.62 is the last with wheels for Intel Macs
    [("darwin", "0.62.1", True), ("darwin", "0.68.1", False), ("linux", "0.62.1", True), ("linux", "0.68.1", True)],
)
def test_an_intel_mac_gets_a_numba_that_has_wheels(system, version, is_allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    on_numba = [each for each in map(Requirement, project["dependencies"]) if each.name == "numba"]
    platform = {"sys_platform": system, "platform_machine": "x86_64"}

    in_force = [each for each in on_numba if each.marker is None or each.marker.evaluate(platform)]

    assert all(version in each.specifier for each in in_force) == is_allowed


def test_scripts_are_scripts_whatever_windows_registry_says():
    for ending in (".js", ".css"):
        mimetypes.add_type("text/plain", ending)

    client = create_app().server.test_client()

    addresses = re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css))[?"]', client.get("/").text)
    assert len(addresses) > 20, "the pattern no longer finds the index's files"
    for address in addresses:
        assert client.get(address).mimetype in ("text/javascript", "application/javascript", "text/css"), address


def test_a_prefix_gets_the_slashes_that_dash_needs(monkeypatch):
    monkeypatch.setenv("DASH_URL_BASE_PATHNAME", "hs")

    assert create_app().config.requests_pathname_prefix == "/hs/"


def test_prefixes_that_conflict_are_refused_in_words(monkeypatch):
    monkeypatch.setenv("DASH_URL_BASE_PATHNAME", "hs")
    monkeypatch.setenv("DASH_REQUESTS_PATHNAME_PREFIX", "/other/")

    with pytest.raises(ValueError, match="use it alone"):
        create_app()


# The samplers' cache of tables


@pytest.fixture
def tables_made():
    """Ask the cache for tables of these sizes, in megabytes. Gives the sizes of those that it had to make."""

    def ask_for(*sizes):
        made = []

        @table_cache.remembered
        def table(megabytes):
            made.append(megabytes)
            return np.empty(megabytes * MEGABYTE, np.uint8)

        for size in sizes:
            table(size)
        return made

    programs_limit = 256  # as table_cache.py sets it
    table_cache.limit_table_cache(programs_limit)
    yield ask_for
    table_cache.limit_table_cache(programs_limit)


def test_a_server_keeps_fewer_tables_than_a_program_does(tables_made):
    assert tables_made(15, 14, 15) == [15, 14]

    memory.keep_small()

    assert tables_made(15, 14, 15) == [15, 14, 15]


def test_a_full_cache_drops_the_table_that_was_used_longest_ago(tables_made):
    table_cache.limit_table_cache(10)

    assert tables_made(4, 5, 4, 5, 3, 5, 4) == [4, 5, 3, 4]


def test_a_table_larger_than_the_cache_is_not_kept(tables_made):
    table_cache.limit_table_cache(10)

    assert tables_made(11, 11) == [11, 11]


# Heavy work and sliders


class Clock:
    """Stands for the module `time`, on a processor that never idles."""

    now = 100.0

    def monotonic(self):
        return self.now

    thread_time = monotonic


@pytest.fixture
def clock(monkeypatch, no_rest_between_turns):
    clock = Clock()
    monkeypatch.setattr(turns, "time", clock)
    monkeypatch.setattr(turns, "_REST_SECONDS", 1.5)  # a server's own, which conftest.py has taken away
    return clock


def busy_turns(clock):
    """Those of a process that has just spent a whole second on answering sliders."""
    busy = turns.Turns(1)
    for _ in range(100):
        with busy.giving_way():
            clock.now += 0.01
    return busy


def work():
    return {"pressed": turns.is_pressed()}


def take_turn_while_a_slider_waits(own_turns):
    with own_turns.giving_way():
        return own_turns.take(work)


def test_in_an_idle_process_heavy_work_neither_hurries_nor_rests(clock):
    idle = turns.Turns(1)

    assert take_turn_while_a_slider_waits(idle) == {"pressed": False}
    assert take_turn_while_a_slider_waits(idle) == {"pressed": False}


def test_in_a_busy_process_heavy_work_hurries_and_then_rests(clock):
    busy = busy_turns(clock)

    assert take_turn_while_a_slider_waits(busy) == {"pressed": True}
    assert take_turn_while_a_slider_waits(busy) == {"waiting": True}


def test_after_its_rest_heavy_work_does_not_hurry_if_no_slider_waits(clock):
    busy = busy_turns(clock)
    take_turn_while_a_slider_waits(busy)

    clock.now += 0.3  # the rest is 1.5 s × load², and the load is below 0.4

    assert busy.is_busy
    assert busy.take(work) == {"pressed": False}


def test_a_process_is_idle_again_some_seconds_after_the_last_slider(clock):
    once_busy = busy_turns(clock)

    clock.now += 5

    assert take_turn_while_a_slider_waits(once_busy) == {"pressed": False}
    assert take_turn_while_a_slider_waits(once_busy) == {"pressed": False}


def test_work_that_finds_no_place_free_is_told_to_wait(clock):
    one_place = turns.Turns(1)

    assert one_place.take(lambda: one_place.take(work)) == {"waiting": True}


# The image's small Plotly


def test_the_small_plotly_is_the_python_packages_version():
    tools = json.loads((ROOT / "tools/package.json").read_text(encoding="utf-8"))

    assert tools["dependencies"]["plotly.js-cartesian-dist-min"] == plotly.offline.get_plotlyjs_version()


def test_a_bundles_version_is_read_from_its_file():
    whole = Path(plotly.__file__).parent / "package_data/plotly.min.js"

    assert index.plotly_version_of(whole) == plotly.offline.get_plotlyjs_version()


def test_a_missing_small_plotly_is_passed_over(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "ASSETS", tmp_path)

    assert not index.has_small_plotly()


@pytest.mark.parametrize(("version", "is_served"), [("2.0.0", False), (plotly.offline.get_plotlyjs_version(), True)])
def test_a_small_plotly_is_served_only_at_the_packages_version(tmp_path, monkeypatch, version, is_served):
    monkeypatch.setattr(index, "ASSETS", tmp_path)
    (tmp_path / "vendor").mkdir()
    banner = f"/**\n* plotly.js (cartesian - minified) v{version}\n"
    (tmp_path / index.SMALL_PLOTLY).write_text(banner, encoding="utf-8")

    assert index.has_small_plotly() == is_served


# Ports and addresses


@pytest.fixture
def taken_port():
    with serve.listener_for("127.0.0.1", 0) as listener:
        _, port = listener.getsockname()
        yield port


def test_a_default_port_that_is_taken_gives_way_to_another(monkeypatch, taken_port):
    monkeypatch.setattr(serve, "DEFAULT_PORT", taken_port)

    with serve.listener_for("127.0.0.1", None) as listener:
        _, port = listener.getsockname()

    assert port != taken_port


def test_a_chosen_port_that_is_taken_is_refused(taken_port):
    with pytest.raises(ValueError, match=r"cannot serve on 127\.0\.0\.1"):
        serve.listener_for("127.0.0.1", taken_port)


def test_windows_gets_an_exclusive_port(monkeypatch):
    stand_in = socket.SO_KEEPALIVE  # harmless, and every system has it
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", stand_in, raising=False)

    with serve.listener_for("127.0.0.1", 0) as listener:
        assert listener.getsockopt(socket.SOL_SOCKET, stand_in)
        assert not listener.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)


@pytest.mark.parametrize(("host", "address"), [("0.0.0.0", "http://127.0.0.1:80/"), ("::", "http://[::1]:80/")])
def test_the_address_printed_is_one_that_a_browser_can_open(host, address):
    assert serve.address_of(host, 80, "/") == address
