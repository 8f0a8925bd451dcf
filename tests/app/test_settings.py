"""The table of settings, and what follows from it: links, controls and the manual."""

import random
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from hsmix_app.settings import DECLARED, FLUIDS, SHAPES, VIEW_NAMES, Settings, manual, parse, query_of
from hsmix_app.views import controls
from hsmix_app.views.registry import VIEWS
from hsmix_core.known import EQUATIONS
from hsmix_core.models import MODELS
from hsmix_core.sizes import DISTRIBUTION_NAMES
from random_settings import random_settings


def opened(link, **options):
    return parse(dict(parse_qsl(link, keep_blank_values=True)), **options)


def test_the_manuals_table_is_the_codes():
    page = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")

    assert manual.markdown() in page, "`make format` writes it anew"


def test_a_stale_table_in_the_manual_is_replaced_and_its_page_kept():
    stale = manual.markdown().replace("| `n` |", "| `m` |")

    assert manual.with_table(f"Before\n\n{stale}\nAfter\n") == f"Before\n\n{manual.markdown()}\nAfter\n"


def test_the_choices_are_the_cores():
    assert list(FLUIDS) == list(EQUATIONS)
    assert list(SHAPES) == list(DISTRIBUTION_NAMES)


@pytest.mark.parametrize("name", [name for name, row in DECLARED.items() if row.views])
def test_a_setting_has_one_control_beside_the_views_that_it_names(client, name):
    layout = client.get("/_dash-layout").text

    assert f'"data-control":"{name}"' in layout
    assert {view for view in VIEW_NAMES if name in controls.names_in(view)} == set(DECLARED[name].views)


@pytest.mark.parametrize("view", VIEW_NAMES)
def test_a_view_shows_only_the_controls_that_act_on_it(view):
    inputs = {name for each in (*VIEWS[view].panels, *VIEWS[view].runs) for name in each.inputs}
    if VIEWS[view].runs:
        inputs |= {name for name, row in DECLARED.items() if row.tunes_models}

    idle = set(controls.names_in(view)) - inputs - {"share"}

    assert idle == set(), "no panel of this view has these among its inputs"


@pytest.mark.parametrize(
    ("settings", "query"), [(Settings(), ""), (Settings(d=5, eta=0.22, x1=3.2e-9), "d=5&x1=3.2e-09")]
)
def test_a_link_leaves_defaults_out(settings, query):
    assert query_of(settings) == query


def test_settings_survive_their_link():
    rng = random.Random(1)
    for _ in range(300):
        settings = random_settings(rng)

        assert opened(query_of(settings)) == (settings, [])


def test_released_defaults_stay_since_links_leave_them_out():
    link = (
        "d=3&n=4&alpha=0.3&x1=0.75&eta=0.4&n1=2&pure=pade&table=modern&models=SYH,W,H,BS,BMCSL&scale=linear"
        "&view=explore&projector=0&seed=1&sizes=lognormal&width=0.2&against=eta&diameters=&fractions=&lesson=0"
    )

    assert opened(link) == (Settings(), [])


RELEASED_LINKS = {
    "1.0": (
        "d=4&n=5&alpha=0.0625&x1=0.5&eta=0.2&n1=3&pure=CS&table=2001&models=SYH,BS&scale=log&view=theory"
        "&projector=1&seed=7",
        Settings(4, 5, 0.0625, 0.5, 0.2, 3, "CS", "2001", ("SYH", "BS"), "log", "theory", True, 7),
    ),
    "1.2, which showed every curve of many sizes": (
        "view=sizes&against=share&diameters=1,0.7,0.4&fractions=2,1,1",
        Settings(view="sizes", against="share", diameters=(1, 0.7, 0.4), fractions=(2, 1, 1), models=tuple(MODELS)),
    ),
    "1.3": (
        "alpha=1/4&view=sizes&models=SYH,BMCSL,SP&lesson=8",
        Settings(alpha=0.25, view="sizes", models=("SYH", "BMCSL", "SP"), lesson=8),
    ),
}


@pytest.mark.parametrize("release", RELEASED_LINKS)
def test_a_released_link_still_opens(release):
    link, settings = RELEASED_LINKS[release]

    assert opened(link) == (settings, [])


@pytest.mark.parametrize(
    "query",
    ["eta=abc", "d=99", "d=2.5", "alpha=nan", "x1=1e999", "eta=0.8", "n1=4", "models=SYH,X", "view=<b>", "etta=0.3"],
)
def test_a_bad_parameter_falls_back_and_is_named(query):
    name = query.partition("=")[0]

    settings, (notice,) = opened(f"{query}&scale=log")

    assert settings == Settings(scale="log")
    assert name in str(notice)


def test_a_decimal_comma_is_read():
    assert opened("alpha=0,25") == (Settings(alpha=0.25), [])


def test_a_default_beyond_its_range_gives_way_to_the_end():
    assert opened("d=5&n=2") == (Settings(d=5, n=2, n1=1, eta=0.22), [])


def test_a_controls_value_beyond_its_range_gives_way_quietly():
    assert opened("d=5&eta=0.4&n1=8", from_controls=True) == (Settings(d=5, eta=0.15, n1=3), [])
