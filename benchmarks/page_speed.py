"""In Chromium: from an arrow key on α to the painted curve, against a bare Plotly.react, and a drag's frames."""

import statistics
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from hosting import Server, launch_chromium
from page_driver import Driver

PRESSES = 30
THUMB = "#slider-alpha [role=slider]"

# Both clocks stop in the first task after the frame that shows the new curve.
WATCH = """() => {
  const plot = document.querySelector("#eos-graph .js-plotly-plot");
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const bench = (window.bench = { figures: [], draws: 0 });
  addEventListener("keydown", (event) => {
    bench.key = new Promise((resolve) => plot.once("plotly_afterplot", async () => {
      await painted();
      resolve(performance.now() - event.timeStamp);
    }));
  }, true);
  plot.on("plotly_afterplot", () => bench.draws++);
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
COUNT_FRAMES = """() => {
  Object.assign(bench, { frames: 0, draws: 0, start: performance.now() });
  const count = () => requestAnimationFrame(() => { bench.frames++; count(); });
  count();
}"""


def time_keys(driver, title, keys, prepare=lambda index: None):
    keyed, bare, page = [], [], driver.page
    for index in range(PRESSES):  # in turns
        prepare(index)
        before = driver.settle().page.evaluate_handle("bench.shown()")
        page.keyboard.press(keys[index % len(keys)])
        keyed.append(page.evaluate("bench.key"))
        driver.settle()
        bare.append(page.evaluate("before => bench.bare(before)", before))
        driver.settle()
    key, react = statistics.median(keyed[5:]), statistics.median(bare[5:])
    print(f"{title}: key to paint {key:.1f} ms, bare Plotly.react {react:.1f} ms, ratio {key / react:.2f}")


def main():
    with Server(HSMIX_LIVE_RUNS="0") as server, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        driver = Driver(page, server.url).open("alpha=0.31")
        page.evaluate(WATCH)

        def new_eta(index):
            driver.type("eta", (200 + index) / 1000).page.focus(THUMB)

        def clicked(index):  # after which the page has fetched nothing ahead
            driver.type("x1", (200 + index) / 1000).click(THUMB)

        page.focus(THUMB)
        time_keys(driver, "step after step", ["ArrowRight"])
        time_keys(driver, "back and forth", ["ArrowRight", "ArrowLeft"])
        time_keys(driver, "a first step", ["ArrowLeft"], new_eta)
        time_keys(driver, "a first step after the mouse", ["ArrowRight"], clicked)

        page.evaluate(COUNT_FRAMES)
        driver.drag("alpha", 0.05, steps=100)
        frames, draws, seconds = page.evaluate("[bench.frames, bench.draws, (performance.now() - bench.start) / 1000]")
        print(f"during a drag: {frames / seconds:.0f} frames and {draws / seconds:.0f} new curves a second")


if __name__ == "__main__":
    main()
