"""The page's downloads in LaTeX, through pdflatex."""

import re
import shutil
import subprocess

import pytest

from hsmix_app.views.registry import PANELS

EXPORTS = {name: export for panel in PANELS.values() for name, export in panel.exports.items()}
TABLES = [name for name, export in EXPORTS.items() if not export.label]  # plots offer only CSV
EVERY_MODEL = "SYH,W,H,BS,BMCSL,SP,e2,WB2"
AWKWARD_NAME = "φ Данные Baros\u030cova\u0301 中 &%$#_{}~^\\"  # other scripts, combining accents, and LaTeX's own signs


def exported(client, name, **query):
    return client.post("/_api/export", json={"name": name, "format": "tex", "query": query}).json["text"]


def compared(client, file_name, row_count):
    """The table for a user's file, whose pressures range from 1 to 1e89."""
    rows = [f"{2 + k % 2},0.3,0.5,{k / 500},{10.0 ** (k % 90)}" for k in range(row_count)]
    query = {"name": file_name, "format": "tex", "models": EVERY_MODEL}
    return client.post("/_api/compare", query_string=query, data="\n".join(["d,alpha,x1,eta,Z", *rows])).json["text"]


def document_of(tables):
    """With only the packages that the first table says it needs."""
    packages = re.search(r"Needs (.*)", tables[0])[1]
    body = "\n\\clearpage\n".join(tables)
    return "\n".join([r"\documentclass[a4paper]{article}", packages, r"\begin{document}", body, r"\end{document}"])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with siunitx, which .ci/run installs")
def test_every_latex_export_compiles_and_fits_a4(client, tmp_path):
    tables = [
        *(exported(client, name, models=EVERY_MODEL) for name in TABLES),
        exported(client, "virial-values", d="8", n="10", pure="kolafa"),
        exported(client, "deviation-table", d="8", n="10", pure="kolafa"),
        compared(client, AWKWARD_NAME, row_count=400),
        compared(client, "x" * 120, row_count=30),
    ]
    (tmp_path / "all.tex").write_text(document_of(tables), encoding="utf-8")

    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)

    log = (tmp_path / "all.log").read_text(encoding="utf-8", errors="replace")
    assert done.returncode == 0, log[-1500:]
    assert re.findall(r".*(?:Overfull|too large|Missing character).*", log) == []
