"""Users' files: every usual form gives the same points, and anything doubtful names its line."""

import io
import json
import math
import random
from csv import reader
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import hsmix_core as hs
from hsmix_app.files.points import TEMPLATES, read_points
from hsmix_core.checks import InputError
from lengths import repeats
from sample_tables import CELLS, POINTS, workbook

FILES = Path(__file__).parents[1] / "outside" / "files"
HEAD = "d,alpha,x1,eta,Z,error\n"
CLEAN = HEAD + "3,0.3,0.75,0.4,6.045,0.004\n2,0.5,0.5,0.55,4.798,0.012\n"
GREEK = CLEAN.replace("alpha", "α").replace("eta", "η")


def read(text):
    return read_points(text if isinstance(text, bytes) else text.encode())


def with_inline_errors(first, second):
    return f"d,alpha,x1,eta,Z\n3,0.3,0.75,0.4,{first}\n2,0.5,0.5,0.55,{second}\n"


PLUS_MINUS = with_inline_errors("6.045 ± 0.004", "4.798±0.012")
FORMS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": "\n".join(
        '"' + line.replace(",", '"|"').replace(".", ",").replace("|", ",") + '"' for line in CLEAN.split()
    ),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "upper case": CLEAN.upper(),
    "greek": GREEK,
    **{name: GREEK.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1253")},
    "cp1252": ("Messdaten für Kugeln\n" + PLUS_MINUS).encode("cp1252"),
    "order": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.split()),
    "title, comments and gaps": 'Table 2, "runs" of 2024\nsep=,\n\n# d, alpha, x1, eta, Z\n'
    + CLEAN.replace("\n", "\n,,,,,\n\n# note\n"),
    "commented header": "# " + CLEAN.replace(",", " "),
    "trailing comment": CLEAN.replace("0.004", "0.004  # long run"),
    "trailing comment with a comma": CLEAN.replace("0.004", "0.004 # Barošová, 1996"),
    "a title that names the columns": "Values of Z for d alpha x1 eta\n" + CLEAN,
    "a title with numbers": "Run 3 2024 05 12\n" + CLEAN,
    "labelled header": "# Columns: " + CLEAN,
    "latex": r"\begin{tabular}{@{}r*{5}{c}@{}} \toprule"
    + r" $d$ & $\alpha$ & $x_{1}$ & $\eta$ & \textbf{$Z$} \\[2pt] \midrule"
    + "\n3 & 0.3 & 0.75 % first\n & 0.4 & $6.045 \\pm 0.004$ \\\\"
    + " 2 & 0.5 & 1/2 & \\num{0.55} & 4.798(12)\n\\end{tabular}\nText.",
    "pandas' row labels": "    " + CLEAN.replace(",", "  ").replace("\n3", "\n17  3").replace("\n2", "\n40  2"),
    "row names": CLEAN.replace(",", " ").replace("\n3", "\nrunA 3").replace("\n2", "\nrunB 2"),
    "mathematica's lists": '{{"d", "alpha", "x1", "eta", "Z", "error"},\n{3, 3/10, 0.75`, 0.4`20., 6.045, 4.*^-3},\n'
    "{2, 1/2, 0.5, 0.55, 4.798, 0.012}}",
    "blocks": "eta Z error\n# d=3,alpha=0.3,x1=0.75\n0.4 6.045 0.004\n\n# d = 2; α = 1/2; x₁ = 0.5\n0.55 4.798 0.012\n",
    "other names": CLEAN.replace("eta", "Packing fraction (φ)").replace("Z,error", "Z_MC,Z_MC_err"),
    "density beside eta": "\n".join(f"{line},{more}" for line, more in zip(CLEAN.split(), ["rho", 1, 1], strict=True)),
    "gnuplot": "#\t" + CLEAN.replace(",", "\t"),
    "repeated commented header": "# " + CLEAN.replace("\n2,", "\n# " + HEAD + "2,"),
    "markdown": "".join(f"| {line.replace(',', ' | ')} |\n|---|---|\n" for line in CLEAN.split()),
    "space after a quote": CLEAN.replace("6.045", '"6.045" '),
    **{name: (GREEK.replace("0.004", "±0.004")).encode(name) for name in ("cp932", "gbk", "cp949")},
    "inline errors under an error column": PLUS_MINUS.replace("Z", "Z error").replace(",", " "),
    "plus-minus as the last heading": CLEAN.replace("error", "±").replace(",", " "),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "repeated header": CLEAN.replace("\n2,", "\n" + HEAD + "2,"),
    "other columns": "\n".join(f'{index or ""},{line},"a, b"' for index, line in enumerate(CLEAN.split())),
    "fortran": CLEAN.replace("0.004", "4.0D-3").replace("6.045", "0.6045d+01"),
    "unicode minus": CLEAN.replace("0.004", "4e−3").replace("0.012", "1.2×10⁻²"),
    "whole numbers as floats": CLEAN.replace("\n3,", "\n3.0,"),
    "brackets": with_inline_errors("6.045(4)", "4.798 (12)"),
    "brackets and exponents": with_inline_errors("0.6045(4)E1", "47.98e-1(0.12)"),
    "brackets and spaces": with_inline_errors("6.045 (4)", "4.798(12)").replace(",", " "),
    "plus-minus": PLUS_MINUS,
    "plus-minus and spaces": PLUS_MINUS.replace(",", " "),
    "plus-minus and decimal commas": PLUS_MINUS.replace(",", ";").replace(".", ","),
    "plus-minus in ascii": with_inline_errors("6.045 +/- 0.004", "(47.98 ± 0.12)e-1"),
    "plus-minus in its column": CLEAN.replace(",0.004", ",±0.004").replace("error", "±"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_points(form):
    assert read(FORMS[form]).data == POINTS


@pytest.mark.parametrize("path", sorted(FILES.glob("*.*")), ids=lambda path: path.name)
def test_tables_as_people_keep_them(command, path):
    options = "--d 3 --alpha 0.5 --x1 0.25" if path.name == "needs_options.csv" else ""
    result = command("compare", path, options, "--format csv")

    assert result.code == 0
    assert result.output == command("compare", FILES / "clean.csv", "--format csv").output


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("needs_options.csv", "", "Give --d … --alpha … --x1 …"),
        ("needs_options.csv", "--d 3 --alpha 1", "'phi' as the packing fraction"),
        ("clean.csv", "--x1 0.5", "contradicts x1 = 0.5"),
        ("constants_in_comment.dat", "--d 2", "but line 1 has d = 3"),
    ],
)
def test_constants_are_asked_for_and_never_overrule_the_file(command, name, options, words):
    assert words in command("compare", FILES / name, options).notes


