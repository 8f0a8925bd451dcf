"""Using the page as a person does, for the tests and the benchmarks."""

import re
from pathlib import Path

PHONE = {"size": (390, 760), "has_touch": True, "is_mobile": True}
TRACES = """id => document.querySelector(`#${id} .js-plotly-plot`)._fullData.filter(trace => trace.yaxis === "y")
  .map(trace => [trace.name, [...trace.y].map(y => isNaN(y) ? null : y)])"""
SETTLE = """async () => {
  const frame = () => new Promise((resolve, reject) => {
    requestAnimationFrame(resolve);
    setTimeout(reject, 60_000, new Error("The browser has stopped painting"));
  });
  const isIdle = () => document.getElementById("page")?.dataset.busy === "false" && window.Plotly;
  const deadline = performance.now() + 60_000;
  for (let calm = 0; calm < 4; calm = isIdle() ? calm + 1 : 0) {
    if (performance.now() > deadline) throw new Error(`The page is still busy at ${location.search}`);
    await frame();
  }
}"""
JUMP = """query => {
  history.pushState(null, "", `?${query}`);
  dispatchEvent(new PopStateEvent("popstate"));
}"""


class Driver:
    def __init__(self, page, url):
        self.page = page
        self.url = url
        self.problems = []
        self.requests = []
        self.network = None  # Chromium's own controls, once `slowed` has used them
        self.expects_outage = False
        page.set_default_timeout(60_000)
        page.on("console", self._logged)
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("request", self._requested)

    def _logged(self, message):
        if message.type == "error" and not (self.expects_outage and re.search("net::ERR_|status of 409", message.text)):
            self.problems.append(message.text)

    def _requested(self, request):
        self.requests.append(request)
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.problems.append(f"outside request: {request.url}")

    def open(self, query="", slash="/"):
        self.page.goto(f"{self.url}{slash}?{query}")
        self.page.wait_for_selector("#slider-eta [role=slider][aria-label]", state="attached")
        return self.settle()

    def bytes_received(self):
        return sum(request.sizes()["responseBodySize"] for request in list(self.requests))

    def slowed(self, latency=0, bits=-8, processor=1):
        """With a line of this many milliseconds and bits a second, and a processor this many times slower."""
        self.network = self.page.context.new_cdp_session(self.page)
        self.network.send("Network.enable")
        line = {"offline": False, "latency": latency, "downloadThroughput": bits / 8, "uploadThroughput": bits / 8}
        self.network.send("Network.emulateNetworkConditions", line)
        self.network.send("Emulation.setCPUThrottlingRate", {"rate": processor})
        return self

    def settle(self):
        self.page.evaluate(SETTLE)
        return self

    @property
    def settings(self):
        return self.module("view", "view.shown.state")

    @property
    def query(self):
        return self.module("view", "view.shown.query")

    @property
    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def text(self, selector):
        return self.page.inner_text(selector)

    def thumb(self, slider):
        return self.page.locator(f"#slider-{slider} [role=slider]")

    def thumb_value(self, slider):
        return float(self.thumb(slider).get_attribute("aria-valuenow"))

    def tab(self, view):
        return self.click(f".tab[data-view={view}]")

    def jump(self, query):
        """Go to a link without loading the page again, as Back and Forward do."""
        self.page.evaluate(JUMP, query)
        return self.settle()

    def stall(self, *routes):
        """The server's answers on these routes are held back until `resume`."""
        for route in routes:
            self.page.route(f"**/_api/{route}?*", lambda request: None)
        return self

    def resume(self):
        self.page.unroute_all()
        return self.settle()

    def with_sweep(self, slider):
        """Focus a slider, and wait for its sweep."""
        with self.page.expect_request_finished(lambda request: "/_api/sweep" in request.url):
            self.thumb(slider).focus()
        return self.settle()

    def module(self, name, expression):
        """Evaluate with one of the page's own modules at hand."""
        return self.page.evaluate(f"import('{self.url}/assets/scripts/{name}.js').then({name} => {expression})")

    def click(self, selector):
        self.page.click(selector)
        return self.settle()

    def type(self, name, text):
        self.page.fill(f"#box-{name}", str(text))
        self.page.press(f"#box-{name}", "Enter")
        return self.settle()

    def press(self, slider, key):
        self.thumb(slider).press(key)
        return self.settle()

    def drag(self, slider, to, steps=6, after_each=lambda: None):
        """Hold the thumb and move it to a share of the track. The button stays down."""
        self.thumb(slider).hover()
        x, y = self.place(f"#slider-{slider} [role=slider]")
        end, _ = self.place(f"#slider-{slider} .dash-slider-track", across=to)
        self.page.mouse.down()
        for step in range(1, steps + 1):
            self.page.mouse.move(x + (end - x) * step / steps, y)
            after_each()
        return self.settle()

    def touch(self, start, by=(0, 0), steps=12):
        """A finger comes down at a place, moves by some pixels, and lifts. With no move it is a tap."""
        session = self.page.context.new_cdp_session(self.page)
        places = [{"x": start[0] + by[0] * k / steps, "y": start[1] + by[1] * k / steps} for k in range(steps + 1)]
        session.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": places[:1]})
        for place in [*places[1:], places[-1]] if any(by) else []:
            session.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [place]})
        self.page.wait_for_timeout(120 if any(by) else 0)  # a finger that has stopped does not fling the page
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        session.detach()
        return self.settle()

    def place(self, selector, across=0.5, down=0.5):
        """In pixels, from shares of the first such element's width and height."""
        box = self.page.locator(selector).first.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def step(self, id):
        """Go to a step of a tour, by the button that the page has for it."""
        self.page.locator(f"[data-go={id}]").first.dispatch_event("click")
        return self.settle()

    def release(self):
        self.page.mouse.up()
        return self.settle()

    def traces(self, id):
        """What Plotly has drawn in the main plot, by name."""
        return dict(self.page.evaluate(TRACES, id))

    def table(self, id):
        script = (
            "id => [...document.querySelectorAll(`#${id} tr`)].map(row => [...row.cells].map(cell => cell.textContent))"
        )
        head, *rows = self.page.evaluate(script, id)
        return [dict(zip(head, (cell.replace("−", "-") for cell in row), strict=True)) for row in rows]

    def download(self, selector):
        with self.page.expect_download() as started:
            self.page.click(selector)
        return Path(started.value.path()).read_bytes()

    def download_of(self, plot, format, export=None):
        """A file from the menu of a plot's card."""
        self.page.click(f".card:has(#{plot}) summary")
        return self.download(f"[data-export={export or plot}][data-format={format}]")

    def upload(self, name, text):
        self.page.set_input_files("input[type=file]", {"name": name, "mimeType": "text/csv", "buffer": text.encode()})
