"""What holds for any formula and any file, on seeded random ones."""

import contextlib
import math
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mechsolve.description.reader import parse_description
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_equation, parse_formula, parse_value
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name, is_name
from mechsolve.language.units import parse_unit, unit_value
from mechsolve.messages.errors import InputError
from mechsolve.output.formulas.unicode_text import pretty
from support.descriptions import PENDULUM, content, with_lines

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)

# Names that look like units, exponents and quantities.
VALUES = {"m": 1.3, "g": 0.7, "e": 0.4, "E": 1.1, "F": 2.3, "L_1": 1.9, "theta21_dot": 0.6}
FUNCTIONS = {"sin": math.sin, "cos": math.cos, "atan": math.atan, "abs": abs, "max": max}
DECIMALS = st.builds(Fraction, st.integers(1, 2000), st.sampled_from([1, 1, 10, 100]))
UNITS = st.sampled_from(["mm", "deg", "rad/s", "kg.m^2", "N.m"]).map(parse_unit)
SMALL = st.sampled_from([t.Number(Fraction(2)), t.Negative(t.ONE)])


def combined(parts):
    several = st.lists(parts, min_size=2, max_size=3).map(tuple)
    return st.one_of(
        st.builds(t.Negative, parts),
        st.builds(t.Sum, several),
        st.builds(t.Product, several),
        st.builds(t.Quotient, parts, parts),
        st.builds(t.Power, parts, SMALL),
        st.builds(t.Call, st.sampled_from(["sin", "cos", "atan", "abs"]), st.tuples(parts)),
        st.builds(t.Call, st.just("max"), several),
    )


LEAVES = st.one_of(
    st.sampled_from(list(VALUES)).map(t.Name), st.builds(t.Number, DECIMALS, st.none() | UNITS)
)
TREES = st.recursive(LEAVES, combined, max_leaves=8)


def value_of(tree):
    parts = [value_of(child) for child in t.children(tree)]
    match tree:
        case t.Number(value, unit):
            return float(value) * (unit_value(unit) if unit else 1)
        case t.Name(name):
            return VALUES[name]
        case t.Negative():
            return -parts[0]
        case t.Sum():
            return sum(parts)
        case t.Product() | t.Call("times"):
            return math.prod(parts)
        case t.Quotient():
            return parts[0] / parts[1]
        case t.Power():
            return parts[0] ** parts[1]
    return FUNCTIONS[tree.function](*parts)


@pytest.mark.parametrize("write", [plain, pretty])
@seeded
@given(tree=TREES)
def test_a_printed_formula_is_read_back_with_its_value(write, tree):
    back = parse_formula(write(tree), VALUES)
    with contextlib.suppress(ZeroDivisionError):
        assert value_of(back) == pytest.approx(value_of(tree), rel=1e-6, abs=1e-9)


@seeded
@given(st.integers(0, 10**7), st.integers(0, 99), st.sampled_from(" \u00a0\u202f"))
def test_a_french_number_keeps_its_value_in_braces(whole, hundredths, space):
    typed = f"{whole:,}".replace(",", space) + f",{hundredths:02}{space}mm"
    file = with_lines(f"parameters: {{a: {typed}, b: 1}}")
    assert parse_value(file.parameters["a"]).value == whole + Fraction(hundredths, 100)


@seeded
@given(st.text("aeθλΩ_1₂'’\u0307\u0308é", min_size=1, max_size=6).filter(is_name))
def test_a_plain_name_stays_as_it_is(typed):
    name = canonical_name(typed)
    assert canonical_name(name) == name


def soup(signs, words):
    pieces = st.sampled_from([*signs, *words.split()]) | st.characters()
    return st.lists(pieces, max_size=8).map("".join)


@seeded
@given(soup("+-*/^()[]|.,;·×∧√°'=²₁θ 019em", "sin max( V( F( -> /0) mm tr/min 10^ (t) x1"))
def test_any_text_is_a_formula_or_a_mistake(text):
    for parse in (parse_formula, parse_value, parse_equation):
        try:
            assert plain(parse(text, VALUES))
        except InputError as error:
            assert str(error)


@seeded
@given(st.integers(0, len(PENDULUM)), soup(":,[]{}-#!|>'\"%?\t\n •", "&a *a <<: --- 1,5 name:"))
def test_any_edit_gives_a_description_or_a_mistake_with_its_place(at, typed):
    try:
        assert content(parse_description(PENDULUM[:at] + typed + PENDULUM[at:], "a.yaml"))["solids"]
    except InputError as error:
        assert all(place.startswith("a.yaml") for place, _ in error.problems)
