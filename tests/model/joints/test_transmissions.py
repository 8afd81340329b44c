"""Gears, belts, rolling, the Geneva wheel and couplings, against the formulas of the course."""

import numpy as np
import pytest

import mechsolve
from support.mappings import joint, mechanism, pivot, slide
from support.paper import close, law_value
from support.running import bundled, result, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
TURN = 2 * np.pi


def assert_ratio(tmp_path, described, output, ratios):
    """In positions over several turns, in rates, and in the literal law."""
    path = written(tmp_path, described | {"inputs": list(ratios)})
    arm = mechsolve.load(path)
    state = {name: 20.0 + 7 * index for index, name in enumerate(ratios)}
    expected = sum(ratio * state[name] for name, ratio in ratios.items())
    close(arm.value(output, state), expected, 1e-7)
    rates = {f"{name}_dot": value for name, value in state.items()}
    close(arm.value(f"{output}_dot", rates), expected)
    law = result("law", path, "--output", f"{output}_dot")
    close(law_value(law, described["parameters"] | rates), expected)


def two_shafts(tie):
    return mechanism(
        {"a": 20, "b": 50, "r": 0.02, "R": 0.05, "d": 0.07},
        {"B": "O + d*x0"},
        [pivot(0, 1, "O", "p"), pivot(0, 2, "B", "q"), tie],
    )


@pytest.mark.parametrize(
    ("tie", "ratio"),
    [
        (joint("gear", 1, 2, teeth=["a", "b"]), -0.4),
        (joint("gear", 2, 1, radii=["R", "r"]), -0.4),
        (joint("gear", 1, 2, teeth=[20, 50], internal=True), 0.4),
        (joint("belt", 1, 2, radii=["r", "R"]), 0.4),
        (joint("belt", 1, 2, radii=["r", "R"], crossed=True), -0.4),
        (joint("chaîne", 2, 1, teeth=["b", "a"]), 0.4),
        (joint("coupling", 1, 2, law="q = p/40"), 1 / 40),
    ],
)
def test_two_shafts(tmp_path, tie, ratio):
    assert_ratio(tmp_path, two_shafts(tie), "q", {"p": ratio})
    assert_ratio(tmp_path, two_shafts(tie), "p", {"q": 1 / ratio})


@pytest.mark.parametrize("second", [pivot(0, 2, "B", "q", "-z0"), pivot(2, 0, "B", "q")])
def test_a_gear_whose_angle_is_measured_the_other_way(tmp_path, second):
    described = two_shafts(joint("gear", 1, 2, teeth=["a", "b"]))
    described["joints"][1] = second
    assert_ratio(tmp_path, described, "q", {"p": 0.4})


def test_a_stepped_planet_with_two_inputs_follows_willis(tmp_path):
    described = mechanism(
        {"Z1": 18, "Za": 36, "Zb": 14, "Z4": 68, "d": 0.027},
        {"A": "O + d*x3"},
        [
            joint("gear", 4, 2, teeth=["Z4", "Zb"], internal=True),
            pivot(0, 1, "O", "sun"),
            pivot(3, 2, "A"),
            joint("gear", 1, 2, teeth=["Z1", "Za"]),
            pivot(0, 3, "O", "arm"),
            pivot(0, 4, "O", "ring"),
        ],
    )
    basic = -18 * 14 / (36 * 68)
    assert_ratio(tmp_path, described, "ring", {"sun": basic, "arm": 1 - basic})
    shares = {"sun": basic / (basic - 1), "ring": 1 / (1 - basic)}
    assert_ratio(tmp_path, described, "arm", shares)


def test_three_planets_are_no_more_constraining_than_one(tmp_path):
    joints = [pivot(0, 1, "O", "sun"), pivot(0, 2, "O", "arm")]
    for n, point in zip((3, 4, 5), "ABC", strict=True):
        joints += [
            pivot(2, n, point),
            joint("gear", 1, n, teeth=["Z1", "Z2"]),
            joint("gear", n, 0, teeth=["Z2", "Z0"], internal=True),
        ]
    points = {"A": "O + d*x2", "B": "O + d*y2", "C": "O - d*x2"}
    described = mechanism({"Z1": 20, "Z2": 30, "Z0": 80, "d": 0.025}, points, joints)
    assert_ratio(tmp_path, described, "arm", {"sun": 0.2})


