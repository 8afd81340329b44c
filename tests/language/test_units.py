"""Values, their units, and where a unit ends in a formula."""

import math

import pytest

from mechsolve.dimensions import Dimension
from mechsolve.language.parser import parse_formula, parse_value
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Negative
from mechsolve.language.units import parse_unit, si_label, unit_value
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import listening

DECLARED = {"m", "g", "h", "a", "theta"}


@pytest.mark.parametrize(
    ("text", "value", "label"),
    [
        ("80 mm", 0.08, "m"),
        ("80mm", 0.08, "m"),
        ("106,3\u00a0mm", 0.1063, "m"),
        ("5. mm", 0.005, "m"),
        ("3 µm", 3e-6, "m"),
        ("2 m", 2, "m"),
        ("650 g", 0.65, "kg"),
        ("45 deg", math.pi / 4, "rad"),
        ("45°", math.pi / 4, "rad"),
        ("30 tr/min", math.pi, "rad/s"),
        ("1 500 tr.min-1", 50 * math.pi, "rad/s"),
        ("3000 rpm", 100 * math.pi, "rad/s"),
        ("2 rad.s^-1", 2, "rad/s"),
        ("2 rad s-1", 2, "rad/s"),
        ("180 °/s", math.pi, "rad/s"),
        ("36 km/h", 10, "m/s"),
        ("9.81 m/s^2", 9.81, "m/s^2"),
        ("9,81 m/s²", 9.81, "m/s^2"),
        ("9,81 m/s2", 9.81, "m/s^2"),
        ("9,81 m·s⁻²", 9.81, "m/s^2"),
        ("9,81 m.s−2", 9.81, "m/s^2"),
        ("0.02 kg.m^2", 0.02, "kg.m^2"),
        ("2,5 × 10⁻³ kg m²", 0.0025, "kg.m^2"),
        ("2,5.10^-3 m", 0.0025, "m"),
        ("10^-3 m", 0.001, "m"),
        ("3 daN.m", 30, "N.m"),
        ("2 N/mm", 2000, "N/m"),
        ("2 N/(m.s)", 2, "kg/s^3"),
        ("6 bar", 6e5, "Pa"),
        ("5 %", 0.05, ""),
    ],
)
def test_a_value_is_its_number_and_unit_whatever_is_declared(text, value, label):
    number = parse_value(text, DECLARED)
    assert number.value * unit_value(number.unit) == pytest.approx(value, rel=1e-12)
    assert si_label(number.unit.dimension) == label


def test_a_negative_value_keeps_its_unit():
    assert parse_value("− 2 m", DECLARED) == Negative(parse_value("2 m"))


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("A + 80 mm*x1", "A + (80 mm)*x1"),
        ("theta + 90°", "theta + 90 deg"),
        ("a + 2 m", "a + 2*m"),
        ("2 m g", "2*m*g"),
        ("2 kg*g", "(2 kg)*g"),
        ("80 mm/h", "(80 mm)/h"),
        ("a + 2 m/s*t", "a + (2 m/s)*t"),
        ("10 mm-2*a", "10 mm - 2*a"),
        ("3 m/s-1 m/s", "3 m/s - 1 m/s"),
        ("pi/2 rad", "pi/2*(1 rad)"),
        ("a/2 mm", "a/(2 mm)"),
        ("2 t", "2*t"),
        ("2 min(a, h)", "2*min(a, h)"),
    ],
)
def test_in_a_formula_a_declared_name_wins(text, reading):
    assert plain(parse_formula(text, DECLARED)) == reading


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("10 mmm", "did you mean `mm`"),
        ("3 Kg", "did you mean `kg`"),
        ("10-3 m", "write `1e-3`"),
        ("2 W/kg.s", "ambiguous"),
        ("1/2 m", "ambiguous"),
        ("1 m 50", "unexpected `5`"),
        ("45°30'", "unexpected `3`"),
    ],
)
def test_a_doubtful_value_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_value(text, DECLARED)


def test_hours_beside_a_height_get_a_note():
    notes = []
    with listening(notes.append):
        assert parse_value("2 h", DECLARED) == parse_value("2 h")
    assert len(notes) == 1
    assert "hours" in str(notes[0])


def test_a_unit_on_its_own():
    assert unit_value(parse_unit("tr/min")) == pytest.approx(math.pi / 30)
    assert parse_unit("1/s").dimension == Dimension(s=-1)
    with pytest.raises(InputError, match="unknown unit `minn`; did you mean `min`"):
        parse_unit("tr/minn")
    with pytest.raises(InputError, match="not a unit"):
        parse_unit("m/")
