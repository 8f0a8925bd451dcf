"""The page's frame. panels.py fills it, and assets/ makes it act."""

from typing import Any

from dash import dcc, html

from hsmix_core import __version__
from hsmix_core.models import MODELS

from ..drawing.sources import FLUIDS
from ..state import VIEWS, State
from ..views import sliders
from ..views.presets import PRESETS

_DEFAULT = State()
_SLIDERS = {
    "d": ("d", "dimensions"),
    "n": ("n", "virial order"),
    "alpha": ("α", "size ratio"),
    "x1": ("x₁", "fraction of large"),
    "eta": ("η", "packing fraction"),
}
_CHOICES = {
    "pure": FLUIDS,
    "table": {"modern": "modern", "2001": "2001"},
    "scale": {"linear": "linear", "log": "log"},
    "models": {name: name for name in MODELS},
    "n1": {},  # these depend on n
}
CONTROLS = [*(f"slider-{name}" for name in _SLIDERS), *(f"box-{name}" for name in (*_SLIDERS, "seed"))]


def _attributes(**values: str) -> dict[str, Any]:
    return {name.replace("_", "-"): value for name, value in values.items()}


def _button(text: Any, css: str = "button", id: str | None = None, **attributes: str) -> html.Button:
    return html.Button(text, className=css, type="button", **({"id": id} if id else {}), **_attributes(**attributes))


def _box(name: str) -> list[Any]:
    return [
        dcc.Input(
            id=f"box-{name}", value=f"{getattr(_DEFAULT, name):g}", debounce=True, inputMode="decimal", className="box"
        ),
        html.P(id=f"message-{name}", className="message", role="alert"),
    ]


def _slider(name: str) -> html.Div:
    symbol, meaning = _SLIDERS[name]
    slider = dcc.Slider(
        id=f"slider-{name}", value=getattr(_DEFAULT, name), updatemode="drag", allow_direct_input=False,
        **sliders.slider_props(_DEFAULT, name),
    )  # fmt: skip
    label = html.Label([html.Var(symbol), " ", meaning], htmlFor=f"box-{name}", id=f"label-{name}")
    return html.Div([label, *_box(name), slider], className="slider")


def _choice(name: str, legend: str) -> html.Fieldset:
    """Plain buttons, since Dash's own option lists nest their inputs in a way that trips screen readers."""
    buttons = [_button(label, "", data_choice=name, data_value=value) for value, label in _CHOICES[name].items()]
    control = html.Div(buttons, id=f"choice-{name}", className="segments")
    return html.Fieldset([html.Legend(legend), control], className=f"choice {name}")


def _controls() -> html.Aside:
    options = [
        html.P([html.B("▴"), " marks where there are data."], className="hint"),
        html.Div(id="sketch"),
        _choice("pure", "Pure fluid"),
        _choice("table", "Pure-fluid coefficients, for B* only"),
        _choice("models", "Approximations"),
    ]
    return html.Aside(
        [html.Div([_slider(name) for name in _SLIDERS], className="sliders"), html.Div(options, className="options")],
        **_attributes(aria_label="Controls"),
    )


def _menu(title: str, items: list[Any], css: str) -> html.Details:
    return html.Details([html.Summary(title, className="button"), html.Div(items)], className=f"menu {css}")


def _header() -> html.Header:
    tabs = [_button(view.capitalize(), "tab", data_set=f"view={view}", data_view=view) for view in VIEWS]
    presets = [
        _button([name, html.Small(text)], "", data_set=query, data_scroll=target)
        for name, text, query, target in PRESETS
    ]
    tools = [
        _menu("From the paper", presets, "presets"),
        _button("Copy link", id="copy-link"),
        _button("Projector", id="projector", aria_pressed="false"),
    ]
    title = html.H1(["hsmix ", html.Small("mixtures of hard discs, spheres and hyperspheres")])
    return html.Header([title, html.Nav(tabs, **_attributes(aria_label="Views")), html.Div(tools, className="tools")])


def _plot(name: str, title: Any, points: str = "") -> list[Any]:
    """A heading with its downloads, and the graph."""
    files = [("SVG", name, "svg"), ("PNG", name, "png"), ("CSV of the curves", name, "csv")]
    files += [("CSV of the points", points, "csv")] * bool(points)
    downloads = _menu(
        "Download", [_button(text, "", data_export=export, data_format=kind) for text, export, kind in files], "save"
    )
    blank = {
        "layout": {
            "xaxis": {"visible": False},
            "yaxis": {"visible": False},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
        }
    }
    graph = dcc.Graph(
        id=name,
        figure=blank,
        responsive=True,
        className="graph",
        config={"displayModeBar": False, "showSendToCloud": False, "doubleClick": "autosize"},
    )
    return [
        html.Div([html.H2(title), downloads], className="card-head"),
        html.Div([graph, html.Div(id=f"{name}-cursor", className="cursor")], className="plot"),
    ]