def test_density_and_pressure_are_in_units_of_the_first_diameter():
    (datum,) = read("d,alpha,x1,ρ,βP,error\n2,2,0.75,0.2,0.5,0.01\n").data

    assert (datum.alpha, datum.x1) == approx((0.5, 0.25))
    assert datum.eta == approx(0.2 * math.pi / 4 * 1.75)  # ⟨σ²⟩ = 0.75 + 0.25 × 4
    assert (datum.value, datum.error) == approx((2.5, 0.05))


def test_the_one_sheet_with_a_table_is_read():
    points = read(workbook(about=[["Simulated in May"]], runs=CELLS))

    assert points.data == POINTS
    assert "Only the sheet 'runs'" in points.notes[-1]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"first": CELLS, "second": CELLS}, "'first' and 'second' each hold a table"),
        (
            {"runs": [*CELLS, [None, 3, 0.3, 0.75, 0.4, "=A1"]]},
            "sheet 'runs': line 6: Z .* formula with no saved value",
        ),
        ({"runs": [["x" * 30_000]] * 100}, "unpacked, the workbook is larger"),
    ],
)
def test_what_is_wrong_with_a_workbook_is_named(sheets, message):
    with pytest.raises(InputError, match=message):
        read(workbook(**sheets))


def test_a_workbook_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match=r"not a sound \.xlsx"):
        read(workbook(runs=CELLS)[:-40])


def test_negative_values_and_missing_errors():
    data = read("D;N1;N2;Alpha;B*;Error\n8;2;2;0,5;−0,0123(4);\n8;1;3;0,5;–1,2D-3;n/a\n").data
    assert [(datum.value, datum.error) for datum in data] == [(-0.0123, 0.0004), (-0.0012, None)]


def test_alpha_above_one_is_mapped_by_the_symmetry():
    points = read(f"d,n1,n2,alpha,B_star,error\n3,1,3,4,{hs.reduced_virial(1, 3, 4)},0.64\n")
    assert points.data[0][:6] == approx((3, 3, 1, 0.25, hs.reduced_virial(3, 1, 0.25), 0.01))
    assert "α > 1" in points.notes[0]


def test_a_pressure_with_alpha_above_one_has_its_species_exchanged():
    assert read(HEAD + "3,2,0.25,0.4,6,\n").data == [(3, 0.5, 0.75, 0.4, 6, None, "file")]


