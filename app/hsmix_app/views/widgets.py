"""The pieces of layout that views share. The scripts find their behaviour in `data-` attributes."""

from collections.abc import Mapping
from typing import Any

from dash import html

from ..settings import DECLARED, Choice
from .view import Live, Panel


def attributes(**values: Any) -> dict[str, Any]:
    """Keywords as HTML attributes: `data_box` becomes `data-box`."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def button(text: Any, css: str = "button", **more: str) -> html.Button:
    return html.Button(text, className=css, type="button", **attributes(**more))


def run_button(text: str, run: Live, action: str, **more: str) -> html.Button:
    css = "button primary" if action == "start" else "button"
    return button(text, css, data_run=run.name, data_action=action, **more)


def box(name: str) -> list[Any]:
    """The place for a box in which a number is typed, and the paragraph that says what is wrong with the number.

    The scripts put a plain input in that place. Dash's own is redrawn after each key, which reorders quick typing.
    """
    place = html.Span(**attributes(data_box=name))
    message = html.P(id=f"message-{name}", className="message", role="alert")
    return [place, message]


def switch(name: str, **more: str) -> html.Button:
    """The button that turns a setting on and off."""
    return button(DECLARED[name].label, data_switch=name, aria_pressed="false", **more)


def choice(name: str) -> html.Fieldset:
    """The row of buttons that choose a setting's value. For one that is no `Choice`, a panel must fill the row.

    They are plain buttons, since Dash's own option lists nest their inputs in a way that trips screen readers.
    """
    row = DECLARED[name]
    labels = row.kind.labels if isinstance(row.kind, Choice) else {}
    buttons = [button(label, "", data_choice=name, data_value=value) for value, label in labels.items()]
    control = html.Div(buttons, id=f"choice-{name}", className="segments")
    return html.Fieldset([html.Legend(row.label), control], className=f"choice {name}")


def menu(title: str, items: list[Any], css: str) -> html.Details:
    return html.Details([html.Summary(title, className="button"), html.Div(items)], className=f"menu {css}")


def heading(title: str, *beside: Any) -> html.Div:
    return html.Div([html.H2(title), *beside], className="card-head")


def downloads(name: str, tables: Mapping[str, str]) -> html.Details:
    """The menu of a plot's downloads. `tables` has the label of each CSV file, by the name of its export."""
    images = [button(format.upper(), "", data_export=name, data_format=format) for format in ("svg", "png")]
    with_settings = button("Settings under the figure", "toggle", aria_pressed="true")
    csv_files = [button(label, "", data_export=export, data_format="csv") for export, label in tables.items()]
    return menu("Download", [*images, with_settings, *csv_files], "save")


def plot(name: str, title: str) -> html.Div:
    holder = html.Div(id=name, className="graph", role="img", **attributes(aria_label=title))
    cursor = html.Div(id=f"{name}-cursor", className="cursor")
    waiting = html.P("The plot is loading…", className="waiting")
    return html.Div([holder, cursor, waiting], className="plot")


def graph(name: str, title: str, tables: Mapping[str, str]) -> list[Any]:
    """A heading with its downloads, and the plot."""
    return [heading(title, downloads(name, tables)), plot(name, title)]


def plot_card(
    panel: Panel,
    title: str,
    toolbar: list[Any] | None = None,
    answer: Panel | None = None,
    moved_by: str = "",
    **more: str,
) -> html.Section:
    """The card of a plot: its heading, any answer, the plot, any toolbar, and its note.

    `moved_by` names the sliders at whose touch a narrow screen shows this card.
    """
    export_labels = {name: export.label for name, export in panel.exports.items()}
    head, figure = graph(panel.name, title, export_labels)
    parts = [head]
    if answer:
        parts.append(html.Div(id=answer.name, className="answer"))
    parts.append(figure)
    if toolbar:
        parts.append(html.Div(toolbar, className="toolbar"))
    parts.append(html.P(id=f"{panel.name}-note", className="note"))
    css = "card answered" if answer else "card"
    return html.Section(parts, className=css, **attributes(data_moved_by=moved_by, **more))


def table_card(panel: Panel, css: str = "", toolbar: list[Any] | None = None, moved_by: str = "") -> html.Section:
    """The card of a table. `toolbar` and `moved_by` are as for `plot_card`."""
    card = {"className": f"card table {css}", **attributes(data_moved_by=moved_by)}
    if not toolbar:
        return html.Section(id=panel.name, **card)
    return html.Section([html.Div(id=panel.name), html.Div(toolbar, className="toolbar")], **card)


def sheet(id: str, label: str) -> html.Div:
    """The place in which scripts/sheet.js draws the cells of a user's file."""
    return html.Div(id=id, className="sheet", tabIndex="0", role="group", **attributes(aria_label=label))


def status(run: Live) -> html.Div:
    """The place where a run reports its progress. Its attributes declare that kind of run to the scripts."""
    declared = attributes(
        data_live=run.name,
        data_inputs=" ".join(run.inputs),
        data_results=run.results,
        data_follows=str(run.follows_sliders).lower(),
    )
    return html.Div(id=f"{run.name}-status", className="status", **declared)
