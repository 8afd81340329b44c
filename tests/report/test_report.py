"""The report: what it says, what it does without an answer, and that its LaTeX compiles."""

import html
import re
import shutil
import subprocess
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest

from mechsolve.language import tree as t
from mechsolve.output.formulas.latex import latex
from mechsolve.report.writers.math_lines import Abbreviations, pieces
from mechsolve.report.writers.mathml import mathml
from support.running import bundled, run, written

EXERCISES = Path(__file__).parents[1] / "data" / "exercises"
MARKUP = r"100% \input{nowhere} $a_b^c$ & #1 ~ <b>é</b> 日本"
SWING = {
    "name": MARKUP,
    "description": MARKUP,
    "parameters": {"L": "200 mm", "m": "2 kg", "g": "9.81 m/s^2"},
    "solids": {"0": MARKUP, "1": r"[\end{tabular}"},
    "points": {"O": "origin", "G": "O + L*x1"},
    "joints": [{"type": "pivot", "solids": [0, 1], "at": "O", "axis": "z0", "angle": "theta"}],
    "gravity": "-g*y0",
    "masses": [{"solid": 1, "mass": "m", "at": "G"}],
}


def sections(folder, *arguments):
    """The text under each title, without its spaces."""
    outcome = run("report", *arguments, "-o", folder / "report.html")
    assert outcome.code == 0, outcome.stderr
    page = (folder / "report.html").read_text(encoding="utf-8")
    return {
        title: re.sub(r"\s", "", html.unescape(re.sub("<[^>]*>", "", body)))
        for title, body in re.findall("<h2>(.*?)</h2>(.*?)</section>", page, re.DOTALL)
    }


def test_a_whole_study_in_french(tmp_path):
    found = sections(tmp_path, "maxpid", "--lang", "fr", "--at", "gamma_dot=10")
    assert list(found) == [
        "Résultats",
        "Données",
        "Schéma cinématique",
        "Liaisons",
        "Figures planes",
        "Mobilité et hyperstatisme",
        "Lois entrée-sortie",
        "Cinématique",
        "Efforts",
        "Courbes",
    ]
    assert "g=9,81m/s2" in found["Données"]
    assert "Pivot0→1" in found["Liaisons"]
    assert "θangledelabase0àlabase4" in found["Liaisons"]
    assert "γ=L−S+1=5−5+1=1" in found["Mobilité et hyperstatisme"]
    assert "Fermeturegéométrique" in found["Lois entrée-sortie"]
    assert "=0,0063662m/s" in found["Lois entrée-sortie"]  # 4 mm a turn, at 10 rad/s
    assert "AccélérationdeG" in found["Cinématique"]
    assert "=−0,030192N·m" in found["Efforts"]
    assert "Effortsdesactionneurs" in found["Courbes"]


def test_it_opens_with_its_results_and_draws_what_it_isolates(tmp_path):
    found = sections(tmp_path, "echelle", "--lang", "en")
    assert next(iter(found)) == "Results"
    assert "=0.28868" in found["Results"]  # 1 / (2 tan 60°)
    assert "EquationsofmotionLθ.." in found["Results"]
    assert "Isolate" not in found["Results"]
    assert "Coulombfriction,ofcoefficientf" in found["Data"]
    assert found["Efforts"].count("Isolating1") == 1
    assert "Theequationofmotion" in found["Equations of motion"]


def test_the_equations_of_motion_have_their_free_bodies(tmp_path):
    found = sections(tmp_path, "double_pendule", "--lang", "en")
    assert re.findall(r"Isolating([\d+]+)", found["Equations of motion"]) == ["1+2", "2"]


def test_with_no_speed_a_train_gives_its_ratio(tmp_path):
    found = sections(tmp_path, "train_epicycloidal", "--lang", "en")
    assert "θ.3θ.1=0.2θ" in found["Results"]  # 20 / (20 + 80)


def test_a_point_on_an_oblique_slide_is_placed_in_a_named_basis(tmp_path):
    assert "AB→=" in sections(tmp_path, "benne", "--lang", "en")["Data"]


def test_a_shaped_solid_gets_its_mass_geometry(tmp_path):
    file = bundled("rotor_equilibre")
    file["masses"] = [
        {"solid": 1, "mass": "2 kg", "at": "A"},
        {"solid": 1, "mass": "3 kg", "at": "B"},
    ]
    found = sections(tmp_path, written(tmp_path, file), "--lang", "en")
    assert "=5kg" in found["Mass geometry"]
    assert "=5kg" in found["Results"]


