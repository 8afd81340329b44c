"""Exercises and designs in the notation of their statements, with their textbook answers."""

from math import atan, cos, hypot, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from scipy.optimize import fsolve
from scipy.spatial.transform import Rotation

from mechsolve.description.reader import parse_description
from support.descriptions import PENDULUM, content, refusal
from support.running import columns, run, written
from support.typed import TYPED, edited, values

G, LEAD = 9.81, 0.01 / (2 * pi)
RAM = sqrt(1.2**2 + 2**2 - 2 * 1.2 * 2 * cos(pi / 6))


@pytest.mark.parametrize(
    ("name", "state", "answers"),
    [
        ("centrifuge", "theta=0.5 psi_dot=2", {"A(G,2/0).x1": -4 * (7 - 1.2 * sin(0.5))}),
        ("epicyclic", "", {"θ3_dot/θ1_dot": 18 / 90, "Cm": 50 * 18 / 90}),
        ("boat_crane", "", {"F(C,0->1).x": 15e3 * 6 / 2, "YB01": -4000 * G * 6 / 4}),
        ("winch", "thetam_ddot=100", {"Cm": (2e-3 + (0.5 + 2) / 400) * 100 + 200 * G * 0.1 / 20}),
        ("hoeken", "theta=90deg", {"P.x": 0, "P.y": 0.08, "norm(P - A)": 0.1}),
        ("tipper", "", {"λ": RAM, "F": 5000 * G * 2.5 * RAM / (1.2 * 2 * tan(pi / 6))}),
        ("ladder", "", {"XB01": 100 / tan(radians(65))}),
        ("toggle_press", "", {"R": 150 * 0.45359237 * 9.80665}),
        ("axial_pump", "theta=1", {"λ": 0.08 - 0.03 * cos(1) * tan(radians(15))}),
        ("eccentric", "t=0.01", {"λ": 0.03 + 0.01 * sin(0.2 * pi)}),
        ("loader_boom", "", {"F": 20e3 * 2.8 * hypot(0.9, 0.4) / (1.2 * 0.4 + 0.2 * 0.9)}),
        ("hoist", "", {"T": 500 * G * 0.12 / 2 / 0.95, "h_dot": -0.06 * pi}),
    ],
)
def test_a_file_loads_as_typed_and_gives_its_numbers(name, state, answers):
    found = values(TYPED / f"{name}.yaml", answers, state)
    assert found == pytest.approx(list(answers.values()), abs=1e-9)


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("cart_pendulum", "delta(A,2/0).z0 = (J + m L^2) θ'' - m L x'' cos(θ)"),
        ("octopus_ride", "V(M,2/0) = α' (L y1 - R y2)"),
        ("two_columns", "x = -p θ/(2 pi)"),
        ("two_columns", "hyperstatism = 7"),
    ],
)
def test_a_literal_file_loads_as_typed_and_gives_its_formula(name, claim):
    assert run("verify", TYPED / f"{name}.yaml", claim).code == 0


def test_a_strut_by_hardpoints_agrees_with_a_direct_solution():
    front, ball, top = np.array([[150, 350, 180], [0, 700, 160], [-20, 560, 800]])
    low, inner, outer, wheel = np.array(
        [[0, 620, 400], [-120, 360, 260], [-130, 680, 250], [0, 750, 300]]
    )
    axis = (top - low) / np.linalg.norm(top - low)

    def moved(point, q):
        centre = front + Rotation.from_rotvec([q[0], 0, 0]).apply(ball - front)
        return centre + Rotation.from_rotvec(q[1:4]).apply(point - ball)

    def gaps(q):
        tie = np.linalg.norm(moved(outer, q) - inner) - np.linalg.norm(outer - inner)
        return [*(moved(low + q[4] * axis, q) - top), tie, moved(wheel, q)[2] - 350]

    q = fsolve(gaps, [0, 0, 0, 0, 400], xtol=1e-12)
    found = values(TYPED / "macpherson.yaml", ["s", "wc.y"], "wc.z=350mm")
    assert found == pytest.approx([q[4] / 1000, moved(wheel, q)[1] / 1000])


