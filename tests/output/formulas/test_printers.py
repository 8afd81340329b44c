"""Formulas in plain, Unicode, LaTeX, Python and SymPy form."""

import inspect
import math
import random
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
import sympy
from matplotlib.mathtext import MathTextParser

from mechsolve.language.parser import parse_formula
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import (
    Call,
    Chord,
    Derivative,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Relation,
    Sum,
    UnitVector,
    children,
    with_children,
)
from mechsolve.messages.errors import InputError
from mechsolve.output.formulas.latex import escape, latex, latex_lines
from mechsolve.output.formulas.python_code import python_function
from mechsolve.output.formulas.sympy_form import to_sympy
from mechsolve.output.formulas.unicode_text import display_width, lines, pretty

VALUES = {"lambda": 0.7, "np": 1.3, "e": 0.4, "theta21_dot": 2.1, "L2": 1.9, "E": 0.6}
TIP = (
    "V(E,5/0)",
    "L2*theta21_dot*y2 + L3*(theta21_dot + theta32_dot)*y3"
    " + (L4 + L5)*(theta21_dot + theta32_dot + theta43_dot)*y4"
    " - theta10_dot*(L2*cos(theta21) + L3*cos(theta21 + theta32)"
    " + (L4 + L5)*cos(theta21 + theta32 + theta43))*z1",
)


def result(text):
    """A tree as the solver gives it, with unit vectors told from names."""

    def resolved(tree):
        if isinstance(tree, Name) and tree.name[0] in "xyz" and tree.name[1:2].isdigit():
            return UnitVector(tree.name[0], tree.name[1:])
        return with_children(tree, tuple(map(resolved, children(tree))))

    return resolved(parse_formula(text))


def random_tree(rng, depth):
    if depth == 0:
        if rng.random() < 0.3:
            return Number(Fraction(rng.randint(1, 30), rng.choice([1, 1, 3, 10])))
        return Name(rng.choice([*VALUES, "pi"]))

    def part():
        return random_tree(rng, rng.randrange(depth))

    two = Number(Fraction(2))
    return rng.choice(
        [
            lambda: Negative(part()),
            lambda: Sum(tuple(part() for _ in range(rng.randint(2, 3)))),
            lambda: Product(tuple(part() for _ in range(rng.randint(2, 3)))),
            lambda: Quotient(part(), part()),
            lambda: Power(part(), rng.choice([two, Negative(two)])),
            lambda: Power(Call("abs", (part(),)), Quotient(Call("sin", (part(),)), two)),
            lambda: Call(rng.choice(["sin", "cos", "atan"]), (part(),)),
            lambda: Call(rng.choice(["atan2", "min", "max"]), (part(), part())),
        ]
    )()


def value_of(tree):
    parts = [value_of(child) for child in children(tree)]
    match tree:
        case Number(value):
            return float(value)
        case Name(name):
            return math.pi if name == "pi" else VALUES[name]
        case Negative():
            return -parts[0]
        case Sum():
            return sum(parts)
        case Product():
            return math.prod(parts)
        case Quotient():
            return parts[0] / parts[1]
        case Power():
            return parts[0] ** parts[1]
    builtin = {"abs": abs, "min": min, "max": max}
    return (builtin.get(tree.function) or getattr(math, tree.function))(*parts)


def random_cases(count):
    rng = random.Random(7)
    for _ in range(count):
        tree = random_tree(rng, 5)
        try:
            yield tree, value_of(tree)
        except ZeroDivisionError:
            continue


def compiled(code):
    scope = {}
    exec(code, scope)
    (function,) = filter(inspect.isfunction, scope.values())
    return function


@pytest.mark.filterwarnings("ignore:.*is in radians")
def test_plain_spelling_parses_back_to_the_same_value():
    for tree, value in random_cases(1000):
        back = parse_formula(plain(tree), declared=VALUES)
        assert value_of(back) == pytest.approx(value, rel=1e-7), plain(tree)


