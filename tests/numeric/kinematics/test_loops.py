"""Every pose of a closed mechanism is the one reached continuously from the start."""

import re

import numpy as np
import pytest

import mechsolve
from support.linkages import FAMILIES, drawn, five_bar
from support.mappings import four_bar, slider_crank
from support.paper import INSTANTS, close, differences, moved, rotation
from support.running import as_json, columns, run, written
from support.unusual_linkages import UNUSUAL

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
TURN = 2 * np.pi


def named(described):
    keys = ("angle", "distance")
    return [each[key] for each in described["joints"] for key in keys if key in each]


def rocker_angle(a, b, c, d, alpha, side=1):
    """Where two circles meet, on one side of the diagonal."""
    diagonal = d - a * np.exp(1j * alpha)
    span = np.abs(diagonal)
    with np.errstate(invalid="ignore"):
        return np.angle(diagonal) + side * np.arccos((b**2 - c**2 - span**2) / (2 * c * span))


@pytest.mark.parametrize("family", FAMILIES)
def test_coarse_and_fine_sweeps_agree_and_rates_are_derivatives(tmp_path, family):
    described = drawn(family, 3)
    arm, names = mechsolve.load(written(tmp_path, described)), named(described)
    coarse, fine = (arm.sweep("alpha", -3, 11, steps, names) for steps in (5, 721))
    assert set(fine["status"]) == {"ok"}
    for name in names:
        close(coarse[name], fine[name][::180])
        assert np.abs(np.diff(fine[name])).max() < 0.2
    state, name = {"alpha": 8.1, "alpha_dot": 1.3, "alpha_ddot": -0.7}, names[-1]
    rates = differences(arm.value(name, moved(state, INSTANTS)))
    close([arm.value(name + rate, state) for rate in ("_dot", "_ddot")], rates, 1e-6)


def test_the_loops_of_a_triad_close_on_every_row():
    names = ["beta", "phi", "gamma", "delta"]
    table = mechsolve.load("triade").sweep("alpha", 0, 2 * TURN, 721, names)
    alpha, beta, phi, gamma, delta = (np.exp(1j * table[name]) for name in ["alpha", *names])
    elbow = 10 * alpha + 60 * beta
    close(elbow + 40 * phi, 100 - 50j + 50 * gamma)
    close(elbow + (20 + 30j) * phi, 115 + 65j + 50 * delta)
    close(table["phi"][:361], table["phi"][360:])


def test_the_bars_of_jansens_leg_keep_their_lengths_on_every_row():
    table = mechsolve.load("jansen").sweep("theta", 0, TURN, 361, [f"O{p}" for p in "PABCDEF"])
    bars = {"AB": 50, "PB": 41.5, "AC": 61.9, "PC": 39.3, "BD": 55.8, "DE": 39.4, "CE": 36.7}
    for (p, q), size in (bars | {"PD": 40.1, "EF": 65.7, "CF": 49}).items():
        close(np.linalg.norm(table[f"O{p}"] - table[f"O{q}"], axis=1), size / 1000)


@pytest.mark.parametrize("steps", [5, 721])
def test_a_parallelogram_stays_one_through_its_flat_positions(steps):
    table = mechsolve.load("parallelogramme").sweep("alpha", -TURN, TURN, steps, ["gamma", "beta"])
    close(table["gamma"], table["alpha"], 1e-7)
    close(table["beta"], 0, 1e-7)


def test_a_crossed_parallelogram_stays_crossed(tmp_path):
    arm = mechsolve.load(written(tmp_path, four_bar(1, 3, 1, 3, alpha=1, beta=-0.6, gamma=-1.6)))
    table = arm.sweep("alpha", -7, 7, 15, ["gamma"])
    alpha = table["alpha"]
    close(table["gamma"], -alpha - 2 * np.arctan2(np.sin(alpha), 3 - np.cos(alpha)), 1e-6)


@pytest.mark.parametrize("excess", [1e-2, 1e-4, 1e-6])
@pytest.mark.parametrize("steps", [6, 721])
def test_a_near_parallelogram_rocks_back(tmp_path, excess, steps):
    sizes = (1, 3, 1 + excess, 3)
    arm = mechsolve.load(written(tmp_path, four_bar(*sizes, alpha=1, beta=0, gamma=1)))
    table = arm.sweep("alpha", 1, 1 + 2 * TURN, steps, ["gamma"])
    close(table["gamma"], rocker_angle(*sizes, table["alpha"]), 1e-6)