def test_concatenated_files_lose_no_row():
    part = "# d,n1,n2,alpha,B_star,error,source,note\n3,2,2,0.5,1.1,,MC,\n"
    assert len(read(part * 3).data) == 3


def test_a_thousands_space_does_not_split_a_number():
    assert read("d n1 n2 alpha B_star\n3 2 2 0,5 1\u00a0234,5\n").data[0].value == 1234.5


def test_an_unused_column_is_reported():
    assert "'sigma'" in read(CLEAN.replace("error", "sigma")).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        (HEAD, "no row .* line 1"),
        (CLEAN.removeprefix(HEAD), "line 1: numbers come before any header"),
        ("3,0.3,0.75,0.4,6.1,0.1\n" + CLEAN, "line 1: numbers come before"),
        (CLEAN.replace("eta", "temperature"), "line 1: .* no column eta"),
        (CLEAN.replace("error", "z"), "two columns stand for Z"),
        (CLEAN.replace("error", "B_star"), "both B_star and Z"),
        (CLEAN.replace("4.798", "4,798"), "line 3: it has 7 cells.* semicolons"),
        (CLEAN.replace(",", ";").replace("4.798", "4,798"), "line 3: 4,798 has a comma, but 0.3 on line 2"),
        ("d;n1;n2;alpha;B_star\n3;2;2;1;2,636\n", "line 2: .* decimals or thousands"),
        (CLEAN.replace(",", " ").replace(" 0.55", ""), "line 3: it has 5 cells"),
        (CLEAN.replace("4.798", ""), "line 3: Z is missing"),
        (CLEAN.replace("0.55", "nan"), "line 3: eta = 'nan' is not a number"),
        (CLEAN.replace("4.798", "nan").replace("6.045", "nan"), "line 2: Z = 'nan' is not a number"),
        (CLEAN.replace("4.798", "4.798²"), "line 3: .* not a number"),
        (CLEAN.replace("4.798", "4_798"), "line 3: .* not a number"),
        (CLEAN.replace("4.798", "1e999"), "line 3: .* too large"),
        (CLEAN.replace("4.798", "4.798(3)"), "line 3: the error is given twice"),
        (CLEAN.replace("0.55", "0.55(1)"), "line 3: eta .* has an error"),
        (CLEAN.replace("0.55", "55"), "line 3: eta = 55"),
        (CLEAN.replace("0.012", "-0.012"), "line 3: error = -0.012"),
        (CLEAN.replace("\n2,", "\n2.5,"), "line 3: d = 2.5"),
        (CLEAN.replace("\n2,", "\n#REF!,"), "line 3: d = '#REF!'"),
        (CLEAN.replace("4.798", '"4.798'), "line 3: a quotation mark"),
        ("d,n1,n2,alpha,B_star,error\n3,2,2,1,2,636\n", "line 2: 2,636 could be one number or two"),
        (CLEAN.replace("4.798,0.012", "4,098"), "line 3: 4,098 could be"),
        (CLEAN.replace(",", "\t").replace("\tZ", "\t\tZ"), "line 2: .* does not name"),
        (CLEAN + "# d,x1,alpha,eta,Z,error\n3,0.75,0.3,0.4,6,0.1\n", "line 4: a second header differs"),
        ("run," + HEAD + "#1,3,0.3,0.75,0.4,6,0.1\nb,3,0.3,0.75,0.4,6,0.1\n", "line 2: this could be a comment"),
        (with_inline_errors("6.045 ± 0.004 × 10^-3", "5"), "line 2: .* ambiguous"),
        (CLEAN.replace("error", "phi"), "two columns stand for eta: 'eta' and 'phi'"),
        (CLEAN.replace("Z,error", "Z_MD,Z_MC"), "two columns stand for Z: 'Z_MD' and 'Z_MC'"),
        ("# alpha = 0.3\n" + CLEAN, "line 4: alpha = 0.5 contradicts alpha = 0.3 from line 1"),
        ("# d = 3, x1 = 0.5, alpha = 0.3, 0.5\neta Z\n0.3 3\n", "line 1 gives alpha no single value"),
        ("# d = 3, alpha = 0.5, x1 = 25%\neta Z\n0.3 3\n", "line 1 gives x1 no single value"),
        ("# d = 3 with 1/alpha = 2 and with 1-x1 = 0.25\neta Z\n0.3 3\n", "no column alpha or x1"),
        ("d alpha x1 eta Z\n2 1 1 0.3 2.0 0.1\n3 1 1 0.3 4.0 0.1\n", "line 2: it has 6 cells"),
        ("d,alpha,x1,rho,betaP\n3,0.5,0.5,40,100\n", "line 2: rho = 40 .* units of the first diameter"),
        ('d,alpha,x1,eta,Z,note\n3,1,1,0.2,2.4,"5\n3,1,1,0.3,4.0,\n3,1,1,0.4,6.9,7"\n', "line 2: .* looks like a row"),
        (CLEAN + "Total: 2 rows\n", "line 4"),
        (b"PK\x03\x04 a workbook", "not a sound .xlsx"),
        (GREEK.encode("utf-16")[:-1], "cut short"),
        (HEAD + "3,0.3,0.75,0.4,6,0\n" * 10_001, "10,001 rows, and the limit is 10,000"),
        (CLEAN + "#" * 2**21, "limit of 2 MB"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_what_is_wrong_or_ambiguous_is_named(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_damaged_files_are_read_or_refused_but_never_crash():
    rng, outcomes = random.Random(1), set()
    for _ in range(repeats(150, 1500)):
        form = rng.choice(list(FORMS.values()))
        content = bytearray(form if isinstance(form, bytes) else form.encode())
        for _ in range(rng.randint(1, 3)):
            content[rng.randrange(len(content))] = rng.choice(b'\0\n",;#(). e-19\xb1\xff')
        try:
            outcomes.add(read_points(bytes(content)).shape)
        except InputError as error:
            assert any(word in str(error) for word in ("line", "UTF")), content
            outcomes.add("refused")
    assert outcomes == {"pressure", "refused"}


def test_compare_gives_every_models_deviation(command, tmp_path):
    (tmp_path / "z.csv").write_text(CLEAN)
    spheres, discs = json.loads(command("compare", tmp_path / "z.csv", "--pure CS --format json").output)
    printed = {"SYH": -0.010, "W": -0.014, "H (extended)": -0.079, "BS (extended)": -0.027, "BMCSL": -0.021}

    # The paper's Table III, which is rounded to 0.001.
    assert {name: spheres[name] for name in printed} == approx(printed, abs=0.0006)
    assert discs["BMCSL"] is None


def test_rows_that_the_chosen_table_cannot_treat_are_kept_and_explained(command, tmp_path):
    (tmp_path / "b.csv").write_text("d,n1,n2,alpha,B_star\n7,2,2,0.5,0.1\n")
    result = command("compare", tmp_path / "b.csv", "--table 2001 --format json")

    assert json.loads(result.output)[0]["W"] is None
    assert "2001 table has no" in result.notes


@pytest.mark.parametrize("shape", TEMPLATES)
def test_the_templates_are_readable(client, shape):
    assert read(client.get(f"/_api/template/{shape}.csv").data).shape == shape


@pytest.mark.parametrize(
    ("name", "count"), [("virial-points", 33), ("eos-points", 9), ("deviation-table", 10), ("paper-table-3", 10)]
)
def test_the_pages_own_exports_read_back_whole(client, name, count):
    text = client.post("/_api/export", json={"name": name, "format": "csv"}).json["text"]
    exported = pd.read_csv(io.BytesIO(text.encode()), comment="#")
    values = [datum.value for datum in read(text).data]
    assert len(values) == count
    assert values == exported["B_star" if "B_star" in exported else "Z"].tolist()


@pytest.mark.parametrize("path", sorted(FILES.parents[1].glob("stored/*.csv")), ids=lambda path: path.name)
def test_stored_exports_still_open(path):
    assert len(read(path.read_bytes()).data) == len(pd.read_csv(path, comment="#")) > 0


def compared_under_a_hostile_name(client, format):
    name = '=cmd|<img src=x>,=1+1;@SUM(A1),"+1"\\input{x}%.csv'
    content = CLEAN.replace("error", "<script>")
    return client.post("/_api/compare", query_string={"name": name, "format": format}, data=content).json


def test_names_and_labels_stay_text_on_the_page(client):
    html = compared_under_a_hostile_name(client, "html")["html"]

    assert "<img" not in html
    assert "<script" not in html
    assert "&lt;img src=x&gt;" in html


def test_a_name_makes_no_formula_in_a_spreadsheet(client):
    text = compared_under_a_hostile_name(client, "csv")["text"]
    cells = [cell for mark in ",;" for row in reader(io.StringIO(text), delimiter=mark) for cell in row]

    assert "cmd|<img" in text
    assert [cell for cell in cells if cell.lstrip().startswith(("=", "@", "+"))] == []


def test_a_name_makes_no_command_in_latex(client):
    text = compared_under_a_hostile_name(client, "tex")["text"]

    assert r"\textbackslash{}input\{x\}\%.csv" in text.replace(r"\allowbreak{}", "")


def test_a_latex_comment_gives_constants():
    text = "% d = 3, alpha = 0.3, x1 = 0.75\n\\begin{tabular}{ll}\n$\\eta$ & Z \\\\\n0.4 & 6.045 \\\\\n\\end{tabular}\n"
    assert read(text).data[0][:5] == POINTS[0][:5]


@pytest.mark.parametrize("text", ["alpha x1\n0.3 0.75\n", "eta,speed\n0.3,0.75\n"])
def test_a_header_that_nearly_fits_says_what_it_lacks(text):
    with pytest.raises(InputError, match=r"line 1: .*no column"):
        read(text)


def test_a_density_stands_in_for_eta_alone():
    with pytest.raises(InputError, match="nothing gives x1 for this row"):
        read("d,alpha,eta,Z\n3,0.5,0.4,2\n# x1 = 0.5\n3,0.5,0.3,2\n")
    with pytest.raises(InputError, match="nothing gives x1 for this row"):
        read("d,alpha,rho,Z\n3,0.5,0.4,2\n# x1 = 0.5\n3,0.5,0.3,2\n")


def test_rows_with_labels_may_leave_their_last_cell_but_one_empty():
    text = 'd,alpha,x1,eta,error,Z\n"a",3,0.3,0.75,0.4,,6.045\n"b",2,0.5,0.5,0.55,,4.798\n'
    assert [datum[:5] for datum in read(text).data] == [point[:5] for point in POINTS]


@pytest.mark.parametrize("space", [" ", "  ", "\u2009", "\u00a0", "\u202f", "\u2002"])
@pytest.mark.parametrize("cell", ["6.0 ± 0.4 × 10^1", "6.0 ± 0.4×10¹", "13/2 +/− 0.4 × 10^1"])
def test_a_power_of_ten_after_an_error_is_ambiguous_with_any_spaces(cell, space):
    with pytest.raises(InputError, match="ambiguous"):
        read(with_inline_errors(cell.replace(" ", space), "5"))


PRESSURES = FILES.parent / "pressures"


def test_a_diffusion_coefficient_is_not_the_dimension(command):
    result = command("compare --d 3 --alpha 1 --format json --columns betaP=P", PRESSURES / "diffusion-column.csv")
    first, _ = json.loads(result.output)

    assert first["d"] == 3
    assert first["error"] == approx(0.0001 / 0.3)  # that of P, over ρ
    assert "Columns not used: 'D'" in result.notes


def test_rows_of_nan_are_left_out_with_a_warning(command):
    result = command("compare --d 3 --alpha 1 --format json --columns eta=1 Z=2", PRESSURES / "trailing-nan.dat")

    assert [row["eta"] for row in json.loads(result.output)] == [0.3, 0.4]
    assert "hsmix: warning: Rows whose value is nan, which were left out: 1, from line 3." in result.notes


@pytest.mark.parametrize("units", ["-,-,-,-,-,-", ",,,[-],[1],", "(-),(-),(-),(-),kT,kT"])
def test_a_row_of_reduced_units_is_passed_over(units):
    points = read(CLEAN.replace(HEAD, f"{HEAD}{units}\n"))

    assert points.data == POINTS
    assert not points.doubts


@pytest.mark.parametrize("columns", [{}, {"betaP": "betaP"}])
def test_a_unit_that_is_not_converted_is_doubted(columns):
    points = read_points(b"# d = 3, alpha = 1\nrho,betaP\n1/\xcf\x833,kPa\n0.3,0.59\n", columns=columns)

    assert [doubt.text for doubt in points.doubts] == ["Line 3 is taken as a row of units, but 'kPa' is not converted."]


@pytest.mark.parametrize(
    ("text", "is_about_columns"),
    [
        (CLEAN.removeprefix(HEAD), True),
        (CLEAN.replace("error", "phi"), True),
        (CLEAN.replace("0.55", "55"), False),
        (CLEAN.replace("4.798", "4.798x"), False),
    ],
)
def test_naming_the_columns_is_offered_only_where_it_helps(command, tmp_path, text, is_about_columns):
    (tmp_path / "z.csv").write_text(text)
    assert ("You can name the columns" in command("compare", tmp_path / "z.csv").notes) == is_about_columns