def test_generated_python_gives_the_same_value():
    for tree, value in random_cases(500):
        function = compiled(python_function("f", tree))
        names = [name.rstrip("_") for name in inspect.signature(function).parameters]
        assert names == sorted(names)
        assert function(*map(VALUES.get, names)) == pytest.approx(value, rel=1e-7), plain(tree)


def test_sympy_form_gives_the_same_value():
    values = {sympy.Symbol(name): sympy.Float(value) for name, value in VALUES.items()}
    for tree, value in random_cases(60):
        assert float(to_sympy(tree).xreplace(values)) == pytest.approx(value, rel=1e-7)


def test_sympy_form_keeps_names_as_symbols():
    e, i, y2 = sympy.symbols("E I y2")
    assert to_sympy(result("E*I*y2/3 + 90 deg")) == e * i * y2 / 3 + sympy.pi / 2


@pytest.mark.parametrize(
    "text",
    [
        "L*theta21_dot*z2",
        "a + b - c",
        "a - (b - c)",
        "-a*b/(c*d)",
        "(a^b)^c",
        "(-a)^2",
        "V(E,5/0)",
        "V(I/0)",
        "Ec(1+2/0)",
        "M(B,1->2)",
        "F(1->2).x1",
        "cross(u, v)",
        "vec(O,A)",
        "theta + 22.5 deg",
    ],
)
def test_plain_spelling_is_left_as_it_is(text):
    assert plain(result(text)) == text


def test_plain_spelling_of_what_only_results_hold():
    assert plain(UnitVector("x", "0p")) == "x0p"
    assert plain(UnitVector("x", "crank")) == "x_crank"
    assert plain(Derivative(Chord("O", "A", short=True), "0")) == "d(OA)/dt|0"
    assert plain(Relation(Name("a"), Number(Fraction(1, 10)), ">=")) == "a >= 0.1"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("L3*(theta21_dot + theta32_dot)*y3", "L₃ (θ̇₂₁ + θ̇₃₂) y₃"),
        ("-cos(theta21)*x1", "−cos θ₂₁ x₁"),
        ("cos(theta)^2*sin(2*phi)", "cos² θ sin(2 φ)"),
        ("cos(theta)*L", "cos(θ) L"),
        ("L*sin(alpha)/2", "L sin(α)/2"),
        ("(a/b)*x1", "(a/b) x₁"),
        ("a/(b*c)", "a/(b c)"),
        ("a*2", "a × 2"),
        ("sqrt(a^2 - b^-2)", "√(a² − b⁻²)"),
        ("a*(b + c*(d + e))", "a [b + c (d + e)]"),
        ("2*cross(Omega(1/0), L*x1)", "2 (Ω(1/0) ∧ (L x₁))"),
        ("norm(OA) + dot(x1, y2)", "‖OA‖ + x₁ · y₂"),
        ("pitch*theta_s_ddot*gap_dot", "pitch θ̈_s gap′"),
        ("9.81*g + 45 deg", "9.81 g + 45°"),
    ],
)
def test_unicode_notation(text, shown):
    assert pretty(result(text)) == shown


def test_a_long_result_takes_one_term_a_line():
    assert lines(Relation(*map(result, TIP))) == [
        "V(E,5/0) = L₂ θ̇₂₁ y₂",
        "         + L₃ (θ̇₂₁ + θ̇₃₂) y₃",
        "         + (L₄ + L₅)(θ̇₂₁ + θ̇₃₂ + θ̇₄₃) y₄",
        "         − θ̇₁₀ [L₂ cos θ₂₁ + L₃ cos(θ₂₁ + θ₃₂) + (L₄ + L₅) cos(θ₂₁ + θ₃₂ + θ₄₃)] z₁",
    ]
    assert lines(Relation(Name("a"), result("b + c"), ">=")) == ["a ≥ b + c"]