def test_a_belt_on_a_moving_arm_keeps_its_pulley_level(tmp_path):
    described = mechanism(
        {"r": 0.02, "d": 0.2},
        {"A": "O + d*x1"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q"), joint("belt", 0, 2, radii=["r", "r"])],
    )
    assert_ratio(tmp_path, described, "q", {"p": -1})


def test_bevel_gears_by_rolling(tmp_path):
    described = mechanism(
        {"r": 0.02, "R": 0.05},
        {"I": "O + R*x0 + r*y0"},
        [pivot(0, 1, "O", "p", "x0"), pivot(0, 2, "O", "q", "y0"), joint("rolling", 1, 2, "I")],
    )
    assert_ratio(tmp_path, described, "q", {"p": -0.4})


def test_a_differential_averages_its_wheels(tmp_path):
    described = mechanism(
        {"r": 0.02, "R": 0.05},
        {"I": "O + r*x3 + R*y3", "J": "O - r*x3 + R*y3"},
        [
            pivot(0, 1, "O", "left", "x0"),
            pivot(0, 2, "O", "right", "x0"),
            pivot(0, 3, "O", "case", "x0"),
            pivot(3, 4, "O", axis="y3"),
            joint("rolling", 1, 4, "I"),
            joint("rolling", 2, 4, "J"),
        ],
    )
    assert_ratio(tmp_path, described, "case", {"left": 0.5, "right": 0.5})


def test_a_wheel_on_the_ground_draws_a_cycloid(tmp_path):
    described = mechanism(
        {"R": 0.3},
        {"H": "O + R*y0", "I": "C - R*y0", "P": "C - R*y2"},
        [slide(0, 1, "H C", "x0", "x"), pivot(1, 2, "C", "q"), joint("rolling", 0, 2, "I")],
    )
    assert_ratio(tmp_path, described, "q", {"x": -1 / 0.3})
    wheel = mechsolve.load(written(tmp_path, described), inputs=["q"])
    table = wheel.sweep("q", 0, -15, 7, ["OP"])
    turn = -table["q"]
    close(table["OP"][:, :2].T, 0.3 * np.array([turn - np.sin(turn), 1 - np.cos(turn)]), 1e-7)


CART = mechanism(
    {"R": 0.1, "b": 0.25, "u": 6, "w": 2},
    {"H": "O + R*z0", "A": "C + b*y1", "B": "C - b*y1", "I": "A - R*z0", "J": "B - R*z0"},
    [
        joint("planar", 0, 1, ["H", "C"], normal="z0", angle="psi", distances=["x", "y"]),
        pivot(1, 2, "A", "left", "y1"),
        pivot(1, 3, "B", "right", "y1"),
        joint("rolling", 0, 2, "I"),
        joint("rolling", 0, 3, "J"),
    ],
    inputs=["t"],
)


@pytest.mark.parametrize("steps", [4, 400])
def test_a_cart_with_steady_wheels_goes_round_a_circle(tmp_path, steps):
    cart = mechsolve.load(written(tmp_path, CART | {"motion": {"left": "w*t", "right": "u*t"}}))
    table = cart.sweep("t", 0, 20, steps, ["x", "y", "psi"])
    heading = 0.8 * table["t"]
    close(table["psi"], heading, 1e-7)
    close([table["x"], table["y"]], [0.5 * np.sin(heading), 0.5 * (1 - np.cos(heading))], 1e-7)


def test_a_cart_whose_wheels_come_back_does_not(tmp_path):
    motion = {"left": "3*sin(w*t)", "right": "3*(1 - cos(w*t))"}
    cart = mechsolve.load(written(tmp_path, CART | {"motion": motion}))
    time = np.linspace(0, np.pi, 20001)
    heading = 0.6 * (1 - np.cos(2 * time) - np.sin(2 * time))
    speed = 0.3 * (np.cos(2 * time) + np.sin(2 * time))
    end = np.trapezoid(speed * np.exp(1j * heading), time)
    close(cart.value("HC", {"t": np.pi}), [end.real, end.imag, 0], 1e-7)
    rest = np.trapezoid((speed * np.exp(1j * heading))[:5001], time[:5001])
    close(cart.value("HC", {"t": np.pi / 4}), [rest.real, rest.imag, 0], 1e-7)


def test_the_rate_laws_of_a_cart(tmp_path):
    expect = [
        "psi_dot = R*(right_dot - left_dot)/(2*b)",
        "V(C,1/0) = R*(right_dot + left_dot)/2*x1",
    ]
    path = written(tmp_path, CART | {"inputs": ["left", "right"], "expect": expect})
    assert run("check", path).code == 0
    names = CART["parameters"] | {"left_dot": 2, "right_dot": 6}
    close(law_value(result("law", path, "--output", "psi_dot"), names), 0.8)


@pytest.mark.parametrize("slots", [3, 4, 6])
def test_a_geneva_wheel_steps_one_slot_a_turn(slots):
    wheel = mechsolve.load("croix_de_malte", parameters={"n": slots})
    for steps in (5, 721):
        table = wheel.sweep("alpha", -7, 20, steps, ["beta"])
        turns, limit = np.round(table["alpha"] / TURN), np.pi / 2 - np.pi / slots
        pin = np.sin(np.pi / slots) * np.exp(
            1j * np.clip(table["alpha"] - turns * TURN, -limit, limit)
        )
        close(table["beta"], np.angle(1 - pin) - turns * TURN / slots)


def test_a_geneva_wheel_accelerates_only_while_engaged():
    wheel, k = mechsolve.load("croix_de_malte"), np.sin(np.pi / 4)
    expected = k * (1 - k**2) * np.sin(0.3) / (1 - 2 * k * np.cos(0.3) + k**2) ** 2
    close(wheel.value("beta_ddot", {"alpha": [0.3, 2, 0.3 + TURN], "alpha_dot": 1}),
          [expected, 0, expected])  # fmt: skip


def test_a_coupling_may_be_any_lift_law(tmp_path):
    described = mechanism(
        {"h": 0.01},
        {},
        [
            pivot(0, 1, "O", "p"),
            slide(0, 2, "O A", "y0", "y"),
            joint("coupling", 1, 2, law="y = h*(1 - cos(2*p))/2"),
        ],
        inputs=["p"],
    )
    cam, angle = mechsolve.load(written(tmp_path, described)), np.linspace(0, 9, 10)
    close(cam.value("y_ddot", {"p": angle, "p_dot": 3}), 0.18 * np.cos(2 * angle))


def test_a_link_does_the_work_of_a_rod(tmp_path):
    described = bundled("quatre_barres")
    linked = mechanism(
        described["parameters"],
        described["points"] | {"B": "C + c*x3"},
        [*described["joints"][::3], joint("link", 1, 3, ["A", "B"], length="b")],
        start={"gamma": 2},
    )
    state = {"alpha": np.linspace(0, 9, 10), "alpha_dot": 2, "alpha_ddot": 1}
    arms = [mechsolve.load(source) for source in (written(tmp_path, linked), "quatre_barres")]
    close(*(arm.value("gamma_ddot", state) for arm in arms))


def test_a_geared_five_bar_closes_on_every_row(tmp_path):
    described = mechanism(
        {"a": 0.1, "b": 0.5, "d": 0.4},
        {"C": "O + d*x0", "A": "O + a*x1", "D": "C + a*x4", "B": ["A + b*x2", "D + b*x3"]},
        [
            joint("gear", 1, 4, teeth=[30, 20]),
            *(pivot(0, 1, "O", "p"), pivot(1, 2, "A"), pivot(2, 3, "B")),
            *(pivot(4, 3, "D"), pivot(0, 4, "C")),
        ],
        inputs=["p"],
        start={"OB.y0": 0.4},
    )
    table = mechsolve.load(written(tmp_path, described)).sweep("p", 0, 20, 9, ["OB"])
    place = table["OB"] @ [1, 1j, 0]
    close(np.abs(place - 0.1 * np.exp(1j * table["p"])), 0.5)
    close(np.abs(place - 0.4 - 0.1 * np.exp(-1.5j * table["p"])), 0.5)