def test_the_points_and_the_curves_can_be_chosen(tmp_path):
    asked = "--point", "A", "--point", "B", "--column", "norm(OB)", "--vary", "theta2=0:90deg"
    found = sections(tmp_path, "robot_2r", "--lang", "en", *asked)
    assert re.findall("Velocityof(.)", found["Kinematics"]) == ["A", "B"]
    assert found["Curves"] == "Allalongthecurves,θ1=0.5236rad=30°.Curvesagainstθ2"
    assert "Efforts" not in found


def test_an_unheld_load_is_explained_and_the_rest_goes_on(tmp_path):
    found = sections(tmp_path, written(tmp_path, SWING), "--lang", "en")
    assert "Noactuatorholdstheloads" in found["Efforts"]
    assert "=0.08kg·m2" in found["Efforts"]
    assert "Trajectory" in found["Curves"]
    assert MARKUP.replace(" ", "") in found["Data"]
    assert not re.search("mechsolve|[Nn]otgiven", "".join(found.values()))


def test_empty_parameters_leave_the_formulas(tmp_path):
    file = bundled("micromoteur")
    file["parameters"] = dict.fromkeys(file["parameters"])
    found = sections(tmp_path, written(tmp_path, file), "--lang", "en")
    assert "Lawofx" in found["Input/output laws"]
    assert "arbitraryvalues" in found["Kinematic diagram"]
    assert "withoutavalue" in found["Curves"]
    assert str(tmp_path) not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_structure_has_efforts_and_no_motion(tmp_path):
    found = sections(tmp_path, EXERCISES / "arch.yaml", "--lang", "en")
    assert "Nothingmoves" in found["Input/output laws"]
    assert "Jointactions" in found["Efforts"]
    assert "nothingtoplot" in found["Curves"]


@pytest.mark.parametrize(
    ("name", "more", "message"),
    [
        ("out.pdf", [], ".html or .tex"),
        ("out.html", ["--point", "Z"], "unknown point"),
        ("out.html", ["--at", "nothing=1"], "nothing"),
        ("absent/out.tex", [], "does not exist"),
    ],
)
def test_a_bad_argument_writes_nothing(tmp_path, name, more, message):
    outcome = run("report", "robot_2r", "-o", tmp_path / name, *more)
    assert (outcome.code, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.stderr


def test_a_figure_that_cannot_be_written_leaves_the_old_report(tmp_path):
    (tmp_path / "out.tex").write_text("old")
    (tmp_path / "out-graph.pdf").mkdir()
    assert run("report", "engrenage", "-o", tmp_path / "out.tex").code == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out-graph.pdf", "out.tex"]
    assert (tmp_path / "out.tex").read_text() == "old"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(("name", "lang"), [("bras_2r", "en"), (None, "fr")])
def test_the_latex_compiles_within_its_margins(tmp_path, name, lang):
    output = tmp_path / "étude n°1.tex"
    assert run("report", name or written(tmp_path, SWING), "-o", output, "--lang", lang).code == 0
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", output.name]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout
    assert (tmp_path / "etude-n1-scheme.pdf").read_bytes().startswith(b"%PDF")


def long_sum(letter, count=30):
    return t.Sum(tuple(t.Quotient(t.Name(f"{letter}{n}"), t.Name("c")) for n in range(count)))


def test_a_line_breaks_in_long_brackets_only():
    short = t.Call("cos", (long_sum("b", 2),))
    relation = t.Relation(t.Name("y"), t.Product((t.Name("k"), long_sum("a"), short)))
    found = [piece.source for piece in pieces(relation)]
    assert len(found) == 31
    assert found[-1].endswith(latex(short))
    assert all(piece.count(r"\left") == piece.count(r"\right") for piece in found)
    assert " ".join(found).replace("biggl", "left").replace("biggr", "right") == latex(relation)


def test_a_fraction_wider_than_the_page_gets_a_name_that_is_free():
    top, below, name = long_sum("a"), t.Name("d"), t.Name("K2")
    assert list(Abbreviations({"K1"})(t.Relation(t.Name("y"), t.Quotient(top, below)))) == [
        t.Relation(t.Name("y"), t.Quotient(name, below)),
        t.Relation(name, top),
    ]


@pytest.mark.parametrize("name", ["garçon", "œil", "长度"])
def test_mathml_keeps_the_letters_that_tex_spells_out(name):
    shown = "".join(ElementTree.fromstring(mathml(latex(t.Name(name)))).itertext())
    assert unicodedata.normalize("NFC", shown) == name
