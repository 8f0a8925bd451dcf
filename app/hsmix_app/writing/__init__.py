"""Tables as files, for the page's downloads and for the command: CSV, JSON, aligned text and LaTeX."""
