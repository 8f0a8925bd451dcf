"""The front ends of hsmix: the page and the command. The names in `__all__` are public, and the submodules internal."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dash import Dash

__all__ = ["create_app"]


def create_app() -> Dash:
    """The page, as a Dash app to which you can add components and callbacks.

    The ``dcc.Store`` with the id "settings" holds a dict of a link's parameters, as Python values. It
    changes when a slider comes to rest. Each view's cards are the children of ``app.layout["view-explore"]``
    and its like. The environment sets the same things as for a hosted copy.

    Returns
    -------
    dash.Dash
        A new app. Its ``run()`` serves it, and its ``server`` is the WSGI application.

    Raises
    ------
    InputError
        If an environment variable has a bad value.

    Examples
    --------
    >>> import hsmix_app
    >>> app = hsmix_app.create_app()
    >>> app.layout["settings"].data["alpha"]
    0.3
    """
    from .web import server  # here, so that the command does not wait for Dash

    return server.create_app()
