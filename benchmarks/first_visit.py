"""A first and a second visit in Chromium, on a line of 1.6 Mbit/s and 150 ms, beside the last release's.

For the image's figures, put the small Plotly in place as docs/hosting.md says, and run it again.
"""

import time

from playwright.sync_api import sync_playwright

from releases import LAST, Driver, launch_chromium, serving

SIGHTS = {"sentence": "text=hsmix gives the pressure", "tables": "#deviation-table td", "plots": "#eos-graph .js-line"}


def visit(driver, sights):
    arrived, seen, start = [], {}, time.monotonic()
    driver.network.on("Network.loadingFinished", lambda event: arrived.append(event["encodedDataLength"]))
    driver.page.goto(driver.url, wait_until="commit")
    for name in sights:
        driver.page.wait_for_selector(SIGHTS[name], state="attached")
        seen[name] = f"{name} after {time.monotonic() - start:.1f} s"
    driver.page.wait_for_timeout(500)
    return f"{sum(arrived) / 1000:,.0f} kB in {sum(map(bool, arrived))} requests; {', '.join(seen.values())}"


if __name__ == "__main__":
    with sync_playwright() as playwright:
        for release in (LAST, "now"):
            with serving(release, HSMIX_LIVE_RUNS="0") as server:
                driver = Driver(launch_chromium(playwright).new_page(), server.url).slowed(latency=150, bits=1.6e6)
                for which in ("first", "second"):
                    print(f"{release}, {which} visit: {visit(driver, [*SIGHTS])}")
                    driver.page.goto("about:blank")