@pytest.mark.parametrize("unicode", [True, False])
def test_a_long_term_is_folded_and_loses_nothing(unicode):
    relation = Relation(*map(result, TIP))
    rows = lines(relation, width=60, unicode=unicode)
    assert max(map(display_width, rows)) <= 60
    assert " ".join(map(str.strip, rows)) == (pretty if unicode else plain)(relation)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("L*theta21_dot*z2", r"L\,\dot{\theta}_{21}\,\vec{z}_{2}"),
        ("-Cm/(2*pi)", r"-\frac{C_{m}}{2\,\pi}"),
        ("(a/b)^2", r"\left(\frac{a}{b}\right)^{2}"),
        ("cos(lambda)^2", r"\cos^{2} \lambda"),
        ("V(E,5/0)", r"\vec{V}(E,5/0)"),
        ("F(1->2)", r"\vec{F}(1 \to 2)"),
        ("vec(O,A)", r"\overrightarrow{OA}"),
        ("norm(x1)", r"\left\|\vec{x}_{1}\right\|"),
    ],
)
def test_latex(text, shown):
    assert latex(result(text)) == shown


def test_latex_lines_align_only_what_is_long():
    assert latex_lines(Relation(Name("a"), result("b + c"))) == "a = b + c"
    rows = latex_lines(Relation(*map(result, TIP))).splitlines()
    assert rows[0] == r"\begin{aligned}"
    assert rows[1] == r"\vec{V}(E,5/0) &= L_{2}\,\dot{\theta}_{21}\,\vec{y}_{2} \\"
    assert rows[2].startswith(r"&\quad + L_{3}")


NAMES = ["élévation_dot", "a_b_c", "_a", "a_", "Alpha", "omicron2", "thetaA_ddot", "x_dot_ddot"]
ODD_TREES = [
    *(Power(Name(name), Number(Fraction(2))) for name in NAMES),
    Derivative(Chord("Omega", "A1"), "bâti"),
    Quantity("sigma", "G_1", ("bras_1", "2"), "0"),
    UnitVector("j", "main_gauche"),
]


def test_matplotlib_reads_the_latex():
    parser = MathTextParser("path")
    trees = [*ODD_TREES, result("9.81 m/s^2 + 45 deg"), *(tree for tree, _ in random_cases(15))]
    for tree in trees:
        assert parser.parse(f"${latex(tree)}$").width > 0


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_pdflatex_compiles_any_name_and_any_text(tmp_path):
    trees = [*ODD_TREES, *map(Name, ["façade_dot", "длина", "長さ", "cœur"])]
    formulas = [latex(tree) for tree in trees + [tree for tree, _ in random_cases(100)]]
    formulas += [latex_lines(Relation(Name("a"), tree)) for tree, _ in random_cases(100)]
    formulas.append(latex_lines(Relation(result(TIP[1]), result(TIP[1]))))
    text = escape("".join(map(chr, range(1, 0x500))) + " θ̇₂₁ ≠ x² \\input{a} 長 « a »")
    body = "\n".join(rf"\[{formula}\]" for formula in formulas)
    source = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{text}{body}"
    (tmp_path / "a.tex").write_text(source + r"\end{document}", encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-800:]


def test_escape():
    assert escape("50% d'été_1 & θ") == r"50\% d'\'{e}t\'{e}\_1 \& $\theta$"


def test_python_vector_broadcasts_and_uses_its_intermediate_variables():
    first = parse_formula("x*cos(sin)", declared={"sin"})
    tree = Call("vector", (first, result("x^-1"), Number(Fraction(0))))
    code = python_function("V(E,5/0)", tree, where=[("sin", result("2*lambda + 90 deg"))])
    assert "def V_E_5_0(lambda_, x):" in code
    rows = compiled(code)(0.25, np.array([1, 2]))
    np.testing.assert_allclose(rows, [[-math.sin(0.5), 1, 0], [-2 * math.sin(0.5), 0.5, 0]])


def test_python_names_never_collide():
    code = python_function("np", result("lambda + 10*lambda_ + 100*np + 1000*step(np_)"))
    assert compiled(code)(1, 2, 3, 4) == 1321


def test_python_refuses_a_unit_vector():
    with pytest.raises(InputError, match="x1"):
        python_function("f", result("a*x1"))
