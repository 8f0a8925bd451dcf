"""Small tables and workbooks that several tests of files share."""

import io

import openpyxl

import hsmix_core as hs
from hsmix_app.files.sizes import read_sizes

POINTS = [(3, 0.3, 0.75, 0.4, 6.045, 0.004, "file"), (2, 0.5, 0.5, 0.55, 4.798, 0.012, "file")]
CELLS = [
    ["Runs of May"],
    [],
    [None, "d", "alpha", "x1", "eta", "Z", "error"],
    *([None, *point[:6]] for point in POINTS),
]


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def sizes_in(text, **chosen):
    """Read a text or bytes. `size_cells=` stands for the option `size-cells`."""
    content = text if isinstance(text, bytes) else text.encode()
    return read_sizes(content, {name.replace("_", "-"): value for name, value in chosen.items()})


def said(found):
    return " ".join(found.notes)


def doubted(found):
    return " ".join(doubt.text for doubt in found.doubts)


def z_of(found):
    """BMCSL's Z for spheres at η = 0.3."""
    mix = hs.Mixture.from_amounts(found.diameters, found.amounts, 3, found.by)
    return hs.compressibility_factor(mix, 0.3, "BMCSL")
