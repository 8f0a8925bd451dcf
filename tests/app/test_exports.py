"""Downloads: they carry their settings, read back, and compile."""

import io
import re
import shutil
import subprocess

import pandas as pd
import pytest

import hsmix_core as hs
from hsmix_app.drawing.table import Column
from hsmix_app.scene import Scene
from hsmix_app.views.registry import PANELS

EXPORTS = {name: export for panel in PANELS.values() for name, export in panel.exports.items()}
TABLES = [name for name, export in EXPORTS.items() if not export.label]  # plots offer only CSV


def exported(client, name, format, **query):
    return client.post("/_api/export", json={"name": name, "format": format, "query": query}).json["text"]


def test_exports_carry_their_settings_and_every_digit(client):
    text = exported(client, "eos-graph", "csv", d="2", alpha="0.123456789", pure="CS")
    assert "# settings: d=2&alpha=0.123456789&x1=0.75&pure=CS" in text
    curves = pd.read_csv(io.BytesIO(text.encode()), comment="#", float_precision="round_trip")
    mix = hs.Mixture.binary(0.123456789, 0.75, 2)
    assert curves.W.tolist() == hs.compressibility_factor(mix, curves.eta, "W", "CS").tolist()
    assert f"{{{hs.reduced_virial(2, 2, 0.3)!r}}}" in exported(client, "virial-values", "tex")


@pytest.mark.parametrize("name", EXPORTS)
def test_every_csv_has_its_rows_and_the_mark_that_excel_needs(client, name):
    content, table = exported(client, name, "csv").encode(), EXPORTS[name].build(Scene())
    assert content.startswith(b"\xef\xbb\xbf# hsmix")
    assert len(pd.read_csv(io.BytesIO(content), comment="#")) == sum(not row.is_aside for row in table.rows)


@pytest.mark.parametrize("name", ["virial-values", "eos-values"])
def test_a_latex_caption_states_the_mixture(client, name):
    (caption,) = re.findall(r"\\caption.*", exported(client, name, "tex", d="4", alpha="0.35", x1="0.125", eta="0.2"))
    assert "d = 4" in caption and "= 0.35" in caption and ("= 0.125" in caption or name == "virial-values")


def test_numbers_keep_their_sign_and_have_sensible_digits():
    assert [Column("", format="+#.4g").text(value) for value in (3.2e-6, -3.2e-6, 1936.2, 0.0)] == [
        *("+0.000003200", "-0.000003200", "+1936", "0.000")
    ]
    assert [Column("", format="+.2%").text(value) for value in (-248.7594, 0.000341, 0.12)] == [
        "-25,000%",
        "+0.034%",
        "+12%",
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with siunitx, which .ci/run installs")
def test_every_latex_export_compiles_and_fits_a4(client, tmp_path):
    every = {"models": "SYH,W,H,BS,BMCSL,SP,e2,WB2"}
    texts = [exported(client, name, "tex", **every) for name in TABLES]
    texts += [
        exported(client, name, "tex", d="8", n="10", pure="kolafa") for name in ("virial-values", "deviation-table")
    ]
    rows = "d,alpha,x1,eta,Z\n" + "".join(f"{2 + k % 2},0.3,0.5,{k / 500},{10.0 ** (k % 90)}\n" for k in range(400))
    for name, content in [
        ("φ Данные Baros\u030cova\u0301 中 &%$#_{}~^\\", rows),
        ("x" * 120, "\n".join(rows.split()[:31])),
    ]:
        reply = client.post("/_api/compare", query_string={"name": name, "format": "tex", **every}, data=content)
        texts.append(reply.json["text"])
    packages = re.search(r"Needs (.*)", texts[0])[1]
    body = "\n\\clearpage\n".join(texts)
    document = f"\\documentclass[a4paper]{{article}}{packages}\\begin{{document}}\n{body}\\end{{document}}"
    (tmp_path / "all.tex").write_text(document, encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"],
        cwd=tmp_path,
        capture_output=True,
        check=False,
    )
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert done.returncode == 0, log[-1500:]
    assert re.findall(r".*(?:Overfull|too large|Missing character).*", log) == []
