"""Live runs."""

import math
import re

from playwright.sync_api import expect
from pytest import approx

import hsmix_core as hs
from hosting import wait_until

FRAME = "document.getElementById('particles').toDataURL()"


def result(driver, kind):
    status = driver.text(f"#{kind}-status").replace("−", "-")
    value, error = re.search(r"= (\S+) ± (\S+)", status).groups()
    return float(value), float(error)


def wait_for_a_trusted_result(driver, kind):
    """A warning would follow the seed."""
    expect(driver.page.locator(f"#{kind}-status")).to_have_text(re.compile(r"±.*seed \d+\.(Finished\.)?$"))


def of_run(driver, kind, expression):
    return driver.module("live", f"live.liveRuns.find(each => each.kind === '{kind}').{expression}")


def work_done(driver, kind):
    return of_run(driver, kind, "run.history.at(-1)[0]")


def test_a_sample_waits_its_turn_converges_stops_and_outlasts_a_reload(visit):
    def busy_server(route):
        if route.request.post_data_json["advance"]:
            route.fulfill(json={"waiting": True})
        else:
            route.fallback()

    driver = visit("d=5&n=6&n1=5&alpha=0.43")
    driver.page.route("**/_api/live?*", busy_server)
    driver.click("text=Sample here")
    expect(driver.page.locator("#sample-status")).to_contain_text("Waiting for a turn")

    driver.resume()
    wait_for_a_trusted_result(driver, "sample")
    driver.click("#sample-panel >> text=Stop")
    of_run(driver, "sample", "ask()")  # which resolves only when no more chunks are asked for
    value, error = result(driver, "sample")
    other = hs.reference_virial(5, 1, 0.43, 5)
    assert value == approx(other.value, abs=4 * math.hypot(error, other.error))  # four standard errors
    assert {"SYH", "W", "H (extended)", "BS (extended)", "Reference", "Estimate"} <= set(driver.traces("sample-graph"))

    done = work_done(driver, "sample")
    assert b"samples,estimate,error,SYH" in driver.download_of("sample-graph", "csv")
    assert work_done(driver, "sample") == done

    driver.click("#sample-panel >> text=Close").type("d", 3)
    assert "Your run" not in driver.traces("virial-graph")
    assert driver.open("d=5&n=6&n1=5").traces("virial-graph")["Your run"] == approx([value], abs=error)


def test_a_simulation_moves_converges_and_joins_the_plot_of_z(visit):
    driver = visit("d=2&alpha=0.45&x1=0.5&eta=0.5").click("text=Simulate this state")
    expect(driver.page.locator("#particles-note")).to_contain_text("whole box")
    first_frame = driver.page.evaluate(FRAME)

    wait_for_a_trusted_result(driver, "simulate")
    value, error = result(driver.click("#view-simulate >> text=Stop"), "simulate")

    assert driver.page.evaluate(FRAME) != first_frame
    by_w = hs.compressibility_factor(hs.Mixture.binary(0.45, 0.5, 2), 0.5, "W")
    assert value == approx(by_w, abs=0.003 * value + 4 * error)  # W's own error, and four standard errors
    assert set(driver.traces("correlation-graph")) == {"large–large", "large–small", "small–small"}
    assert b"events" in driver.download_of("simulate-graph", "svg")
    assert driver.tab("explore").traces("eos-graph")["Your run"] == approx([value], abs=error)
    assert "Your run" in [row["From"] for row in driver.table("deviation-table")]

    driver.tab("simulate").click("text=Reset")
    expect(driver.page.locator("#simulate-status")).to_contain_text("Press Start")
    expect(driver.page.locator("#particles-note")).to_contain_text("whole box")  # the particles show before a run


def test_a_simulation_follows_the_seed_and_the_sliders(visit):
    driver = visit("view=simulate&d=2&eta=0.2")
    status = driver.page.locator("#simulate-status")

    driver.type("seed", 12).click("#view-simulate .primary").type("d", 3)
    expect(status).to_contain_text("seed 12")
    expect(driver.page.locator("#particles-note")).to_contain_text("slice through the 3-dimensional box")

    driver.type("d", 7)
    expect(status).to_contain_text("up to d = 5")


def test_killed_workers_lose_no_run(visit, server):
    driver = visit("view=simulate&d=2").click("#view-simulate .primary")
    driver.expects_outage = True
    expect(driver.page.locator("#simulate-status")).to_contain_text("±")
    before = work_done(driver, "simulate")

    for worker in server.workers():
        worker.kill()

    def has_gone_on():
        now = work_done(driver, "simulate")
        assert now >= before
        assert driver.page.is_enabled("#view-simulate >> text=Stop")
        return now >= max(2 * before, before + 200_000)  # more than a chunk that was under way could have done

    wait_until(has_gone_on)
    driver.click("#view-simulate >> text=Stop")
    events, value, _ = of_run(driver, "simulate", "run.history.at(-1)")
    unbroken = hs.simulate_pressure(hs.Mixture.binary(0.3, 0.75, 2), 0.4, 800, events=events)
    assert value == unbroken.bulk_value
