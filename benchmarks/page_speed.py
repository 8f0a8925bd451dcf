"""In Chromium: new curves a second in a drag, and the time from a key to its curve, beside the last release's."""

import statistics
import time

from playwright.sync_api import sync_playwright

from releases import LAST, Driver, launch_chromium, serving

SECONDS, PRESSES = 3, 30
LINE = "document.querySelector(`#${id} .scatterlayer .trace:not(.tracefixed) .js-line`).getAttribute('d')"

# A curve counts once for each frame in which it is new.
COUNT = f"""id => {{
  const [start, bench] = [performance.now(), (window.bench = {{ times: [] }})];
  let last = {LINE};
  const look = () => requestAnimationFrame(() => {{
    if (last !== (last = {LINE})) bench.times.push(performance.now() - start);
    if (window.bench === bench) look();
  }});
  look();
}}"""
# Both clocks stop in the first task after the frame that shows the new curve.
WATCH_KEYS = """() => {
  const plot = document.querySelector("#eos-graph .js-plotly-plot");
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const bench = (window.bench = {});
  addEventListener("keydown", (event) => {
    bench.key = new Promise((resolve) => new MutationObserver(async (_, observer) => {
      observer.disconnect();
      await painted();
      resolve(performance.now() - event.timeStamp);
    }).observe(plot, { subtree: true, attributeFilter: ["d"] }));
  }, true);
  bench.shown = () => structuredClone({ data: plot.data, layout: plot.layout });
  bench.bare = async (before) => {  // from the last figure to this one again, with nothing else to do
    const after = bench.shown();
    await Plotly.react(plot, before.data, before.layout);
    await new Promise((resolve) => setTimeout(resolve, 60 + 17 * Math.random()));
    const start = performance.now();
    await Plotly.react(plot, after.data, after.layout);
    await painted();
    return performance.now() - start;
  };
}"""


def opened(browser, server, query):
    return Driver(browser.new_page(viewport={"width": 1366, "height": 768}), server.url).open(query)


def drag(browser, server, query, slider, plot, latency=0, slowdown=1):
    """The hand goes to and fro, a step or more in each frame. Gives the curves a second, and the first one's wait."""
    driver = opened(browser, server, query).slowed(latency=latency, processor=slowdown)
    track, mouse = driver.page.locator(f"#slider-{slider} .dash-slider-track").bounding_box(), driver.page.mouse
    driver.page.locator(f"#slider-{slider} [role=slider]").hover()
    driver.page.evaluate(COUNT, plot)
    mouse.down()
    start, move = time.monotonic(), 0
    while time.monotonic() < start + SECONDS:
        move += 1
        mouse.move(track["x"] + track["width"] * (0.1 + 0.02 * abs(move % 80 - 40)), track["y"])
    times = driver.page.evaluate("bench.times")
    driver.page.close()
    return f"{len(times) / SECONDS:.0f} curves a second, from {times[0]:.0f} ms"


def keys(browser, server):
    driver, keyed, bare = opened(browser, server, "alpha=0.31"), [], []
    driver.page.evaluate(WATCH_KEYS)
    driver.page.focus("#slider-alpha [role=slider]")
    for _ in range(PRESSES):  # in turns
        before = driver.settle().page.evaluate_handle("bench.shown()")
        driver.page.keyboard.press("ArrowRight")
        keyed.append(driver.page.evaluate("bench.key"))
        bare.append(driver.settle().page.evaluate("before => bench.bare(before)", before))
    key, react = statistics.median(keyed[5:]), statistics.median(bare[5:])
    return f"key to paint {key:.1f} ms, bare Plotly.react {react:.1f} ms, ratio {key / react:.2f}"


def main():
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for release in (LAST, "now"):
            with serving(release, HSMIX_LIVE_RUNS="0") as server:
                for latency, slowdown in ((0, 1), (150, 1), (150, 4)):
                    found = drag(browser, server, "", "alpha", "eos-graph", latency, slowdown)
                    print(f"{release}: α at {latency} ms, processor slowed {slowdown} times: {found}")
                print(f"{release}: {keys(browser, server)}")
                for query, slider, plot in [
                    ("", "x1", "eos-graph"),
                    ("", "share", "eos-graph"),
                    ("against=share", "eta", "eos-graph"),
                    ("view=sizes", "width", "sizes-eos-graph"),
                    ("view=sizes", "eta", "potential-graph"),
                ]:
                    print(
                        f"{release}: {slider} in ?{query} at 150 ms: {drag(browser, server, query, slider, plot, 150)}"
                    )


if __name__ == "__main__":
    main()
