"""What views share. Figures are plain dicts, which cost a small part of what `go.Figure` does.

Tables are built once as data, then shown as HTML or handed to `writing`. Every builder is pure.
"""
