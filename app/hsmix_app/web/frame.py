"""The page's frame: the header, the controls, and a place for each view."""

from dash import html

from hsmix_core import __version__

from ..views import controls
from ..views.presets import PRESETS
from ..views.registry import VIEWS
from ..views.widgets import attributes, button, menu


def _header() -> html.Header:
    tabs = [button(view.title, "tab", data_set=f"view={name}", data_view=name) for name, view in VIEWS.items()]
    presets = [
        button([name, html.Small(text)], "", data_set=query, data_scroll=target)
        for name, text, query, target in PRESETS
    ]
    tools = [
        menu("From the paper", presets, "presets"),
        button("Copy link", id="copy-link"),
        button("Projector", id="projector", aria_pressed="false"),
    ]
    title = html.H1(["hsmix ", html.Small("mixtures of hard discs, spheres and hyperspheres")])
    return html.Header([title, html.Nav(tabs, **attributes(aria_label="Views")), html.Div(tools, className="tools")])


def page(live_runs: bool) -> html.Div:
    banners = [
        html.P(id="offline", className="banner", role="alert"),
        html.Div([html.Ul(id="notices"), button("Dismiss", id="dismiss")], className="banner", role="alert"),
    ]
    views = [
        html.Div(
            list(view.layout(live_runs)),
            id=f"view-{name}",
            className="view",
            **attributes(data_controls=" ".join(view.controls)),
        )
        for name, view in VIEWS.items()
    ]
    credit = f"hsmix {__version__}. After A. Santos, S. B. Yuste and M. López de Haro, Mol. Phys. 99, 1959 (2001)."
    aside = html.Aside(controls.layout(), **attributes(aria_label="Controls"))
    return html.Div([_header(), aside, html.Main([*banners, *views]), html.Footer(credit)], id="page")