@pytest.mark.parametrize(
    ("name", "advice", "changes", "state", "answers"),
    [
        (
            "screw_axis",
            "write a law such as",
            [("ratio: r", "law: θv = r θm")],
            "thetam_ddot=100",
            {"Cm": (1.2e-4 + (4e-4 + 60 * LEAD**2) / 25) * 100 + LEAD * 500 / 5},
        ),
        (
            "hooke_joint",
            "write `0p`",
            [("0*", "0p")],
            "theta1=0.7",
            {"θ3": atan(tan(0.7) / cos(pi / 6))},
        ),
    ],
)
def test_the_message_leads_to_the_answer(name, advice, changes, state, answers, tmp_path):
    assert advice in run("check", TYPED / f"{name}.yaml").stderr
    found = values(edited(tmp_path, name, *changes), answers, state)
    assert found == pytest.approx(list(answers.values()))


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [(", angle: θ", ""), ("at: O}", "at: O, angle: θ}")],
        [
            (", angle: θ", ""),
            ("at: O}", "at: O, angles: [u, v, θ], sequence: xyz}"),
            ("points:", "drawn: true\npoints:"),
        ],
    ],
)
def test_a_shaft_takes_its_angle_on_either_bearing(changes, tmp_path):
    path = edited(tmp_path, "rotor", *changes, ("masses:", "motion: {θ: ω t}\nmasses:"))
    assert run("verify", path, "F(A,0->1) = -ω^2 (E x1 + D y1)/L").code == 0
    assert "V(G,1/0) = a θ̇ y₁\n" in run("eval", path, "V(G,1/0)").stdout


def test_a_shaft_whose_centres_are_off_its_axis_has_no_angle(tmp_path):
    path = edited(tmp_path, "rotor", ("OA: L z0", "OA: L z0 + e x0"))
    assert "`angles: [a, b, theta], sequence: xyz`" in run("check", path).stderr


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [("OI: x x0\n  IC: R y0", "OC: x x0 + R y0\n  CI: -R y0")],
        [("plane: z\n", ""), ("inertia: m R²/2", "shape: disc, radius: R, axis: z1")],
    ],
)
def test_a_lone_wheel_is_held_by_its_rolling(changes, tmp_path):
    path = edited(tmp_path, "rolling_cylinder", *changes)
    assert values(path, ["x", "C.y"], "theta=2") == pytest.approx([-0.2, 0.1])
    table = columns(run("simulate", path, "--until", "1s", "--steps", 2, "--column", "x").stdout)
    assert table["x"][-1] == pytest.approx(G * sin(radians(20)) / 3)


@pytest.mark.parametrize("plane", ["", "plane: z\n"])
def test_a_ram_needs_no_drawing(plane, tmp_path):
    text = plane + (
        "parameters: {a: 1.2 m, b: 2 m}\nsolids: {0: frame, 1: arm}\n"
        "points: [OA = a x0, OB = b x1]\njoints:\n"
        "  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: θ}\n"
        "  - {type: vérin, solids: [0, 1], at: [A, B], distance: λ, actuator: F}\n"
        "loads: {1: {at: B, force: -y}}\nstart: {θ: 30°}\n"
    )
    found = values(written(tmp_path, text), ["λ", "F"])
    assert "assemblies" not in run("eval", written(tmp_path, text), "λ").stderr
    assert found == pytest.approx([RAM, RAM / (1.2 * tan(pi / 6))])


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("parameters: [a, b = 1,5 m, {c: 2 t}]", "parameters: {a: , b: '1,5 m', c: 2 tonne}"),
        ("masses: {1: [m, {inertia: J}]}", "masses: [{solid: 1, mass: m}, {solid: 1, inertia: J}]"),
        ("plane: (O, z0, x0)", "plane: y0"),
        ("plane: [y, z]", "plane: x0"),
        (
            "  - {type: Ball joint, solids: [0, 1], centre: O}",
            "  - {type: rotule, solids: [0, 1], at: O}",
        ),
    ],
)
def test_a_shorthand_is_its_long_form(short, long):
    first, second = (content(parse_description(PENDULUM + t, "a.yaml")) for t in (short, long))
    assert first == second


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{type: internal gear, solids: [0, 1], internal: false}", "already settles `internal`"),
        ("{type: ram, solids: [0, 1], at: O}", "a point of each"),
    ],
)
def test_a_shorthand_that_disagrees_is_refused(line, cause):
    assert cause in refusal(f"{PENDULUM}  - {line}")


@pytest.mark.parametrize("law", ["y' = R θt' + 1", "y' = R cos(θt) θt'", "y'' = R θt''"])
def test_only_a_constant_ratio_of_rates_is_a_coupling(law, tmp_path):
    outcome = run("check", edited(tmp_path, "winch", ("y' = R θt'", law)))
    assert outcome.code == 2 and "ties the variables themselves" in outcome.stderr


@pytest.mark.parametrize("change", ["OC: 2 x x0", "OC: x x0\n  CD: e z0"])
def test_a_slide_is_not_drawn_at_zero_if_that_loses_what_the_file_says(change, tmp_path):
    assert run("check", edited(tmp_path, "two_columns", ("OC: x x0", change))).code == 2
