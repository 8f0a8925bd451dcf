"""What views share. Figures are plain dicts, which cost a small part of what `go.Figure` does.

Tables are built once as data, then written as HTML, CSV, LaTeX, JSON or aligned text. Every builder is pure.
"""
