"""Users' tables. docs/your-data.md lists the forms that are read.

`cells/` makes sheets of cells of any file. `opening` chooses one, in a `dialogue` with the user. `points/` reads B* or
Z from it, and `sizes/` reads sizes.
"""
