"""The page with one more card, made with ordinary Dash: the compressibility of the sliders' mixture.

Run it with `python examples/extra_card.py`, and open the address that it prints.
"""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from dash import Input, Output, dcc, html

import hsmix_app
import hsmix_core as hs

app = hsmix_app.create_app()

card = html.Section([html.H2("Compressibility"), dcc.Graph(id="compressibility")], className="card wide")
app.layout["view-explore"].children.insert(2, card)  # after the two plots


@app.callback(Output("compressibility", "figure"), Input("settings", "data"))
def compressibility(settings: dict[str, Any]) -> go.Figure:
    mix = hs.Mixture.binary(settings["alpha"], settings["x1"], settings["d"])
    etas = np.linspace(0, settings["eta"], 50)

    figure = go.Figure()
    for model in ("SYH", "SP"):
        figure.add_scatter(x=etas, y=hs.isothermal_compressibility(mix, etas, model), name=model)
    figure.update_layout(
        title=f"d = {settings['d']}, α = {settings['alpha']}, x₁ = {settings['x1']}",
        xaxis_title="packing fraction η",
        yaxis_title="ρkT κ<sub>T</sub>",
        template="simple_white",
    )
    return figure


if __name__ == "__main__":
    app.run()
