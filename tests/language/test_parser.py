"""From the text of a formula to its tree."""

from fractions import Fraction

import pytest

from mechsolve.language.bounds import MAX_HEIGHT
from mechsolve.language.grammar import MAX_DEPTH
from mechsolve.language.parser import MAX_LENGTH, parse_equation, parse_formula, parse_value
from mechsolve.language.scanner import MAX_DIGITS, MAX_EXPONENT
from mechsolve.language.spelling import MAX_ACCENTS
from mechsolve.language.tree import (
    Call,
    Chord,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
)
from mechsolve.language.vocabulary import MAX_ARGUMENTS
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import listening

DECLARED = {"a", "b", "c", "x", "L", "L1", "L2", "R", "F", "M", "theta", "theta21", "omega"}
A, B, C = map(Name, "abc")
TWO = Number(Fraction(2))


def read(text):
    return parse_formula(text, DECLARED)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("a - b*c", Sum((A, Negative(Product((B, C)))))),
        ("a/b/c", Quotient(Quotient(A, B), C)),
        ("a/b*c", Product((Quotient(A, B), C))),
        ("-a^2", Negative(Power(A, TWO))),
        ("a^b^c", Power(A, Power(B, C))),
        ("a^-2", Power(A, Negative(TWO))),
        ("a^2 b", Product((Power(A, TWO), B))),
        ("a.b", Call("dot", (A, B))),
        ("a × b", Call("times", (A, B))),
        ("vec(O,A)", Chord("O", "A")),
        ("V(P,2/0)", Quantity("V", "P", ("2",), "0")),
        ("A(P/0)", Quantity("A", "P", (), "0")),
        ("Omega(crank/0)", Quantity("Omega", None, ("crank",), "0")),
        ("F(1->2)", Quantity("F", None, ("1",), "2")),
        ("M(B,1->2)", Quantity("M", "B", ("1",), "2")),
        ("sigma(A,2/0)", Quantity("sigma", "A", ("2",), "0")),
        ("delta(A, 1+2/0)", Quantity("delta", "A", ("1", "2"), "0")),
        ("Ec(1+2/0)", Quantity("Ec", None, ("1", "2"), "0")),
    ],
)
def test_tree(text, tree):
    assert read(text) == tree


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", "1/10"),
        ("106,3", "106.3"),
        ("0,125", "1/8"),
        (".5", "1/2"),
        ("1e-3", "0.001"),
        ("1,5E3", "1500"),
        ("1\u202f500,5", "1500.5"),
        ("010", "10"),
    ],
)
def test_numbers_are_exact(text, value):
    assert read(text) == Number(Fraction(value))


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("a**2", "a^2"),
        ("2 L", "2*L"),
        ("L2 x2", "L2*x2"),
        ("M(a + b)", "M*(a + b)"),
        ("a [b + c]", "a*(b + c)"),
        ("a/2 x1", "a/2*x1"),
        ("arccos(x) + Arctan(x) + ln(x)", "acos(x) + atan(x) + log(x)"),
        ("theta' + theta''", "theta_dot + theta_ddot"),
        ("θ̇₂₁² + θ̈ + ẋ + ẍ", "theta21_dot^2 + theta_ddot + x_dot + x_ddot"),
        ("θ’(t) + θ (t) + 𝜃", "theta_dot + theta + theta"),
        ("−2 π λ", "-2*pi*lambda"),
        ("L₁\u00a0x⃗₁", "L1*x1"),
        ("√(a² − b⁻²) + 2√3", "sqrt(a^2 - b^-2) + 2*sqrt(3)"),
        ("OA·y0", "dot(OA, y0)"),
        ("R.x1 ∧ L.y1", "cross(R.x1, L.y1)"),
        ("|a| + ‖OA‖ + ||OB||", "abs(a) + norm(OA) + norm(OB)"),
        ("cos² θ sinθ x1", "cos(theta)^2*sin(theta)*x1"),
        ("cos 30°", "cos(30 deg)"),
        ("sqrt(1,5) + max(1,5; 2)", "sqrt(1.5) + max(1.5, 2)"),
        ("atan2(1,2)", "atan2(1, 2)"),
        ("Γ(P∈2/0) + Ω(2/0) + F(1→2)", "A(P,2/0) + Omega(2/0) + F(1->2)"),
    ],
)
def test_other_spellings(typed, clean):
    assert read(typed) == read(clean)


