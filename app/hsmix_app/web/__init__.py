"""The server: routes, guards, messages, and what its host can set."""