def _status(kind: str) -> html.Div:
    return html.Div(id=f"{kind}-status", className="status", role="status")


def _card(id: str) -> html.Section:
    return html.Section(id=id, className="card table")


def _own_data() -> html.Section:
    templates = [
        html.A(text, href=f"_api/template/{shape}.csv", download=f"hsmix-{shape}-template.csv")
        for shape, text in (("virial", "B* template"), ("pressure", "Z template"))
    ]
    note = (
        "Drop a table of B* or Z anywhere on this page to see it over the curves. The page holds one file of each "
        "kind, of up to 2 MB and 10,000 rows. Nothing is stored on the server."
    )
    return html.Section(
        [
            html.Div(html.H2("Your own data"), className="card-head"),
            html.P(note, className="note"),
            html.Div(
                [_button("Choose a file", id="choose-file"), *templates, _button("Remove your points", id="forget")],
                className="toolbar",
            ),
            html.P(id="file-message", className="message", role="alert"),
        ],
        id="own-data",
        className="card table wide",
    )


def _explore(live_runs: bool) -> list[Any]:
    sample = [_button("Sample here", "button primary", data_run="sample", data_action="start")] * live_runs
    virial = [
        *_plot("virial-graph", "Virial coefficients", "virial-points"),
        html.Div([_choice("n1", "Family"), _choice("scale", "Scale"), *sample], className="toolbar"),
        html.P(id="virial-graph-note", className="note"),
    ]
    simulate = [
        _button(
            "Simulate this state", "button primary", data_set="view=simulate", data_run="simulate", data_action="start"
        )
    ] * live_runs
    eos = [
        *_plot("eos-graph", "Equation of state", "eos-points"),
        html.Div([html.Div(id="nearest"), *simulate], className="toolbar"),
        html.P(id="eos-graph-note", className="note"),
    ]
    buttons = [
        _button(text, data_run="sample", data_action=action) for text, action in (("Stop", "stop"), ("Close", "close"))
    ]
    sampling = [
        html.Div(_plot("sample-graph", "Sampling")),
        html.Div([html.Div(buttons, className="toolbar"), _status("sample")]),
    ]
    return [
        html.Section(virial, className="card"),
        html.Section(eos, className="card"),
        html.Section(sampling, id="sample-panel", className="card wide"),
        *map(_card, ("virial-values", "eos-values")),
        html.Section(id="deviation-table", className="card table wide"),
        *map(_card, ("paper-table-3", "paper-table-4")),
        _own_data(),
        *(html.Section(id=f"file-{shape}", className="card table wide") for shape in ("virial", "pressure")),
    ]


def _simulate(live_runs: bool) -> list[Any]:
    buttons = [
        _button("Start", "button primary", data_run="simulate", data_action="start"),
        _button("Stop", data_run="simulate", data_action="stop"),
        _button("Reset", data_run="simulate", data_action="reset"),
        html.Label("Seed", htmlFor="box-seed"),
        *_box("seed"),
    ]
    canvas = html.Canvas(id="particles", width=900, height=900, role="img", **_attributes(aria_label="The particles"))
    box = [
        html.Div([html.H2("The box"), html.Div(buttons, className="toolbar")], className="card-head"),
        canvas,
        html.P(id="particles-note", className="note"),
    ]
    heading, plot = _plot("simulate-graph", "Its pressure")
    off = "Live runs are turned off on this server. The command “hsmix simulate” runs one on your own machine."
    return [
        html.Section(box, className="card", hidden=not live_runs),
        html.Section([heading, _status("simulate"), plot], className="card", hidden=not live_runs),
        html.P(off, className="card wide", hidden=live_runs),
    ]


def _theory() -> list[Any]:
    return [
        html.Article(id="theory-models", className="card prose"),
        *map(_card, ("paper-table-1", "paper-table-2")),
        html.Article(id="theory-departures", className="card prose"),
        html.H2("Explorations"),
        html.Div(id="explorations"),
    ]


def page(live_runs: bool) -> html.Div:
    views = {
        "explore": _explore(live_runs),
        "simulate": _simulate(live_runs),
        "scoreboard": [
            html.P(
                "Click a row to open the plot where that model does worst. Theory explains the ✓ and ✗.",
                className="hint wide",
            ),
            *map(_card, ("eos-scores", "virial-scores")),
        ],
        "theory": _theory(),
    }
    banners = [
        html.P(id="offline", className="banner", role="alert"),
        html.Div([html.Ul(id="notices"), _button("Dismiss", id="dismiss")], className="banner", role="alert"),
    ]
    credit = f"hsmix {__version__}. After A. Santos, S. B. Yuste and M. López de Haro, Mol. Phys. 99, 1959 (2001)."
    return html.Div(
        [
            _header(),
            _controls(),
            html.Main(
                [*banners, *(html.Div(parts, id=f"view-{view}", className="view") for view, parts in views.items())]
            ),
            html.Footer(credit),
        ],
        id="page",
        **_attributes(data_live="on" if live_runs else "off"),
    )
