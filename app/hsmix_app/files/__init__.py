"""Users' tables. docs/your-data.md lists the forms that are read.

cells/     turns a text or a workbook into sheets of cells
opening    chooses the encoding or the sheet, and holds the limits
dialogue   records the user's answers, and the questions that are still open
points/    reads B* or Z from a sheet
sizes/     reads a size distribution from a sheet
"""
