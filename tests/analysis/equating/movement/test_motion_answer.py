"""The equations of motion against the textbook's, and against the simulation."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
import yaml

from mechsolve.algebra.expr import Expr
from mechsolve.problem.problem import Problem
from mechsolve.symbolic.dynamics.virtual_power import VirtualPower
from support.running import as_json, columns, run, written

DATA = Path(__file__).parents[3] / "data" / "motion"
FUNCTIONS = vars(math) | {"abs": abs, "sign": np.sign}


def motion(name, *options):
    return as_json("equations", DATA / f"{name}.yaml", "--kind", "motion", *options)


def printed(name, *options):
    file = name if isinstance(name, Path) else DATA / f"{name}.yaml"
    return run("equations", file, "--kind", "motion", *options)


def changed(folder, name, **keys):
    return written(folder, yaml.safe_load((DATA / f"{name}.yaml").read_text("utf-8")) | keys)


def value(formula, values):
    return eval(formula.replace("^", "**"), FUNCTIONS, dict(values))


def residual(equation, values):
    left, right = equation.split(" = ")
    return value(left, values) - value(right, values)


def words(text):
    return re.findall(r"[A-Za-z_]\w*|[\d.]+", text)


def accelerations(equations, names, values):
    rest = values | {f"{name}_ddot": 0.0 for name in names}
    forces = np.array([residual(each, rest) for each in equations])
    columns = [[residual(each, rest | {f"{n}_ddot": 1.0}) for each in equations] for n in names]
    return np.linalg.solve((columns - forces).T, -forces)


TEXTBOOK = {
    "pendulum": ["theta_ddot + g/L*sin(theta) = 0"],
    "double_pendulum": [
        "8*theta1_ddot + 3*theta2_ddot*cos(theta1 - theta2)"
        " + 3*theta2_dot^2*sin(theta1 - theta2) + 9*g/L*cos(theta1) = 0",
        "2*theta2_ddot + 3*theta1_ddot*cos(theta1 - theta2)"
        " - 3*theta1_dot^2*sin(theta1 - theta2) + 3*g/L*cos(theta2) = 0",
    ],
    "cart_and_pole": [
        "(M + m)*x_ddot + m*L*(theta_ddot*cos(theta) - theta_dot^2*sin(theta)) = F",
        "L*theta_ddot + x_ddot*cos(theta) + g*sin(theta) = 0",
    ],
    "disc_on_a_slope": ["x_ddot = 2/3*g*sin(alpha)"],
    "motor_and_flywheel": ["J*theta_ddot = k*(U - k*theta_dot)/R"],
    "screw_axis": ["(Jm + r^2*(Jv + M*(p/(2*pi))^2))*theta_ddot = Cm - M*g*r*p/(2*pi)"],
    "bead_on_a_hoop": ["theta_ddot = (omega^2*cos(theta) - g/R)*sin(theta)"],
    "governor": [
        "(J + m*a^2*sin(theta)^2)*psi_ddot + m*a^2*sin(2*theta)*psi_dot*theta_dot = C",
        "(m + 4*M*sin(theta)^2)*theta_ddot + (2*M*theta_dot^2 - m*psi_dot^2/2)*sin(2*theta)"
        " + (m + 2*M)*g/a*sin(theta) = 0",
    ],
    "top": [
        "A*psi_ddot*sin(theta) + 2*A*psi_dot*theta_dot*cos(theta)"
        " - C*theta_dot*(phi_dot + psi_dot*cos(theta)) = 0",
        "A*theta_ddot + (C*(phi_dot + psi_dot*cos(theta)) - A*psi_dot*cos(theta))"
        "*psi_dot*sin(theta) = m*g*l*sin(theta)",
        "phi_ddot + psi_ddot*cos(theta) - psi_dot*theta_dot*sin(theta) = 0",
    ],
    "slider_crank": [
        "(J + m*R^2*sin(theta - phi)^2/cos(phi)^2)*theta_ddot + m*R^2*sin(theta - phi)/cos(phi)^2"
        "*(cos(theta - phi) + R*cos(theta)^2/(L*cos(phi)^2))*theta_dot^2"
        " = C + F*R*sin(theta - phi)/cos(phi)"
    ],
    "atwood": ["(m1 + m2)*x_ddot = (m1 - m2)*g"],
    "double_four_bar": ["6*L*theta1_ddot + 7*g*cos(theta1) = 0"],
    "rough_slope": ["x_ddot = -g*(sin(alpha) + f*cos(alpha)*sign(x_dot))"],
    "bead_on_a_rod": ["m*r_ddot + (c + 2*f*m*w)*r_dot - m*w^2*r = 0"],
    "shaken_mass": ["m*y_ddot + c*y_dot + K*y = m*a*w^2*sin(w*t)"],
    "lossy_axis": ["(Jm + r^2*(Jv + M*(p/(2*pi))^2)/eta)*theta_ddot = Cm - M*g*r*p/(2*pi*eta)"],
}


@pytest.mark.parametrize("name", TEXTBOOK)
def test_the_equations_are_the_textbooks_and_hardly_longer(name):
    found, book = motion(name), TEXTBOOK[name]
    random = np.random.default_rng(1)
    names = sorted({word for each in book for word in words(each) if word[0].isalpha()})
    values = {word: random.uniform(0.3, 1.2) for word in names if word not in FUNCTIONS}
    ours, theirs = (
        accelerations(each, found["coordinates"], values) for each in (found["equations"], book)
    )
    assert ours == pytest.approx(theirs)
    assert len(words(" ".join(found["equations"]))) <= 1.5 * len(words(" ".join(book)))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("four_bar", ["--at", "alpha_dot=3"]),
        ("rolling_coin", ["--at", "theta=0.4", "--at", "psi_dot=2", "--at", "theta_dot=-1"]),
        ("steered_arm", ["--at", "a_dot=1"]),
    ],
)
def test_a_simulated_motion_satisfies_the_equations(name, options):
    file, found = DATA / f"{name}.yaml", motion(name, *options)
    model = Problem.read(file).model
    names = [each + rate for each in model.named for rate in ("", "_dot", "_ddot")]
    asked = [part for each in names for part in ("--column", each)]
    table = columns(run("simulate", file, "--until", 0.2, "--steps", 3, *asked, *options).stdout)
    state = model.parameters.values | {each: table[each][-1] for each in names}
    due = [state[f"{each}_ddot"] for each in found["coordinates"]]
    assert accelerations(found["equations"], found["coordinates"], state) == pytest.approx(due)
    for each in found["where"]:
        if each["name"] in state:
            assert value(each["formula"], state) == pytest.approx(state[each["name"]])


def test_a_square_thread_takes_the_torque_of_the_course():
    found = motion("screw_jack")
    values = Problem.read(DATA / "screw_jack.yaml").values
    helix = math.atan(values["p"] / (2 * math.pi * values["r"]))
    torque = values["M"] * values["g"] * values["r"] * math.tan(helix + math.atan(values["f"]))
    steady = accelerations(found["equations"], ["theta"], values | {"C": torque})
    assert steady == pytest.approx([0], abs=1e-9)
    assert "theta_dot > 0" in found["valid_when"]


def test_a_closed_mechanism_goes_through_its_equivalent_inertia():
    text = printed("slider_crank").stdout
    assert "J_eq θ̈ + dJ_eq θ̇²/2 = " in text
    assert "J_eq = J + m R² sin²(φ − θ)/cos² φ" in text


@pytest.mark.parametrize(
    ("name", "options", "until"),
    [
        ("block", [], 1),
        ("block", ["--set", "c=20", "--at", "x_dot=1"], 0.4),
        ("block", ["--set", "c=50", "--at", "x_dot=1"], 1),
        ("block", ["--set", "k=-50", "--at", "x_dot=1"], 0.4),
        ("block", ["--set", "k=0", "--at", "x_dot=1"], 1),
        *(
            ("block", ["--study", study], 0.2)
            for study in ("spring", "thrown", "falling", "coasting", "rising", "repelled")
        ),
        ("block", ["--study", "falling", "--at", "x_dot=5"], 0.3),
        ("motor_and_flywheel", [], 0.8),
        ("screw_axis", ["--effort", "Cm=2 - 0.01*theta_dot", "--at", "theta_dot=-5"], 0.03),
    ],
)
def test_a_classic_solution_is_the_simulated_one(name, options, until):
    file, found = DATA / f"{name}.yaml", motion(name, *options)
    (coordinate,) = found["coordinates"]
    changes = dict(each.split("=") for each in options[1:2] if options[0] == "--set")
    values = Problem.read(file, changes=changes).values | {"t": until}
    asked = ["--steps", 2, "--column", coordinate, "--column", f"{coordinate}_dot"]
    table = columns(run("simulate", file, "--until", until, *asked, *options).stdout)
    laws = {each["name"]: each["formula"] for each in found["results"] if each["name"] in table}
    assert coordinate in laws
    for each, formula in laws.items():
        assert value(formula, values) == pytest.approx(table[each][-1], rel=1e-6)


def test_the_characteristic_constants_have_their_values():
    def constants(name):
        return {each["name"]: each["value"] for each in motion(name)["results"]}

    assert constants("motor_and_flywheel")["tau"] == pytest.approx(0.8)
    assert constants("block")["xi"] == pytest.approx(0.2)
    assert constants("block")["T"] == pytest.approx(2 * math.pi / math.sqrt(24))
    slowing = 9.81 * (0.5 + 0.3 * math.sqrt(3) / 2)
    assert constants("rough_slope")["t_stop"] == pytest.approx(3 / slowing)
    assert constants("rough_slope")["x_stop"] == pytest.approx(4.5 / slowing)


def test_coupled_constant_accelerations_are_solved_for():
    values = {"M": 3, "m": 1, "g": 10, "alpha": 0.5, "t": 1}
    laws = {each["name"]: each["formula"] for each in motion("wedge")["results"]}
    sine = math.sin(0.5)
    assert value(laws["s_dot"], values) == pytest.approx(40 * sine / (3 + sine**2))


def test_friction_that_holds_gives_no_law_in_time():
    outcome = printed("rough_slope", "--at", "x_dot=0", "--set", "f=0.7")
    assert "x stays at rest" in outcome.stdout
    assert "t²" not in outcome.stdout


def test_a_normal_force_of_either_sign_keeps_its_absolute_value(tmp_path):
    parameters = dict.fromkeys(("m", "f", "g", "alpha", "v_0", "F"))
    loads = [{"solid": 1, "at": "G", "force": "F*y0"}]
    file = changed(tmp_path, "rough_slope", parameters=parameters, loads=loads)
    equations = as_json("equations", file, "--kind", "motion")["equations"]
    for force in (1, 30):
        values = {"m": 1, "f": 0.5, "g": 10, "alpha": 0, "F": force, "x_dot": 1}
        assert accelerations(equations, ["x"], values) == pytest.approx([-abs(10 - force) / 2])


def test_the_start_speed_may_be_that_of_another_variable(tmp_path):
    file = changed(tmp_path, "disc_on_a_slope", start={"theta_dot": -20})
    laws = {
        e["name"]: e["formula"] for e in as_json("equations", file, "--kind", "motion")["results"]
    }
    assert value(laws["x_dot"], {"R": 0.1, "g": 9.81, "alpha": 1, "t": 0}) == pytest.approx(2)


HANGING = ["--at", "theta1=-90deg", "--at", "theta2=-90deg"]
RODS = [math.sqrt(3 * 9.81 * (1 + way * 2 / math.sqrt(7))) for way in (-1, 1)]


@pytest.mark.parametrize(
    ("name", "options", "frequencies", "stability"),
    [
        ("pendulum", [], [math.sqrt(9.81)], "oscillating"),
        ("pendulum", ["--at", "theta=180deg"], [], "unstable"),
        ("double_pendulum", HANGING, RODS, "oscillating"),
        ("cart_and_pole", [], [0, math.sqrt(9.81 * 2.5 / 1.6)], "oscillating"),
        ("block", ["--at", "x=0"], [5], "asymptotic"),
        ("block", ["--at", "x=0", "--set", "c=-1"], [5], "unstable"),
        ("bead_on_a_hoop", [], [], "unstable"),
        ("bead_on_a_hoop", ["--at", "theta=60.63deg"], [math.sqrt(100 - 4.905**2)], "oscillating"),
        ("bead_on_a_hoop", ["--set", "g=20"], [0], "undecided"),
        ("rolling_coin", [], [0, 0, math.sqrt(240 - 0.8 * 98.1)], "oscillating"),
        ("top", [], [0, 0, math.hypot(100, 0.73575)], "oscillating"),
        ("spring_chain", [], [0, 10, math.sqrt(300)], "oscillating"),
        ("disc_on_a_slope", ["--set", "alpha=0"], [0], "neutral"),
        ("motor_and_flywheel", ["--at", "theta_dot=240"], [0], "asymptotic"),
        (
            "slider_crank",
            ["--effort", "C=0", "--at", "theta=pi"],
            [math.sqrt(187.5)],
            "oscillating",
        ),
    ],
)
def test_small_motions_have_the_known_frequencies(name, options, frequencies, stability):
    found = motion(name, "--linear", *options)
    assert found["frequencies"] == pytest.approx(frequencies)
    assert found["stability"] == stability
    assert found["stable"] is {"unstable": False, "neutral": None, "undecided": None}.get(
        stability, True
    )


def test_literal_frequencies_hold_for_other_parameters():
    formulas = [
        each["formula"] for each in motion("double_pendulum", "--linear", *HANGING)["results"]
    ]
    assert [value(each, {"g": 9.81, "L": 4}) * 2 for each in formulas] == pytest.approx(RODS)


def test_with_empty_parameters_stability_is_a_condition(tmp_path):
    file = changed(tmp_path, "bead_on_a_hoop", parameters=dict.fromkeys(("m", "R", "g", "omega")))
    assert "stable when\n    g − R ω² > 0" in printed(file, "--linear").stdout
    assert as_json("equations", file, "--kind", "motion", "--linear")["stable"] is None


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("pendulum", ["--at", "theta=100deg"], "the nearest one found is theta = 3.14159"),
        ("bead_on_a_hoop", ["--at", "theta=1"], "--at theta=1.058132904"),
        ("block", ["--study", "spring", "--at", "x_dot=0"], "x = 0.3924 m"),
        ("disc_on_a_slope", [], "none was found"),
        ("pendulum", ["--at", "theta_dot=1"], "no steady motion"),
        ("rough_slope", ["--at", "x_dot=0"], "no linear form"),
        ("top", ["--at", "theta=0", "--at", "psi_dot=0"], "axes line up"),
        ("motor_and_flywheel", ["--effort", "Cm=-k*abs(theta)"], "kink"),
    ],
)
def test_what_has_no_small_motions_is_refused(name, options, words):
    outcome = printed(name, "--linear", *options)
    assert (outcome.code, outcome.stdout) == (3, "")
    assert words in outcome.stderr


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("pendulum", {"masses": []}, "no `masses`"),
        ("pendulum", {"masses": [{"solid": 1, "mass": "m"}]}, "give its centre"),
        ("pendulum", {"motion": {"theta": "2*t"}, "start": {}}, "every motion is imposed"),
    ],
)
def test_a_file_that_does_not_settle_the_motion_is_refused(tmp_path, name, keys, words):
    outcome = printed(changed(tmp_path, name, **keys))
    assert outcome.code in (2, 3)
    assert words in outcome.stderr


def test_a_freedom_that_the_inputs_leave_out_has_its_equation(tmp_path):
    file = changed(tmp_path, "cart_and_pole", inputs=["x"])
    assert len(as_json("equations", file, "--kind", "motion")["equations"]) == 2


def test_a_wrong_equation_is_not_printed(monkeypatch):
    monkeypatch.setattr(VirtualPower, "inertia_slope", Expr({}))
    outcome = printed("slider_crank")
    assert (outcome.code, outcome.stdout) == (3, "")
    assert "disagree" in outcome.stderr


@pytest.mark.parametrize(
    ("name", "language", "words"),
    [
        ("cart_and_pole", "en", "The dynamic moment theorem at A, along z₀"),
        ("rough_slope", "en", "X₀₁ − m g sin α = m "),
        ("screw_axis", "fr", "théorème de l'énergie cinétique"),
        ("steered_arm", "en", "principle of virtual power"),
    ],
)
def test_the_working_takes_the_teachers_method(name, language, words):
    assert words in printed(name, "--explain", "--lang", language).stdout


def test_a_squared_difference_does_not_hide_the_frequency(tmp_path):
    """A cylinder in a bowl: ω² = 2 g / (3 (R − r))."""
    file = tmp_path / "bowl.yaml"
    file.write_text(
        """\
