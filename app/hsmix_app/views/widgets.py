"""The pieces of layout that views share. The scripts find their behaviour in `data-` attributes."""

from collections.abc import Mapping
from typing import Any

from dash import dcc, html

from .view import Live, Panel


def attributes(**values: Any) -> dict[str, Any]:
    return {name.replace("_", "-"): value for name, value in values.items()}


def button(text: Any, css: str = "button", **more: str) -> html.Button:
    return html.Button(text, className=css, type="button", **attributes(**more))


def run_button(text: str, run: Live, action: str, **more: str) -> html.Button:
    return button(
        text, "button primary" if action == "start" else "button", data_run=run.name, data_action=action, **more
    )


def box(name: str, value: float) -> list[Any]:
    return [
        dcc.Input(
            id=f"box-{name}", value=f"{value:g}", debounce=True, className="box", **attributes(inputMode="decimal")
        ),
        html.P(id=f"message-{name}", className="message", role="alert"),
    ]


def choice(name: str, legend: str, labels: Mapping[str, str], group: str = "") -> html.Fieldset:
    """Plain buttons, since Dash's own option lists nest their inputs in a way that trips screen readers."""
    buttons = [button(label, "", data_choice=name, data_value=value) for value, label in labels.items()]
    control = html.Div(buttons, id=f"choice-{group or name}", className="segments")
    return html.Fieldset([html.Legend(legend), control], className=f"choice {name}")


def menu(title: str, items: list[Any], css: str) -> html.Details:
    return html.Details([html.Summary(title, className="button"), html.Div(items)], className=f"menu {css}")


def heading(title: str, *beside: Any) -> html.Div:
    return html.Div([html.H2(title), *beside], className="card-head")


def graph(name: str, title: str, tables: Mapping[str, str], cursor: str = "") -> list[Any]:
    """A heading with its downloads, and the plot. `cursor` names the slider whose value is marked on it."""
    files = [button(format.upper(), "", data_export=name, data_format=format) for format in ("svg", "png")]
    files += [button(label, "", data_export=export, data_format="csv") for export, label in tables.items()]
    parts = [html.Div(id=name, className="graph")]
    if cursor:
        parts.append(
            html.Div(id=f"{name}-cursor", className="cursor", **attributes(data_cursor=cursor, data_graph=name))
        )
    return [heading(title, menu("Download", files, "save")), html.Div(parts, className="plot")]


def plot_card(
    panel: Panel, title: str, toolbar: list[Any] | None = None, cursor: str = "", css: str = ""
) -> html.Section:
    parts = graph(panel.name, title, {name: export.label for name, export in panel.exports.items()}, cursor)
    if toolbar:
        parts.append(html.Div(toolbar, className="toolbar"))
    return html.Section([*parts, html.P(id=f"{panel.name}-note", className="note")], className=f"card {css}")


def table_card(panel: Panel, css: str = "") -> html.Section:
    return html.Section(id=panel.name, className=f"card table {css}")


def status(run: Live) -> html.Div:
    """Where a run reports, and where the scripts learn of it."""
    declared = attributes(
        data_live=run.name,
        data_inputs=" ".join(run.inputs),
        data_results=run.results,
        data_follows=str(run.follows_sliders).lower(),
    )
    return html.Div(id=f"{run.name}-status", className="status", role="status", **declared)
