"""Free motion against reference states, closed forms, Pinocchio, and `dynamics` fed back."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.integrate import solve_ivp
from scipy.special import ellipk

import mechsolve
from support.random_bodies import Arm, FourBar, pinocchio_model
from support.running import bundled, run, written
from support.simulating import simulated, slider

DATA = Path(__file__).parents[2] / "data" / "dynamics"
REFERENCES = yaml.safe_load((DATA / "values.yml").read_text())
PENDULUM = (DATA / "pendulum.yaml").read_text()


@pytest.mark.parametrize("case", REFERENCES, ids=lambda case: f"{case['file']}-{case['t']}")
def test_the_reference_states_are_reached(tmp_path, case):
    text = (DATA / f"{case['file']}.yaml").read_text()
    table, said = simulated(tmp_path, text, case["t"], *case["values"], steps=2)
    for line, (value, bound) in zip(
        list(table.values())[1:], case["values"].values(), strict=False
    ):
        assert line[-1] == pytest.approx(float(value), abs=float(bound))
    assert "energy" not in said


def test_a_stop_is_found_to_full_precision(tmp_path):
    options = ("--stop", "theta_dot = 0", "--tolerance", "1e-13")
    table, said = simulated(tmp_path, PENDULUM, 10, "theta_dot", options=options)
    half_period = 2 * ellipk(0.5) / math.sqrt(9.81)
    assert table["t"][-1] == pytest.approx(half_period, abs=1e-12)
    assert abs(table["theta_dot"][-1]) < 1e-13
    assert f"stopped at t = {half_period:.10g}"[:-1] in said


def test_the_first_root_is_not_stepped_over(tmp_path):
    text = PENDULUM.replace("gravity: -g*y0", "").replace("theta_dot: 0", "theta_dot: 100")
    table, _ = simulated(tmp_path, text, 1000, "theta", options=("--stop", "OP.y0 = 0.99999"))
    assert table["theta"][-1] == pytest.approx(2 * math.pi + math.asin(0.99999))


def test_joint_actions_are_columns(tmp_path):
    table, _ = simulated(tmp_path, PENDULUM, 1, "theta", "F(0->1).x1")
    assert table["F(0->1).x1"] == pytest.approx(3 * 9.81 * np.sin(table["theta"]), abs=1e-6)


def test_a_motor_follows_its_line(tmp_path):
    text = (DATA / "motor_and_flywheel.yaml").read_text()
    table, _ = simulated(tmp_path, text, 2, "theta_dot", "Cm", "M(O,0->1).z0")
    decay = np.exp(-table["t"] / 0.8)
    assert table["theta_dot"] == pytest.approx(240 * (1 - decay), abs=1e-5)
    assert table["Cm"] == pytest.approx(0.3 * decay) == table["M(O,0->1).z0"]


@pytest.mark.parametrize("seed", range(3))
def test_a_random_arm_moves_as_in_pinocchio(tmp_path, seed):
    pin = pytest.importorskip("pinocchio")
    draw = np.random.default_rng(seed)
    arm = Arm(draw, 3)
    start, torques = draw.uniform(-1, 1, 6).round(3), draw.uniform(-2, 2, 3).round(3)
    names = ["q1", "q2", "q3", "q1_dot", "q2_dot", "q3_dot"]
    file = arm.file() | {
        "start": dict(zip(names, start.tolist(), strict=True)),
        "efforts": {f"C{i}": f"{c}*cos(3*t) - q{i}_dot/4" for i, c in enumerate(torques, 1)},
    }
    table, _ = simulated(tmp_path, file, 0.6, *names, steps=2)
    model = pinocchio_model(pin, arm)
    data = model.createData()

    def rates(time, y):
        efforts = torques * math.cos(3 * time) - y[3:] / 4
        return [*y[3:], *pin.aba(model, data, y[:3], y[3:], efforts)]

    expected = solve_ivp(rates, (0, 0.6), start, "RK45", rtol=1e-10, atol=1e-10).y[:, -1]
    assert [table[name][-1] for name in names] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(2))
def test_dynamics_gives_back_the_effort_of_a_simulated_motion(tmp_path, seed):
    file = FourBar(np.random.default_rng(seed)).file()
    (crank,) = [joint for joint in file["joints"] if "actuator" in joint]
    angle, motor = crank["angle"], crank["actuator"]
    names = [angle, f"{angle}_dot", f"{angle}_ddot"]
    options = ("--effort", f"{motor} = 9 + 1*sin(5*t)")
    table, _ = simulated(tmp_path, file, 1, *names, options=options)
    back = mechsolve.load(written(tmp_path, file)).value(motor, {n: table[n] for n in names})
    assert back == pytest.approx(9 + np.sin(5 * table["t"]), abs=1e-8)


def four_bar(b, inputs="alpha", start="alpha: 1, alpha_dot: 9, beta: 0.3, gamma: 1.3"):
    """With b = 2.5 it is a change-point linkage: its two branches cross once a turn."""
    return f"""
