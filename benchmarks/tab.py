"""A browser tab as the server sees it, cheap enough to run by the thousand. It talks to loopback only."""

import asyncio
import gzip
import json
import random
import time

from pydantic_core import from_json

from hsmix_app.settings import Settings

RESULTS = {"sample": "virials", "simulate": "pressures"}  # the field under which the page sends a run's point
GRAINS = "-6,-9"  # about a pixel of a plot and of its strip, as powers of 2


class Tab:
    """Any answer but a 200 ends the benchmark."""

    def __init__(self, server, seed):
        self.port = server.port
        self.rng = random.Random(seed)
        self.query = {}
        self.panel_keys = {}
        self.sweeps = {}
        self.streams = None

    async def _exchange(self, method, route, body=b""):
        if not self.streams or self.streams[0].at_eof():
            self.streams = await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.streams
        request = f"{method} /_api/{route} HTTP/1.1\r\nHost: x\r\nAccept-Encoding: gzip\r\n"
        writer.write(f"{request}Content-Length: {len(body)}\r\n\r\n".encode() + body)

        head = (await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), 120)).decode().lower()
        assert head.startswith("http/1.1 200"), head
        content = await reader.readexactly(int(head.partition("content-length:")[2].split()[0]))
        if "connection: close" in head:
            writer.close()
            self.streams = None
        return gzip.decompress(content) if "content-encoding" in head else content

    async def post(self, route, body):
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        return from_json(await self._exchange("POST", route, content))

    async def view(self, **more):
        reply = await self.post("view", {"query": self.query, "have": self.panel_keys, **more})
        self.panel_keys |= {name: panel["key"] for name, panel in reply["panels"].items()}
        self.sweeps = reply["sweeps"]

    async def sweep(self, slider):
        offer = self.sweeps[slider]
        grains = ",".join([GRAINS] * len(offer["plots"]))
        await self._exchange("GET", f"sweep?{offer['query']}&grains={grains}")

    def to_a_random_step(self, slider):
        low, high, step = Settings(d=int(self.query.get("d", 3))).ranges[slider]
        steps = self.rng.randint(round(low / step + 0.49), round(high / step))
        self.query[slider] = f"{steps * step:.6g}"

    async def in_turn(self, route, body):
        """Heavy work, which is asked for again until it has its turn."""
        while "waiting" in (reply := await self.post(route, body)):
            await asyncio.sleep(self.rng.uniform(0.3, 0.9))
        return reply

    async def run_live(self, kind):
        """Without end: its chunks, and once a second the request by which the page plots the result so far."""
        run, plotted = None, 0
        while True:
            reply = await self.in_turn("live", {"kind": kind, "query": self.query, "run": run})
            run = None if reply.get("done") else reply.get("run")
            if reply.get("point") and time.monotonic() > plotted + 1:
                plotted = time.monotonic()
                await self.view(**{RESULTS[kind]: [reply["point"]]})
            await asyncio.sleep(0.08)


async def beside(work, endless):
    """Do the work while the endless tasks run. A failure of theirs is raised too."""
    tasks = [asyncio.create_task(task) for task in endless]
    result = await work
    for task in tasks:
        if task.done():
            task.result()
        task.cancel()
    return result