@pytest.mark.parametrize("lack", [1e-3, 1e-6])
def test_a_narrow_gap_is_not_jumped(tmp_path, lack):
    described = four_bar(1, 3, 1 - lack, 3, alpha=1, beta=0, gamma=1)
    table = mechsolve.load(written(tmp_path, described)).sweep("alpha", 1, 7, 7, ["gamma"])
    assert list(table["status"]) == ["ok"] * 3 + ["unreachable"] * 4


def test_an_isosceles_slider_crank_goes_through_its_centre(tmp_path):
    arm = mechsolve.load(written(tmp_path, slider_crank(1, 1, 0, x=2)))
    table = arm.sweep("alpha", 0, 2 * TURN, 17, ["x"])
    close(table["x"], 2 * np.cos(table["alpha"]), 1e-7)


def test_rows_out_of_reach_are_empty_and_the_limits_are_given(tmp_path):
    path = written(tmp_path, four_bar(0.3, 0.25, 0.2, 0.4, beta=1, gamma=1.5))
    asked = ("sweep", path, "--vary", "alpha=-3:3", "--steps", 13, "--column", "gamma")
    outcome = run(*asked)
    table, limit = columns(outcome.stdout), np.arccos((0.09 + 0.16 - 0.45**2) / 0.24)
    inside = np.abs(table["alpha"]) < limit
    assert list(table["status"]) == list(np.where(inside, "ok", "unreachable"))
    assert np.isnan(table["gamma"][~inside]).all()
    close(table["gamma"][inside], rocker_angle(0.3, 0.25, 0.2, 0.4, table["alpha"][inside]))
    quoted = [float(number) for number in re.findall(r"\d+\.\d+", outcome.stderr)]
    assert any(abs(number / np.degrees(limit) - 1) < 1e-3 for number in quoted), outcome.stderr
    assert (outcome.code, run(*asked, "--strict").code) == (0, 3)
    assert run("sweep", path, "--vary", "alpha=2:3").code == 3
    assert run("eval", path, "gamma", "--at", "alpha=6.2").code == 3


def test_driven_from_dead_centre_positions_exist_and_rates_do_not():
    engine = mechsolve.load("micromoteur", inputs=["x"])
    table = engine.sweep("x", "45 mm", "20 mm", 6, ["alpha", "alpha_dot"], {"x_dot": 1})
    assert list(table["status"]) == ["singular", "ok", "ok", "ok", "singular", "unreachable"]
    x = table["x"][:5] * 1000
    close(np.cos(table["alpha"][:5]), (x**2 + 100 - 35**2) / (20 * x), 1e-7)
    assert len(set(np.sign(table["alpha"][1:5]))) == 1
    assert list(np.isnan(table["alpha_dot"])) == [True, False, False, False, True, True]


def test_a_loop_that_cannot_close_is_named_with_its_gap(tmp_path):
    outcome = run("sweep", written(tmp_path, four_bar(0.01, 0.01, 0.01, 0.1)))
    assert outcome.code == 3
    assert "loop O-A-B-C-O" in outcome.stderr
    assert re.search(r"70 mm|0\.07 m", outcome.stderr), outcome.stderr


def test_too_many_inputs_says_which_to_drop():
    outcome = run("sweep", "quatre_barres", "--input", "alpha", "--input", "gamma")
    assert outcome.code in (2, 3)
    assert re.search(r"drop.*(alpha|gamma)", outcome.stderr), outcome.stderr


def test_too_few_inputs_says_which_to_add(tmp_path):
    outcome = run("sweep", written(tmp_path, drawn(five_bar, 0)), "--input", "alpha")
    assert re.search(r"add.*(beta|gamma|delta)", outcome.stderr), outcome.stderr


def test_an_undecided_start_takes_the_positive_distance_and_says_so(tmp_path):
    outcome = run("sweep", written(tmp_path, slider_crank(1, 3, 0)), "--steps", 2)
    close(columns(outcome.stdout)["x"], 4)
    assert "assemblies" in outcome.stderr