solids: [0, 1, 2, 3]
points: {{O: origin, C: O + 3*x0, A: O + 1*x1, B: [A + {b}*x2, C + 1.5*x3]}}
joints:
  - {{type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}}
  - {{type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}}
  - {{type: pivot, solids: [2, 3], at: B, axis: z0}}
  - {{type: pivot, solids: [0, 3], at: C, axis: z0, angle: gamma}}
masses: [{{solid: 1, mass: 9, rod: [O, A]}}, {{solid: 3, mass: 1, rod: [C, B]}}]
inputs: [{inputs}]
start: {{{start}}}
"""


@pytest.mark.parametrize("length", [2.5, 2.5001, 2.8])
def test_a_loop_stays_closed_and_on_its_branch(tmp_path, length):
    gap = f"(cos(alpha) + {length}*cos(beta) - 3 - 1.5*cos(gamma))"
    table, said = simulated(tmp_path, four_bar(length), 2, "alpha", "gamma", gap, steps=300)
    assert table["alpha"][-1] > 5 * math.pi
    assert np.abs(list(table.values())[3]).max() < 1e-12
    followed = mechsolve.load(tmp_path / "mechanism.yaml").value("gamma", {"alpha": table["alpha"]})
    assert table["gamma"] == pytest.approx(followed, abs=1e-7)
    assert not said


def test_a_rocker_chosen_as_the_input_passes_its_dead_centres(tmp_path):
    text = four_bar(2.8, "gamma", "gamma: 1.5, gamma_dot: 4, alpha: 1, beta: 0.3")
    table, said = simulated(tmp_path, text, 3, "alpha", "gamma_dot", "Ec(1+3/0)", steps=99)
    assert np.ptp(table["alpha"]) > 4 * math.pi
    assert table["gamma_dot"][0] == pytest.approx(4)
    assert table["gamma_dot"].min() < -1
    assert table["Ec(1+3/0)"] == pytest.approx(table["Ec(1+3/0)"][0], rel=1e-7)
    assert not said


def test_a_parallelogram_starts_from_its_flat_pose(tmp_path):
    text = four_bar(3, start="alpha: 0, alpha_dot: 2, beta: 0, gamma: 0").replace("1.5*x3", "1*x3")
    table, _ = simulated(tmp_path, text, 4, "alpha", "gamma", "beta")
    assert table["alpha"] == pytest.approx(2 * table["t"], abs=1e-8) == table["gamma"]
    assert table["beta"] == pytest.approx(0, abs=1e-8)


def ball(angles="", inertia="", start="", order="0, 1"):
    return f"""
