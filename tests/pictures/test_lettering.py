"""Our own setting of labels, against that of matplotlib's mathtext."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from mechsolve.language import tree as t
from mechsolve.language.parser import parse_formula
from mechsolve.pictures.drawing.lettering import lettered, math_label
from mechsolve.pictures.drawing.painting import figure_of
from mechsolve.pictures.drawing.plates import Plate
from mechsolve.pictures.drawing.sheet import Label, Sheet, words

FORMULAS = [
    "theta21_ddot", "-m*g", "V(A,1/0)", "M(B,1->2)", "norm(vec(O,A))", "sqrt(L^2 - R^2*sin(a)^2)",
    "abs(a/b) + 9.81 m/s^2", "atan2(y, x) + 45 deg", "Omega(2/0)", "côté_gauche",
]  # fmt: skip


@pytest.mark.parametrize("formula", [*FORMULAS, ""])
def test_a_label_is_as_large_as_matplotlib_sets_it(formula):
    text = math_label(parse_formula(formula)) if formula else "Tourelle à vérin"
    assert text.startswith("$") == bool(formula)
    width, height, _ = text_to_path.get_text_width_height_descent(
        text, FontProperties(family="DejaVu Sans", size=1), bool(formula)
    )
    line = lettered(text)
    assert line.width == pytest.approx(width, rel=0.1 if formula else 0.01)
    assert line.top - line.bottom == pytest.approx(height, abs=0.3)


@pytest.mark.parametrize("turned", [False, True])
def test_the_outlines_of_a_label_fill_its_box(turned):
    text = words("é ", parse_formula("sqrt(a/b)*theta_dot"))
    label = Label(text, np.array([30.0, 5.0]), size=20, turned=turned)
    (axes,) = figure_of(Plate(Sheet([], [label]))).axes
    ink = [
        path.get_extents().get_points() for each in axes.collections for path in each.get_paths()
    ]
    corners = np.min(ink, axis=(0, 1)), np.max(ink, axis=(0, 1))
    np.testing.assert_allclose(corners, [label.at - label.half, label.at + label.half], atol=3)


def test_indices_go_down_and_dots_go_up():
    theta, dot, two, _ = lettered(math_label(t.Name("theta21_dot"))).letters
    assert (theta.glyph.character, theta.glyph.slanted, two.glyph.slanted) == ("θ", True, False)
    assert two.y < 0 and two.tall < 1
    assert dot.y + dot.glyph.bottom > theta.glyph.top
    assert 0 < dot.x + dot.glyph.left < theta.glyph.advance


def test_text_is_never_read_as_a_formula():
    letters = lettered(words("$x^2$ \\", t.Name("alpha")).typeset).letters
    assert "".join(each.glyph.character for each in letters) == "$x^2$ \\ α"


def test_a_page_and_its_figures_are_made_without_matplotlib(tmp_path):
    script = "import sys; from mechsolve.cli.main import commands\n"
    script += "commands(['report', 'came', '-o', 'a.html'], standalone_mode=False)\n"
    script += "assert 'matplotlib' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0