plane: z
solids: [0, 1, 2]
points: [OC = -(R - r) y2, CI = -r y2]
joints:
  - {type: pivot, solids: [0, 2], at: O, angle: theta}
  - {type: pivot, solids: [2, 1], at: C, angle: phi, from: 0}
  - {type: rolling, solids: [0, 1], at: I}
gravity: -g y0
masses: [{solid: 1, mass: m, at: C, inertia: m r^2/2}]
"""
    )
    (found,) = as_json("equations", file, "--kind", "motion", "--linear")["results"]
    assert value(found["formula"], {"g": 9, "R": 2.5, "r": 1}) == pytest.approx(2)


def test_a_rocking_half_disc_is_stable_whatever_its_size(tmp_path):
    file = tmp_path / "half_disc.yaml"
    file.write_text(
        """\
solids: [0, 1]
points: [OG = -4*R/(3*pi) y1]
joints: [{type: pivot, solids: [0, 1], axis: (O, z0), angle: theta}]
gravity: -g y0
masses: [{solid: 1, mass: m, at: G, inertia: m*R^2*(3/2 - 8/(3*pi))}]
"""
    )
    found = as_json("equations", file, "--kind", "motion", "--linear")
    assert found["stable"] is True
    frequency = value(found["results"][0]["formula"], {"g": 9, "R": 2})
    assert frequency == pytest.approx((8 * 9 / ((9 * np.pi - 16) * 2)) ** 0.5)
