"""What someone who knows Dash can add to the app. tests/browser/test_extra_card.py has the example at work."""

import base64
import hashlib
import re

import dash
import pytest
from dash import Input, Output, html

import hsmix_app
from hsmix_app.settings import Settings

SETTINGS = Input("settings", "data")
CALL = {
    "output": "mine.children",
    "outputs": {"id": "mine", "property": "children"},
    "inputs": [{"id": "settings", "property": "data", "value": {"d": 2}}],
    "changedPropIds": ["settings.data"],
}


@pytest.fixture
def app():
    app = hsmix_app.create_app()
    app.layout["view-explore"].children.append(html.P(id="mine"))
    return app


def test_the_store_starts_with_every_setting(app):
    assert app.layout["settings"].data == Settings().parameters()


def test_with_no_callback_the_route_is_closed(app):
    assert app.server.test_client().post("/_dash-update-component", json=CALL).status_code == 404


@pytest.mark.parametrize("is_global", [False, True], ids=["app.callback", "dash.callback"])
def test_a_callback_is_served(app, is_global):
    register = dash.callback if is_global else app.callback
    register(Output("mine", "children"), SETTINGS)(lambda settings: f"d is {settings['d']}")

    reply = app.server.test_client().post("/_dash-update-component", json=CALL)

    assert reply.json["response"] == {"mine": {"children": "d is 2"}}


def test_the_security_policy_allows_a_clientside_callback(app):
    app.clientside_callback("settings => settings.d", Output("mine", "children"), SETTINGS)

    index = app.server.test_client().get("/")

    (script,) = (text for text in re.findall(r"<script>(.*?)</script>", index.text, re.S) if "settings.d" in text)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    assert f"'sha256-{digest}'" in index.headers["Content-Security-Policy"]


def test_a_route_can_be_added(app):
    app.server.add_url_rule("/mine", "mine", lambda: "here")

    assert app.server.test_client().get("/mine").text == "here"


def test_dashs_tools_can_reload_the_page_when_debugging(app):
    app.server.debug = True

    assert app.server.test_client().get("/_reload-hash").status_code == 200
