"""Figures as plain dicts, which cost a small part of what `go.Figure` does. Every builder is pure."""
