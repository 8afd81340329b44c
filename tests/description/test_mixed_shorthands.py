"""Shorthands that hold beside one another, with the textbook answers of their exercises."""

from math import cos, radians, tan

import pytest

from support.typed import TYPED, values

RADIAL, AXIAL = 1000 * tan(radians(20)) / cos(radians(15)), 1000 * tan(radians(15))


@pytest.mark.parametrize(
    ("name", "state", "answers"),
    [
        # A midpoint in a list of relations.
        ("ball_bearing", "theta1_dot=10 theta2_dot=2", {"θ4_dot": (20 * 10 + 30 * 2) / 50}),
        # A quotient of two functions without brackets.
        ("helical_pinion", "", {"F(B,0->1).y": (40 * RADIAL + 30 * AXIAL) / 100}),
        # A wheel held by its rolling alone, which carries a solid.
        (
            "gyropode",
            "x_dot=1 psi=0.3 psi_dot=2",
            {"V(G,2/0).x0": 1 + 0.9 * 2 * cos(0.3), "Omega(1/0).y0": 1 / 0.2},
        ),
    ],
)
def test_a_file_loads_as_typed_and_gives_its_numbers(name, state, answers):
    found = values(TYPED / f"{name}.yaml", answers, state)
    assert found == pytest.approx(list(answers.values()), abs=1e-9)
