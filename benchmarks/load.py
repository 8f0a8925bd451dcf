"""The Procfile's server under load, with two workers, on loopback only. It ends by itself in about three minutes.

The requests are recorded from the page in Chromium, and each client sends all that a page would: its slider moves,
with its own random values and panel keys. Only a page that is left alone pings. A live run sends its chunks, and the
view request with which the page plots the result so far.
"""

import asyncio
import gzip
import json
import random
import statistics
import sys
import time
from collections import Counter
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright
from pydantic_core import from_json

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from hosting import Server, launch_chromium
from hsmix_app.state import State
from page_driver import Driver

SLIDERS = ("d", "n", "alpha", "x1", "eta")
RESULTS = {"sample": "virials", "simulate": "pressures"}
SECONDS = 30
LARGE_FILE = (
    "d,alpha,x1,eta,Z\n" + "".join(f"3,{0.1 + row * 1e-5},0.5,0.4,6.0(1)\n" for row in range(10_000))
).encode()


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
    """One browser tab. Any answer but a 200 ends the benchmark."""

    def __init__(self, server, bodies, seed):
        self.port, self.bodies, self.rng = server.port, bodies, random.Random(seed)
        self.query, self.have, self.streams = {}, {}, None

    async def post(self, route, body):
        if not self.streams or self.streams[0].at_eof():
            self.streams = await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.streams
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        head = (
            f"POST /_api/{route} HTTP/1.1\r\nHost: x\r\nAccept-Encoding: gzip\r\nContent-Length: {len(content)}\r\n\r\n"
        )
        writer.write(head.encode() + content)
        head = (await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), 120)).decode().lower()
        content = await reader.readexactly(int(head.partition("content-length:")[2].split()[0]))
        assert head.startswith("http/1.1 200"), head
        if "connection: close" in head:
            writer.close()
            self.streams = None
        return from_json(gzip.decompress(content) if "content-encoding" in head else content)

    async def view(self, body):
        panels = (await self.post("view", body | {"have": self.have}))["panels"]
        self.have |= {name: panel["key"] for name, panel in panels.items()}

    async def move(self):
        """Move one slider to a random step. Returns the seconds taken."""
        name = self.rng.choice(SLIDERS)
        limits = State(d=int(self.query.get("d", 3))).ranges[name]
        steps = round(limits.min / limits.step + 0.49), round(limits.max / limits.step)
        self.query[name] = f"{limits.step * self.rng.randint(*steps):.6g}"
        start, recorded = time.perf_counter(), self.bodies[name]
        await self.view(recorded | {"query": recorded["query"] | self.query})
        return time.perf_counter() - start

    async def slide(self, seconds):
        """The page is open already, as it is in a lecture."""
        times, start = [], time.monotonic() + self.rng.random()
        for second in range(seconds):
            await asyncio.sleep(start + second - time.monotonic())
            times.append(await self.move())
        return times

    async def in_turn(self, route, body, replies):
        while "waiting" in (reply := await self.post(route, body)):
            replies["waits"] += 1
            await asyncio.sleep(self.rng.uniform(0.3, 0.9))
        replies["turns"] += 1
        return reply

    async def run_live(self, kind, replies, **query):
        body, plotted = self.bodies[kind] | {"query": self.bodies[kind]["query"] | query}, 0
        while True:
            reply = await self.in_turn("live", body, replies)
            body["run"] = None if reply.get("done") else reply.get("run")
            if reply.get("point") and time.monotonic() > plotted + 1:
                plotted = time.monotonic()
                await self.view({"query": body["query"], RESULTS[kind]: [reply["point"]]})
            await asyncio.sleep(0.08)

    async def click_through_a_file(self, replies):
        while True:
            await self.in_turn(f"compare?format=table&pure={self.rng.choice(['CS', 'pade'])}", LARGE_FILE, replies)


async def beside(work, heavy):
    """Do the work while the endless heavy tasks run. A failure of theirs is raised too."""
    tasks = [asyncio.create_task(each) for each in heavy]
    result = await work
    for task in tasks:
        if task.done():
            task.result()
        task.cancel()
    return result


async def crowd(server, bodies, count, live_runs=0, files=0, seconds=SECONDS):
    clients = [Client(server, bodies, 1000 * live_runs + count + seed) for seed in range(count)]
    for client in clients:
        await client.move()
    replies = [Counter() for _ in range(live_runs + files)]
    heavy = [Client(server, bodies, k).run_live(("sample", "simulate")[k % 2], replies[k]) for k in range(live_runs)]
    heavy += [Client(server, bodies, k).click_through_a_file(replies[live_runs + k]) for k in range(files)]
    before = psutil.cpu_times()
    found = await beside(asyncio.gather(*(client.slide(seconds) for client in clients)), heavy)
    times = [each for own in found for each in own]
    median, high = statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]
    print(
        f"{count} clients, {live_runs} live runs, {files} large files: {len(times)} moves, no failure, "
        f"median {median * 1e3:.1f} ms, 95th percentile {high * 1e3:.1f} ms, longest {max(times) * 1e3:.0f} ms"
    )
    stolen = (getattr(psutil.cpu_times(), "steal", 0) - getattr(before, "steal", 0)) / seconds
    if stolen > 0.05:
        print(f"  this virtual machine's host took {stolen:.2f} of a core meanwhile")
    if replies:
        print("  turns and waits of each:", [(each["turns"], each["waits"]) for each in replies])
    return high


async def cost_of_a_move(server, bodies, moves=1500):
    def server_seconds():
        return sum(sum(worker.cpu_times()[:2]) for worker in server.workers())

    client, before = Client(server, bodies, 0), server_seconds()
    for _ in range(moves):
        await client.move()
    print(f"a move costs the server {(server_seconds() - before) / moves * 1e3:.2f} ms of CPU")


async def main(server, bodies):
    await cost_of_a_move(server, bodies)
    alone = await crowd(server, bodies, 1)
    for count in (200, 300):
        print(f"  ratio to one client alone: {await crowd(server, bodies, count, live_runs=10) / alone:.1f}")
    await crowd(server, bodies, 10, files=7, seconds=15)


if __name__ == "__main__":
    with Server(WEB_CONCURRENCY="2") as running:
        asyncio.run(main(running, record(running)))
        assert "Traceback" not in running.output()
