"""The Procfile's server under load, on loopback only. It ends by itself in about five minutes.

The requests are recorded from the page in Chromium. Each client replays them with its own random
slider values and its own panel keys, as the page would, so the server's cache is not flattered.
"""

import gzip
import http.client
import json
import random
import statistics
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import plotly.graph_objects as go
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from hosting import Server, launch_chromium
from hsmix_app.drawing.sources import pressure_points, virial_points
from hsmix_app.state import Scene, State
from hsmix_app.web.panels import FIGURES
from page_driver import Driver

SLIDERS = ("d", "n", "alpha", "x1", "eta")
SECONDS = 30


def record(server):
    """The body that the page sends for a move of each slider, and for the start of each live run."""
    with sync_playwright() as playwright:
        driver, bodies = Driver(launch_chromium(playwright).new_page(), server.url).open(), {}

        def last(route):
            return [request for request in driver.requests if request.url.endswith(route)][-1].post_data_json

        for name in SLIDERS:
            driver.press(name, "ArrowLeft").press(name, "ArrowRight")
            bodies[name] = last("view")
        for kind, text in [("sample", "Sample here"), ("simulate", "Simulate this state")]:
            driver.click(f"text={text}").page.wait_for_selector(f"#{kind}-status:has-text('±')")
            bodies[kind] = last("live") | {"kind": kind, "run": None, "advance": True}
    return bodies


class Client:
    def __init__(self, server, bodies, seed):
        self.connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
        self.bodies, self.rng, self.query, self.have, self.figures = bodies, random.Random(seed), {}, {}, {}

    def post(self, route, body):
        self.connection.request("POST", f"/_api/{route}", json.dumps(body).encode(), {"Accept-Encoding": "gzip"})
        response = self.connection.getresponse()
        content = response.read()
        assert response.status == 200, response.status
        return json.loads(gzip.decompress(content) if response.getheader("Content-Encoding") else content)

    def move(self, name=None):
        """Move one slider to a random step. Returns the seconds taken, and the figures that came."""
        name = name or self.rng.choice(SLIDERS)
        low, high, step = State(d=int(self.query.get("d", 3))).ranges[name]
        self.query[name] = f"{low + step * self.rng.randint(0, round((high - low) / step)):.6g}"
        start, recorded = time.perf_counter(), self.bodies[name]
        panels = self.post("view", recorded | {"query": recorded["query"] | self.query, "have": self.have})["panels"]
        self.have |= {panel: key for panel, (key, _) in panels.items()}
        sent = {panel: updates[panel]["figure"] for panel, (_, updates) in panels.items() if panel.endswith("graph")}
        self.figures |= sent
        return time.perf_counter() - start, list(sent.values())

    def run_live(self, kind, stop):
        body, replies = dict(self.bodies[kind]), Counter()
        while not stop.is_set():
            reply = self.post("live", body)
            replies["waits" if "waiting" in reply else "chunks"] += 1
            if "run" in reply:
                body["run"] = None if reply["done"] else reply["run"]
            stop.wait(self.rng.uniform(0.2, 0.6) if "waiting" in reply else 0.08)
        return replies


def through_plotly(figures):
    start = time.process_time()
    for figure in figures:
        go.Figure(figure).to_json()
    return time.process_time() - start


def cost_of_the_figures():
    """Like for like: the same physics and JSON, with and without go.Figure, and no cache."""
    rng = random.Random(0)
    scenes = [Scene(d=rng.randint(1, 8), n=rng.randint(3, 10), alpha=rng.uniform(0.01, 1)) for _ in range(200)]
    for scene in scenes:  # which reads the data files
        virial_points(scene), pressure_points(scene)
    start = time.process_time()
    figures = [build(scene)[0] for scene in scenes for build, _ in FIGURES.values()]
    built = time.process_time() - start
    json.dumps(figures)
    plain = time.process_time() - start
    print(f"building both figures: ratio 1/{(built + through_plotly(figures)) / plain:.1f} to the go.Figure route")


def cost_of_a_move(server, bodies, moves=1500):
    def server_seconds():
        return sum(sum(worker.cpu_times()[:2]) for worker in server.workers())

    client, sent, both = Client(server, bodies, 0), 0, 0
    for _ in range(moves):  # a server that has been in use
        client.move()
    through_plotly(client.figures.values())
    before = server_seconds()
    for _ in range(moves // 50):  # in turns, so that a change in the machine's speed affects both sides
        for changed, shown in [(client.move()[1], list(client.figures.values())) for _ in range(50)]:
            sent += through_plotly(changed) / moves
            both += through_plotly(shown) / moves
    own = (server_seconds() - before) / moves
    print(f"a move costs the server {own * 1e3:.2f} ms of CPU, with HTTP, physics, tables and compression")
    print(f"  go.Figure alone, for the page's two figures: {both * 1e3:.1f} ms, ratio 1/{both / own:.1f}")
    print(f"  go.Figure alone, for only those that changed: {sent * 1e3:.1f} ms, ratio 1/{sent / own:.1f}")


def crowd(server, bodies, clients, live_runs=0):
    def use(seed):
        client = Client(server, bodies, 1000 * live_runs + clients + seed)
        start, times = time.monotonic() + client.rng.random(), []
        for second in range(SECONDS):
            time.sleep(max(0, start + second - time.monotonic()))
            times.append(client.move()[0])
        return times

    stop = threading.Event()
    with ThreadPoolExecutor(clients + live_runs) as executor:
        runs = [
            executor.submit(Client(server, bodies, seed).run_live, ("sample", "simulate")[seed % 2], stop)
            for seed in range(live_runs)
        ]
        try:
            times = [each for client in executor.map(use, range(clients)) for each in client]  # raises any failure
        finally:
            stop.set()
    median, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(
        f"{clients} clients, {live_runs} live runs: {len(times)} moves, no failure, "
        f"median {median * 1e3:.1f} ms, 95th percentile {high * 1e3:.1f} ms"
    )
    if runs:
        print("  chunks and waits of each run:", [(run.result()["chunks"], run.result()["waits"]) for run in runs])


def memory(server, bodies):
    clients, sizes = [Client(server, bodies, seed) for seed in range(4)], []
    with ThreadPoolExecutor(len(clients)) as executor:
        for _ in range(6):
            list(executor.map(lambda client: [client.move() for _ in range(500)], clients))
            sizes.append(round(sum(worker.memory_info().rss for worker in server.workers()) / 2**20))
    print("workers' memory in MB, every 2,000 moves:", sizes)


if __name__ == "__main__":
    with Server() as running:
        recorded = record(running)
        cost_of_a_move(running, recorded)
        cost_of_the_figures()
        crowd(running, recorded, 1)
        crowd(running, recorded, 100)
        crowd(running, recorded, 100, live_runs=10)
        memory(running, recorded)
        assert "Traceback" not in running.output()