parameters: {{L: 0.5 m, m: 2 kg, g: 9.81 m/s^2}}
solids: [0, 1]
points: {{O: origin, G: O + L*z1}}
joints: [{{type: rotule, solids: [{order}], at: O{angles}}}]
gravity: g*z0
masses: [{{solid: 1, mass: m, at: G{inertia}}}]
start: {{{start}}}
"""


@pytest.mark.parametrize("order", ["0, 1", "1, 0"])
def test_a_ball_swings_from_its_pole_in_any_direction(tmp_path, order):
    text = ball(start='"V(G,1/0).x0": 0.6, "V(G,1/0).y0": 0.8', order=order)
    table, _ = simulated(tmp_path, text, 2, "OG")
    swing = solve_ivp(
        lambda _, y: [y[1], -9.81 / 0.5 * math.sin(y[0])],
        (0, 2),
        [0, 2],
        t_eval=table["t"],
        rtol=1e-11,
        atol=1e-11,
    ).y[0]
    assert table["OG.x0"] == pytest.approx(0.3 * np.sin(swing), abs=1e-7)
    assert table["OG.y0"] == pytest.approx(0.4 * np.sin(swing), abs=1e-7)


def test_named_angles_go_through_the_pole(tmp_path):
    text = ball(", angles: [psi, theta, phi]", start="psi: 0.4, theta: 0.5")
    table, _ = simulated(tmp_path, text, 2, "psi", "theta", "phi")
    assert table["theta"].min() < -0.45
    assert table["psi"] == pytest.approx(0.4, abs=1e-6)
    assert table["phi"] == pytest.approx(0, abs=1e-6)


def test_a_top_precesses_steadily_and_counts_its_turns(tmp_path):
    # Steady precession p at a spin s: A p² cos θ − C p s − m g L = 0, with A about the pivot.
    p, tilt, about_pivot, axial = 1.5, 2.2, 0.1 + 2 * 0.25, 0.15
    spin = (about_pivot * p * p * math.cos(tilt) - 2 * 9.81 * 0.5) / (axial * p)
    own = spin - p * math.cos(tilt)
    start = f"theta: {tilt}, psi_dot: {p}, phi_dot: {own!r}"
    text = ball(", angles: [psi, theta, phi]", ", inertia: [0.1, 0.1, 0.15]", start)
    table, _ = simulated(tmp_path, text, 1, "psi", "theta", "phi", "phi_dot", steps=4)
    assert table["theta"] == pytest.approx(tilt)
    assert table["psi"] == pytest.approx(p * table["t"])
    assert table["phi"] == pytest.approx(own * table["t"])
    assert table["phi_dot"] == pytest.approx(own)


@pytest.mark.parametrize("sequence", ["xyz", "zyx", "yzy", "xzx"])
def test_angles_read_back_give_the_orientation(tmp_path, sequence):
    angles = f", angles: [a, b, c], sequence: {sequence}"
    start = "a: 0.3, b: 0.6, c: -1, a_dot: 2, b_dot: -1, c_dot: 7"
    text = ball(angles, ", inertia: [0.1, 0.2, 0.25]", start)
    table, _ = simulated(tmp_path, text, 1, "a", "b", "c", "x1.y0", "b_dot", steps=5)
    at = {name: table[name] for name in "abc"}
    assert mechsolve.load(tmp_path / "mechanism.yaml").value("x1.y0", at) == pytest.approx(
        table["x1.y0"]
    )
    assert table["b_dot"][0] == pytest.approx(-1)


def test_a_ball_rolls_in_a_circle_on_a_turntable(tmp_path):
    # Not holonomic. Its centre goes round at 2/7 of the table's speed.
    text = """
parameters: {R: 0.1 m, m: 1 kg, w: 3.5 rad/s}
solids: [0, 1, 2]
points: {O: origin, G: , I: G - R*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: ponctuelle, solids: [0, 2], at: [O, G], normal: z0, radius: R, distances: [x, y]}
  - {type: roulement, solids: [1, 2], at: I}
motion: {alpha: w*t}
masses: [{solid: 2, mass: m, at: G, inertia: [0.004, 0.004, 0.004]}]
start: {x: 0.2, y: 0, y_dot: 0.2, x_dot: 0}
"""
    table, said = simulated(tmp_path, text, 3, "x", "y")
    assert table["x"] == pytest.approx(0.2 * np.cos(table["t"]), abs=1e-7)
    assert table["y"] == pytest.approx(0.2 * np.sin(table["t"]), abs=1e-7)
    assert not said


def test_a_motor_drives_a_reducer_and_a_screw(tmp_path):
    text = """
parameters: {p: 5 mm, M: 80 kg, J: 2e-5 kg.m^2, g: 10 m/s^2}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + 0.1*x0}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: phi, actuator: C}
  - {type: pivot, solids: [0, 2], at: O, axis: z0, angle: theta}
  - {type: gear, solids: [1, 2], teeth: [10, 70]}
  - {type: helical, solids: [2, 3], at: [O, G], axis: z0, pitch: p}
  - {type: prismatic, solids: [0, 3], at: [O, G], axis: z0, distance: h}
gravity: -g*z0
masses: [{solid: 1, inertia: J}, {solid: 3, mass: M, at: G}]
efforts: {C: 0.2 N.m}
"""
    table, _ = simulated(tmp_path, text, 1, "h")
    ratio = 0.005 / (7 * math.tau)
    rise = ratio * (0.2 - 800 * ratio) / (2e-5 + 80 * ratio**2)
    assert table["h"] == pytest.approx(rise * table["t"] ** 2 / 2)


CART = """
parameters: {L: 0.5 m, M: 3 kg, m: 1 kg, g: 10 m/s^2}
solids: [0, 1, 2]
points: {O: origin, A: , G: A - L*y2}
joints:
  - {type: prismatic, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: theta}
