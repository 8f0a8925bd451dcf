"""The server: routes, guards, messages and settings."""
