"""Live runs, and the page when the server misbehaves."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hosting import Server, stripping_proxy


def result(driver, kind):
    value, error = re.search(r"= (\S+) ± (\S+)", driver.page.inner_text(f"#{kind}-status").replace("−", "-")).groups()
    return float(value), float(error)


def wait_for_a_trusted_result(driver, kind):
    status = driver.page.locator(f"#{kind}-status")
    expect(status).to_have_text(re.compile(r"±.*seed \d+\.(Finished\.)?$"))


def latest(driver, kind):
    return driver.module("live", f"live.liveRuns.find(each => each.kind === '{kind}').run.history.at(-1)")


def work_done(driver, kind):
    return latest(driver, kind)[0]


def test_sample_here(visit):
    driver = visit("d=5&n=6&n1=5&alpha=0.43").click("text=Sample here")
    wait_for_a_trusted_result(driver, "sample")
    driver.click("#sample-panel >> text=Stop")
    value, error = result(driver, "sample")
    other = hs.sample_virial(5, 1, 0.43, 5, samples=2**24, seed=99)
    assert value == approx(other.value, abs=4 * (error**2 + other.error**2) ** 0.5)
    assert {"SYH", "W", "H (extended)", "BS (extended)", "Reference", "Estimate"} <= set(driver.traces("sample-graph"))
    done = work_done(driver, "sample")
    driver.page.wait_for_timeout(600)
    assert work_done(driver, "sample") == done
    driver.click("#sample-panel summary")
    assert b"samples,estimate,error,SYH" in driver.download("[data-export=sample-graph][data-format=csv]")

    driver.click("#sample-panel >> text=Close").type("d", 3)
    assert "Your run" not in driver.traces("virial-graph")
    assert driver.open("d=5&n=6&n1=5").traces("virial-graph")["Your run"] == approx([value], abs=error)


def test_simulate(visit):
    driver = visit("d=2&alpha=0.45&x1=0.5&eta=0.5").click("text=Simulate this state")
    expect(driver.page.locator("#particles-note")).to_contain_text("whole box")
    frame = "document.getElementById('particles').toDataURL()"
    first = driver.page.evaluate(frame)
    wait_for_a_trusted_result(driver, "simulate")
    assert driver.page.evaluate(frame) != first
    value, error = result(driver.click("#view-simulate >> text=Stop"), "simulate")
    assert value == approx(
        hs.compressibility_factor(hs.Mixture.binary(0.45, 0.5, 2), 0.5, "W"), abs=0.003 * value + 4 * error
    )
    assert set(driver.traces("correlation-graph")) == {"large–large", "large–small", "small–small"}
    driver.click(".card:has(#simulate-graph) summary")
    assert b"events" in driver.download("[data-export=simulate-graph][data-format=svg]")

    driver.click(".tab:text('Explore')")
    assert driver.traces("eos-graph")["Your run"] == approx([value], abs=error)
    assert "Your run" in [row["From"] for row in driver.table("deviation-table")]

    driver.click(".tab:text('Simulate')").click("text=Reset")
    status = driver.page.locator("#simulate-status")
    expect(status).to_contain_text("Press Start")
    expect(driver.page.locator("#particles-note")).to_contain_text("whole box")  # the particles show before a run
    driver.type("seed", 12).click("#view-simulate .primary").type("d", 3)
    expect(status).to_contain_text("seed 12")
    expect(driver.page.locator("#particles-note")).to_contain_text("slice through the 3-dimensional box")
    driver.type("d", 7)
    expect(status).to_contain_text("up to d = 5")


def test_a_run_over_the_cap_is_told_that_it_is_waiting(visit):
    driver = visit()
    driver.page.route(
        "**/_api/live?*",
        lambda route: (
            route.fulfill(json={"waiting": True}) if route.request.post_data_json["advance"] else route.fallback()
        ),
    )
    expect(driver.click("text=Sample here").page.locator("#sample-status")).to_contain_text("Waiting for a turn")
    driver.page.unroute("**/_api/live?*")
    wait_for_a_trusted_result(driver, "sample")


def test_killed_workers_lose_no_run(visit, server):
    driver = visit("view=simulate&d=2").click("#view-simulate .primary")
    driver.expects_outage = True
    wait_for_a_trusted_result(driver, "simulate")
    before = work_done(driver, "simulate")
    for worker in server.workers():
        worker.kill()
    while (now := work_done(driver, "simulate")) < 2 * before:
        assert now >= before and driver.page.is_enabled("#view-simulate >> text=Stop")
        driver.page.wait_for_timeout(100)
    driver.click("#view-simulate >> text=Stop")
    unbroken = hs.simulate_pressure(hs.Mixture.binary(0.3, 0.75, 2), 0.4, 800, events=work_done(driver, "simulate"))
    assert latest(driver, "simulate")[1] == unbroken.bulk_value


def test_under_a_prefix_the_page_outlives_its_server(visit):
    with Server(DASH_URL_BASE_PATHNAME="/course/hs", HSMIX_LIVE_RUNS="0") as server:
        driver = visit("d=2", url=f"{server.url}/course/hs", has_clock=True)
        driver.expects_outage = True
        assert b"B_star" in driver.download("text=B* template")
        server.stop()
        driver.page.clock.fast_forward(30_000)  # a page that is left alone notices by its next ping
        expect(driver.page.locator("#offline")).to_contain_text("not answering")
        driver.page.press("#slider-alpha [role=slider]", "End")
        server.start()
        expect(driver.page.locator("#virial-values h2")).to_have_text("B* at α = 1")
        expect(driver.page.locator("#offline")).to_be_hidden()
        assert driver.state["d"] == 2
        expect(driver.click(".tab:text('Simulate')").page.locator("text=turned off")).to_be_visible()
        driver.page.close()


def test_behind_a_proxy_that_strips_its_prefix(visit):
    server = Server(DASH_REQUESTS_PATHNAME_PREFIX="/user/ada/hs", HSMIX_LIVE_RUNS="0", WEB_CONCURRENCY="1")
    with server, stripping_proxy(server, "/user/ada/hs") as address:
        driver = visit("d=2", url=address, slash="").type("alpha", 0.5)
        assert driver.page.inner_text("#virial-values h2") == "B* at α = 0.5" and driver.traces("eos-graph")
        assert b"B_star" in driver.download("text=B* template")
        driver.page.close()


def test_it_can_be_embedded_in_a_course_page(browser, server, tmp_path):
    (tmp_path / "index.html").write_text(f'<iframe src="{server.url}/?d=2" width="1200" height="700"></iframe>')
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as course:
        threading.Thread(target=course.serve_forever, daemon=True).start()
        with browser.new_page() as page:
            page.goto(f"http://127.0.0.1:{course.server_port}")
            expect(page.frame_locator("iframe").locator("#deviation-table")).to_contain_text("d = 2")
        course.shutdown()