masses: [{solid: 1, mass: M, at: A}, {solid: 2, mass: m, at: G, inertia: [0, 0, 0.25]}]
"""


def test_an_imposed_motion_drives_a_free_one(tmp_path):
    text = CART + 'gravity: -g*y0\nmotion: {x: "trapezoid(1 m, 1 m/s, 2 m/s^2)"}'
    table, said = simulated(tmp_path, text, 2, "theta", "F", "A(G,2/0).x0", "x_ddot")

    def rates(time, y):
        push = 2 * (time < 0.5) - 2 * (1 <= time < 1.5)
        return [y[1], -push * math.cos(y[0]) - 10 * math.sin(y[0])]

    swing = solve_ivp(rates, (0, 2), [0, 0], t_eval=table["t"], rtol=1e-11, atol=1e-12).y[0]
    assert table["theta"] == pytest.approx(swing, abs=1e-7)
    assert table["F"] == pytest.approx(3 * table["x_ddot"] + table["A(G,2/0).x0"])
    assert not said


def test_a_jump_of_an_imposed_speed_keeps_the_free_momentum(tmp_path):
    text = CART + 'motion: {x: "max(0, t - 1 s)*2 m/s"}'
    table, said = simulated(tmp_path, text, 2, "theta_dot")
    assert table["theta_dot"][9:11] == pytest.approx([0, -2], abs=1e-9)
    assert not said


def test_a_constraint_is_kept_by_the_motor_and_carries_no_force(tmp_path):
    text = CART + "gravity: -g*y0\nconstraints: [OG.x0 = 0]\ninputs: [theta]\nstart: {theta: 0.3}"
    table, said = simulated(tmp_path, text, 1, "OG.x0", "F(1->2).x0", "F", "x_ddot")
    assert table["OG.x0"] == pytest.approx(0, abs=1e-14)
    assert table["F(1->2).x0"] == pytest.approx(0, abs=1e-9)
    assert table["F"] == pytest.approx(3 * table["x_ddot"])
    assert np.ptp(table["F"]) > 1
    assert not said


def test_a_stiff_spring_does_not_stall(tmp_path):
    force = "(-1e9*(x - 1*sin(1*t)) - 1e5*(x_dot - 1*cos(1*t)))*x0"
    table, _ = simulated(tmp_path, slider(force), 20, "x")
    assert table["x"][1:] == pytest.approx(np.sin(table["t"][1:]), abs=1e-7)


@pytest.mark.parametrize(
    ("pulse", "impulse"),
    [
        ("exp(-((t - 3.21 s)/(1 ms))^2)", 1e-3 * math.sqrt(math.pi)),
        ("step(1 ms - abs(t - 3.21 s))", 2e-3),
        ("max(0, 1 - ((t - 3.21 s)/(1 ms))^2)", 4e-3 / 3),
        ("step(0.001 - mod(t - 0.5, 1))", 1e-2),
        ("step(sin(20*t) - 0.999)", 32 * math.acos(0.999) / 10),
    ],
)
def test_a_brief_pulse_is_not_stepped_over(tmp_path, pulse, impulse):
    table, _ = simulated(tmp_path, slider(f"1000*{pulse}*x0"), 10, "x_dot", steps=2)
    assert table["x_dot"][-1] == pytest.approx(500 * impulse, rel=1e-6)


def test_a_mass_bounces_on_a_one_sided_spring(tmp_path):
    text = slider("(1e6*max(0, -x)^1.5 - m*g)*x0", "start: {x: 1}")
    table, said = simulated(
        tmp_path, text, 5, "x", options=("--stop", "x_dot + 9*step(0.6 - t) = 0")
    )
    assert table["x"].min() < 0.3
    assert table["x"][-1] == pytest.approx(1, abs=1e-6)
    assert "energy" not in said


def test_a_blow_up_is_named_and_its_rows_are_kept(tmp_path):
    text = slider("2*x_dot^2*x0", "start: {x_dot: 1}")
    table, said = simulated(tmp_path, text, 2, "x_dot", code=3)
    assert table["x_dot"][:10] == pytest.approx(1 / (1 - table["t"][:10]), rel=1e-6)
    assert "blows up at t = 1 s: the speed of x" in said


def test_an_imposed_motion_stops_at_its_dead_centre(tmp_path):
    text = four_bar(2.8, "t", "alpha: 1, beta: 0.3") + "motion: {gamma: 1.5 + 1*t}"
    table, said = simulated(tmp_path, text, 3, "gamma", code=3)
    limit = math.pi - math.acos((9 + 2.25 - 1.8**2) / 9) - 1.5
    assert limit - 0.15 < table["t"][-1] < limit
    assert f"past t = {limit:.5g}"[:-1] in said


def test_a_coarse_run_says_that_its_energy_is_off(tmp_path):
    _, said = simulated(tmp_path, bundled("double_pendule"), 10, options=("--tolerance", "1e-3"))
    assert "the balance of energy is off" in said


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (CART, (), "the actuator F is on a free motion and has no effort"),
        (CART.split("masses")[0], ("--effort", "F=1"), "no inertia resists x, theta"),
        (
            ball() + "loads: [{solid: 1, torque: 1*z1}]",
            (),
            "no inertia resists the turning of solid 1",
        ),
        (CART, ("--effort", "G=1"), "no joint has an `actuator` named `G`"),
        (CART, ("--effort", "F=2 kg"), "--effort"),
        (CART, ("--effort", "F=2*x_ddot^2"), "linear in the accelerations"),
        (PENDULUM, ("--at", "theta_ddot=1"), "follows from the efforts"),
        (PENDULUM, ("--tolerance", "0"), "a tolerance is from"),
        (PENDULUM, ("--at", "t=5"), "it has to be after the start"),
        (PENDULUM, ("--stop", "OP = 0"), "between scalars"),
        (PENDULUM.replace("m: 1 kg", "m: "), (), "no value for m"),
    ],
)
def test_what_cannot_be_simulated_is_named(tmp_path, text, options, words):
    assert words in simulated(tmp_path, text, 1, options=options, code=2)[1]


def test_a_stopped_run_fills_a_workbook_and_a_plot(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book, plot = tmp_path / "run.xlsx", tmp_path / "run.svg"
    options = ("--stop", "theta = 270 deg", "-o", book, "--plot", plot)
    simulated(tmp_path, PENDULUM, 1, "theta", options=options)
    rows = list(openpyxl.load_workbook(book).worksheets[0].values)
    assert len(rows) == 14
    assert rows[-1][1] == pytest.approx(1.5 * math.pi)
    assert "<svg" in plot.read_text()


def test_an_animation_and_a_report_show_the_run_up_to_its_stop(tmp_path):
    page, path = tmp_path / "page.html", written(tmp_path, PENDULUM)
    given = ("--until", "60", "--stop", "theta = 270 deg", "-o", page)
    assert run("animate", path, *given, "--steps", "5").code == 0
    film = json.loads(re.search(r'\{"buttons".*\}', page.read_text())[0])
    assert film["order"] == [0, 1, 2, 3, 4]
    assert film["readings"][-1].startswith("t = 0.592")
    assert run("report", path, *given).code == 0
    assert "released from its start" in page.read_text()
    assert "give `--until` too" in run("animate", path, *given[2:]).stderr


def test_python_gives_the_same_table():
    motor = mechsolve.load(DATA / "motor_and_flywheel.yaml")
    with pytest.warns(mechsolve.MechsolveWarning, match="stopped at t = 0.5 s"):
        table = motor.simulate("2 s", 11, efforts={"Cm": 0.2}, stop="theta_dot = 100")
    assert table["t"] == pytest.approx([0, 0.2, 0.4, 0.5])
    assert table["theta"] == pytest.approx(100 * table["t"] ** 2)
    assert list(table) == ["t", "theta", "theta_dot", "Cm", "status"]


def test_an_overconstrained_loop_moves_with_its_energy(tmp_path):
    energy, side = "Ec(1+2+3+4+5/0) + Ep(1+2+3+4+5/0)", "norm(vec(P3,P4))"
    table, said = simulated(tmp_path, (DATA / "bricard.yaml").read_text(), 3, "q", energy, side)
    assert table["q"].min() < -3
    assert table[energy] == pytest.approx(2.5 * 9.81)
    assert list(table.values())[3] == pytest.approx(1, abs=1e-13)
    assert not said