@pytest.mark.parametrize("scale", [1e-6, 1e3])
def test_the_size_of_a_linkage_does_not_matter(tmp_path, scale):
    described = four_bar(*(size * scale for size in (1, 3, 3, 4)), beta=1, gamma=2)
    table = mechsolve.load(written(tmp_path, described)).sweep("alpha", 0, 7, 9, ["gamma"])
    close(table["gamma"], rocker_angle(1, 3, 3, 4, table["alpha"]))


def test_a_screw_counts_whole_turns():
    table = mechsolve.load("maxpid").sweep("gamma", 0, "-20 tr", 5, ["theta"])
    reach, a = 170 + 4 * table["gamma"] / TURN, np.hypot(70, 80)
    close(table["theta"], np.arccos((reach**2 - a**2 - 80**2) / (160 * a)) - np.arctan(8 / 7))


def legs(centre, turned):
    feet = np.radians([-15, 15, 105, 135, 225, 255])
    heads = np.radians([-45, 45, 75, 165, 195, 285])
    return [
        np.linalg.norm(
            centre + 0.2 * turned @ rotation("z", head)[:, 0] - 0.3 * rotation("z", foot)[:, 0]
        )
        for foot, head in zip(feet, heads, strict=True)
    ]


def test_a_stewart_platform_driven_by_its_legs():
    centre = np.array([0.03, -0.02, 0.39])
    turned = rotation("z", 0.2) @ rotation("x", -0.15) @ rotation("y", 0.1)
    state = {f"l{n}": size for n, size in enumerate(legs(centre, turned), 1)}
    platform = mechsolve.load("stewart")
    close(platform.value("OG", state), centre)
    close(platform.value("x1", state), turned[:, 0])


def test_a_stewart_platform_driven_by_its_platform():
    names = [f"l{n}" for n in range(1, 7)]
    table = mechsolve.load("stewart", "platform").sweep("t", 0, 3, 7, names)
    expected = [
        legs(np.array([0, 0, 0.37 + 0.05 * wave]), rotation("z", np.radians(15) * wave))
        for wave in np.sin(2 * table["t"])
    ]
    close(np.transpose([table[name] for name in names]), expected)


def test_constant_speed_is_singular_on_its_first_row_only():
    arm = mechsolve.load("ericc3", "constant_speed")
    table = arm.sweep("t", 0, 0.18, 10, ["theta21", "theta21_dot"])
    time = table["t"]
    assert list(table["status"]) == ["singular"] + ["ok"] * 9
    close(table["theta21"], np.arccos(1 - time / 0.2), 1e-7)
    assert np.isnan(table["theta21_dot"][0])
    close(table["theta21_dot"][1:], 1 / np.sqrt(time * (0.4 - time))[1:])


def test_a_condition_on_a_velocity_is_integrated_from_the_start():
    table = mechsolve.load("ericc3", "level").sweep("theta21", 0, 1, 6, ["theta43"])
    height = np.sin(np.radians(30)) - np.sin(np.radians(20))
    close(np.sin(table["theta21"]) - np.sin(table["theta43"]), height, 1e-8)


def test_a_constraint_given_on_the_command_line():
    asked = ("--input", "theta1", "--constraint", "theta1 + theta2 = 75 deg", "--at", "theta1=1")
    found = as_json("law", "robot_2r", "--output", "theta2", *asked)["results"][0]
    close(found["value"], np.radians(75) - 1)


def test_an_asymptote_ends_the_reach(tmp_path):
    lever = mechsolve.load(written(tmp_path, UNUSUAL["tangent"]), inputs=["alpha"])
    table = lever.sweep("alpha", 0, 3.5, 8, ["y"])
    assert list(table["status"]) == ["ok"] * 4 + ["unreachable"] * 4
    close(table["y"][:4], 0.5 * np.tan(table["alpha"][:4]))


def test_peaucelliers_linkage_draws_a_straight_line(tmp_path):
    cell = mechsolve.load(written(tmp_path, UNUSUAL["peaucellier"]), inputs=["alpha"])
    table = cell.sweep("alpha", -1.4, 1.4, 9, ["OP"])
    close(table["OP"] @ [1, 1j, 0], 0.4875 * (1 + 1j * np.tan(table["alpha"] / 2)))
