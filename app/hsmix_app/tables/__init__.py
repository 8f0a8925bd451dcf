"""Tables: built once as data, then written as HTML, CSV, LaTeX, JSON or aligned text."""
