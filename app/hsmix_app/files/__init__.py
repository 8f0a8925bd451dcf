"""Users' tables. The accepted forms are listed in docs/your-data.md.

reader.py takes every file through the same first stages: `decoding` or `workbook` make lines of text, and `dialects`
makes those plain. Then points.py reads a table of B* or Z, by way of `header`, `constants` and `rows`, or sizes.py
reads a table of sizes, by way of `size_layout`.
"""
