"""Formulas come out as a correction writes them."""

from pathlib import Path

import pytest

from support.mappings import mechanism, pivot
from support.running import result, run, written

FAULTS = Path(__file__).parents[1] / "data" / "faults"


def test_like_terms_are_gathered_and_a_double_angle_cancels():
    law = result("law", FAULTS / "clumsy-formulas.yaml", "--output", "Fv")
    assert law["formula"] == "-(W + Wa/2)/tan(phi)"


def test_letters_go_in_order_and_brackets_take_turns():
    text = run("law", "maxpid", "--output", "theta").stdout
    assert text.startswith("θ = arccos(([λ₀ + p γ/(2 π)]² − a² − b²)/(2 a b)) − α\n")


def test_the_diagonal_of_a_four_bar_is_written_once():
    assert run("law", "quatre_barres", "--output", "gamma").stdout.splitlines() == [
        "γ = arccos((b² − c² − ρ²)/(2 c ρ)) − atan2(a sin α, d − a cos α)",
        "where",
        "    ρ = √(a² + d² − 2 a d cos α)",
        "valid when",
        "    2 c ρ ≥ |b² − c² − ρ²|",
    ]


@pytest.fixture
def crank(tmp_path):
    points = {"A": "O + 2.26*x1 + 0.375*y1", "B": "O + 1.75*x1 + 0.25*y1"}
    return written(tmp_path, mechanism({"k": 1, "beta": 1}, points, [pivot(0, 1, "O", "alpha")]))


@pytest.mark.parametrize(
    ("asked", "shown"),
    [
        ("OA", "2.26 x₁ + 0.375 y₁"),
        ("V(B,1/0)", "α̇ (1.75 y₁ − 0.25 x₁)"),
        ("norm(OA)", "√5.248225"),
        ("k*tan(20deg)", "k tan 20°"),
        ("cos(alpha)*sin(beta)/k", "sin(β) cos(α)/k"),
    ],
)
def test_decimals_degrees_and_sines(crank, asked, shown):
    assert run("eval", crank, asked).stdout.splitlines()[0].endswith(f" = {shown}")


def test_the_energies_of_two_rods_are_gathered():
    shown = run("eval", "double_pendule", "Ec(1+2/0)").stdout.splitlines()[0]
    assert (shown.count("α̇²"), shown.count("β̇²")) == (1, 1)