@pytest.mark.parametrize(
    "name", ["lambda", "E", "I", "S", "N", "O", "A", "F", "M", "gamma", "delta", "e", "g", "sin"]
)
def test_any_name_may_be_declared(name):
    assert parse_formula(f"2 {name}*a", {name}) == Product((TWO, Name(name), A))


def test_a_declared_function_name_is_still_a_function_before_a_bracket():
    assert parse_formula("sin(sin)", {"sin"}) == Call("sin", (Name("sin"),))


@pytest.mark.parametrize(
    "text",
    [
        "1,500",
        "2.10^3",
        "2,5×10-3",
        "2·103",
        "2. 5",
        "2.-3",
        "a/2b",
        "1/2 a b",
        "a/2,5·10^3",
        "sin 2x",
        "sin 2*theta",
        "sin pi*x",
        "cos omega*t",
        "cos theta/2",
        "cos x^2",
        "theta(0)",
        "omega(2/1)",
        "F(1/2)",
        "x1.y1 × z1",
        "max(1,5, 2)",
        "min(a,0,5)",
    ],
)
def test_what_reads_two_ways_is_refused(text):
    with pytest.raises(InputError, match="ambiguous"):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "empty"),
        ("a +", "missing after `a +`"),
        ("(a + b", "closing `)`"),
        ("a + b)", "unexpected `)`"),
        ("2 3", "a sign such as `*`"),
        ("1.2.3", "two decimal marks"),
        ("a = b", "not an equation"),
        ("sqr(x)", "did you mean `sqrt`"),
        ("atan2(a)", "takes 2 arguments, not 1"),
        ("sqrt a", "write `sqrt(...)`"),
        ("√a+b", "in brackets"),
        ("sin^-1(x)", "`asin(x)`"),
        ("dθ/dt", "`theta_dot`"),
        ('θ"', "two apostrophes"),
        ("V(P,2)", "`V(P,2/0)`"),
        ("2½", "one half"),
        (r"\theta", "LaTeX"),
        ("__import__('os')", "unknown function"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(InputError) as caught:
        read(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "hints"), [("cos(60)", 1), ("sin(-30)", 1), ("cos(60 deg)", 0), ("sin(1)", 0)]
)
def test_a_bare_angle_beyond_a_turn_gets_a_note(text, hints):
    notes = []
    with listening(notes.append):
        read(text)
    assert [" deg)`" in str(each) for each in notes] == [True] * hints


def test_a_side_of_an_equation_may_be_a_value():
    equation = parse_equation("F(1->2).x1 = 2 m", {"m"})
    assert (equation.left, equation.right) == (read("F(1->2).x1"), parse_value("2 m"))


@pytest.mark.parametrize("text", ["a", "a = b = c", "a == b", "a =", "= a", "a <= b", "a ≠ b"])
def test_an_equation_has_two_sides_and_one_equals_sign(text):
    with pytest.raises(InputError, match="equation"):
        parse_equation(text)


@pytest.mark.parametrize(
    ("limit", "build"),
    [
        (MAX_LENGTH, lambda n: "a" * n),
        (MAX_DIGITS, lambda n: "9" * n),
        (MAX_EXPONENT, lambda n: f"1e-{n}"),
        (MAX_EXPONENT, lambda n: f"a^{n}"),
        (MAX_DEPTH, lambda n: "sin(" * n + "a" + ")" * n),
        (MAX_HEIGHT, lambda n: "a" + "/a" * n),
        (MAX_HEIGHT, lambda n: "a" + " ∧ a" * n),
        (MAX_ARGUMENTS, lambda n: f"max({', '.join('a' * n)})"),
        (MAX_ACCENTS, lambda n: "q" + "\u0301" * n),
    ],
)
def test_each_limit_is_reached_and_no_more(limit, build):
    assert read(build(limit))
    with pytest.raises(InputError, match=rf"\b{limit}\b"):
        read(build(limit + 1))


@pytest.mark.parametrize(
    "text",
    ["9^9^9", "1e999999999", "(a^20)^20", "2^(50*50)", f"({'1/' * 5000}1)", f"({'1∧' * 5000}1)"],
    ids=lambda text: text[:12],
)
def test_what_would_never_finish_is_refused(text):
    with pytest.raises(InputError, match=r"exponent|stacks"):
        read(text)
