"""A row of a sweep is what `eval` gives, whatever the other rows are."""

from math import acos, atan2, cos, pi, radians, sin, sqrt
from pathlib import Path

import numpy as np
import pytest

import mechsolve
from mechsolve.messages.errors import NoAnswerError
from support.random_drives import file_of, random_drive
from support.running import as_json, bundled, columns, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")

DATA = Path(__file__).parents[2] / "data" / "sweeps"
ROLLER, FOUR_BAR = DATA / "friction_drive.yaml", DATA / "nearly_flat_four_bar.yaml"
PULSE, STEEP = DATA / "brief_pulse.yaml", DATA / "steep_start.yaml"


def table(*args):
    outcome = run("sweep", *args)
    assert outcome.code == 0, outcome.stderr
    return columns(outcome.stdout)


def vary(name, low, high, steps):
    return "--vary", f"{name}={low!r}:{high!r}", "--steps", steps


def same(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-7, atol=1e-8)


def evaluated(path, texts, parameters, at):
    try:
        mechanism = mechsolve.load(path, parameters=parameters)
        return [mechanism.value(text, at) for text in texts]
    except NoAnswerError:
        return [np.nan] * len(texts)


@pytest.mark.parametrize("seed", range(5))
def test_rows_are_those_of_eval_in_any_order_number_and_scale(seed, tmp_path):
    drive = random_drive(seed)
    path, (name, low, high) = written(tmp_path, file_of(drive)), drive.parameter
    asked = [f"--column={text}" for text in drive.columns]
    designs, moves = vary(name, low, high, 7), vary(*drive.input, 9)
    grid, turned = table(path, *designs, *moves, *asked), table(path, *moves, *designs, *asked)
    for text in drive.columns:
        same(turned[text].reshape(9, 7).T.ravel(), grid[text])

    driver = drive.input[0]
    for row in (8, 29, 61):
        expected = evaluated(
            path, drive.columns, {name: grid[name][row]}, {driver: grid[driver][row]}
        )
        same([grid[text][row] for text in drive.columns], expected)

    angle, scale = drive.columns[0], 1e3 if seed % 2 else 1e-4
    scaled = mechsolve.load(written(tmp_path, file_of(drive, scale), "scaled"))
    finer = scaled.sweep(name, low * scale, high * scale, 61, angle, {driver: drive.input[2]})
    same(finer[angle][::10], grid[angle][8::9])


def test_each_radius_integrates_its_own_rolling():
    found = table(ROLLER, "--vary=r=10:40mm", "--steps=4", "--at=t=2", "--column=phi")
    same(found["phi"], 0.8 / found["r"])
    for axes in (("--vary=r=10:40mm", "--vary=t=0:2"), ("--vary=t=0:2", "--vary=r=10:40mm")):
        grid = table(ROLLER, *axes, "--steps=3", "--column=phi")
        same(grid["phi"], 10 * (0.03 * grid["t"] + 0.005 * grid["t"] ** 2) / grid["r"])
    asked = "--for=r", "--where=phi = 20", "--at=t=2", "--between=25:90mm"
    same(as_json("solve", ROLLER, *asked)["solutions"], [0.04])


def rocker(c, alpha, a=0.08, b=0.2, d=0.2):
    diagonal = sqrt(a**2 + d**2 - 2 * a * d * cos(alpha))
    corner = acos((c**2 + diagonal**2 - b**2) / (2 * c * diagonal))
    return pi - atan2(a * sin(alpha), d - a * cos(alpha)) - corner


def test_each_length_keeps_its_own_assembly():
    lengths, angles = "--vary=c=90:110mm", "--vary=alpha=60:250deg"
    for axes in ((lengths, angles), (angles, lengths)):
        grid = table(FOUR_BAR, *axes, "--steps=5", "--column=gamma")
        same(grid["gamma"], list(map(rocker, grid["c"], grid["alpha"])))
    asked = "solve", FOUR_BAR, "--for=c", "--at=alpha=250deg", "--between=81:150mm"
    assert "no solution" in run(*asked, "--where=gamma = 253 deg").stderr
    same(as_json(*asked, f"--where=gamma = {rocker(0.1, radians(250))}")["solutions"], [0.1])


def test_a_rod_that_stops_the_crank_is_out_of_reach():
    found = table("micromoteur", "--vary=L2=5:35mm", "--steps=4", "--at=alpha=180deg", "--column=x")
    assert list(found["status"]) == ["unreachable", "ok", "ok", "ok"]
    same(found["x"][1:], found["L2"][1:] - 0.01)


def test_many_close_designs_stop_exactly_where_the_crank_no_longer_turns():
    found = mechsolve.load("quatre_barres").sweep("d", 0.049, 0.051, 3000, "gamma", {"alpha": 5.0})
    assert list(found["status"] == "ok") == list(found["d"] < 0.03 + 0.03 - 0.01)


def test_the_value_in_the_file_need_not_assemble():
    found = table("quatre_barres", "--set=c=1m", "--vary=c=25:35mm", "--steps=3", "--column=gamma")
    same(found["gamma"], [rocker(c, 0.0, 0.01, 0.03, 0.04) for c in found["c"]])


def test_start_and_at_follow_the_parameter_that_they_name(tmp_path):
    found = table("micromoteur", "--vary=L1=5:15mm", "--at=alpha=L1/(1 cm)", "--column=alpha")
    same(found["alpha"], 100 * found["L1"])
    file = bundled("micromoteur")
    file["start"] = {"alpha": "L1/(1 cm)", "x": "L2"}
    found = table(written(tmp_path, file), "--vary=L1=5:15mm", "--column=alpha")
    same(found["alpha"], 100 * found["L1"])


@pytest.mark.parametrize("steps", [20_001, 100_001, 1_000_001])
@pytest.mark.parametrize("scale", [1.0, 1e-15])
def test_a_long_sweep_keeps_a_brief_pulse(steps, scale):
    found = mechsolve.load(PULSE).sweep("t", 0, 10, steps, [text := f"Fm*{scale}"])
    expected = 10 + 1000 * np.exp(-(((found["t"] - 3.21) / 1e-3) ** 2))
    np.testing.assert_allclose(found[text] / scale, expected, rtol=1e-9)


def test_searches_find_a_pulse_between_two_rows():
    found = as_json("extrema", PULSE, "Fm", "--vary=t=0:100s", "--set=F0=1e7")["max"]
    same([found["value"], found["at"]], [1e7 + 10, 3.21])
    found = as_json("solve", PULSE, "--for=t", "--where=Fm = 10 N + F0/exp(1)", "--between=0:100")
    same(found["solutions"], [3.209, 3.211])


def test_a_steep_start_is_no_pole():
    same(as_json("extrema", STEEP, "C", "--vary=t=0:2s")["max"]["value"], 5000)
    asked = "--for=w", "--where=max(C) = 50 N.m", "--vary=t=0:2s", "--between=0.1:10"
    same(as_json("solve", STEEP, *asked)["solutions"], [1])


@pytest.mark.parametrize(
    ("formula", "greatest"),
    [
        ("1/(alpha - 1)^2", None),
        ("-log(alpha)", None),
        ("1/sqrt(alpha)", None),
        ("1/((alpha - 1)^2 + 1e-12)", 1e12),
        ("1/(alpha + 1e-9)", 1e9),
    ],
)
def test_only_a_pole_is_unbounded(formula, greatest):
    found = as_json("extrema", "micromoteur", "--vary=alpha=0:2.1", f"0 + ({formula})")["max"]
    assert found["value"] == (greatest and pytest.approx(greatest))


def test_a_default_range_that_is_part_of_the_cycle_is_said(tmp_path):
    file = bundled("quatre_barres")
    file["solids"][4] = "moteur"
    file["joints"].append(
        {"type": "pivot", "solids": [0, 4], "at": "O", "axis": "z0", "angle": "m"}
    )
    file |= {"constraints": ["m = 5*alpha"], "inputs": ["m"], "start": {"beta": 1, "gamma": 2}}
    path = written(tmp_path, file)
    for command in (("sweep", path), ("extrema", path, "gamma")):
        assert "only a part of the cycle" in run(*command).stderr
    assert table(path)["m"][-1] == pytest.approx(2 * pi)
    assert "cycle" not in run("sweep", "quatre_barres").stderr


@pytest.mark.parametrize("steps", [2, 361])
def test_a_follower_that_leaves_its_cam_is_said(steps, tmp_path):
    """The normal force is m*(g - e*w^2*sin(theta)), and e*w^2 = 2*g."""
    file = bundled("came") | {
        "gravity": "-10 m/s^2*y0",
        "masses": [{"solid": 2, "mass": 1, "at": "A"}],
    }
    file["joints"][0]["actuator"] = "Cm"
    asked = "sweep", written(tmp_path, file), f"--steps={steps}", "--column=lambda"
    said = run(*asked, f"--at=theta_dot={sqrt(4000)}").stderr
    assert "changes sign at theta = 0.523599 rad (30 deg), 2.61799 rad (150 deg):" in said
    assert "sign" not in run(*asked, f"--at=theta_dot={sqrt(2000)}").stderr
    assert (
        "changes sign between"
        in run(*asked[:2], "--vary=theta=0:3", "--vary=theta_dot=0:99", "--steps=5").stderr
    )


def test_the_range_of_a_maximum_follows_the_unknown():
    asked = "--for=R", "--where=max(theta21) = 1.5", "--vary=theta21=0:R/(1 m)", "--between=1:2"
    same(as_json("solve", "eolienne", *asked)["solutions"], [1.5])


def test_a_high_power_is_not_zero_where_it_is_small():
    found = as_json("solve", "eolienne", "--for=L", "--where=L^9 = (0.8 m)^9")["solutions"]
    same(found, [0.8])


def test_another_input_starts_where_the_crank_of_each_design_puts_it():
    driven = mechsolve.load("quatre_barres", inputs=["gamma"])
    found = driven.sweep("d", 0.044, 0.08, 19, "alpha", {"gamma": 2.12})
    same(rocker(0.03, found["alpha"][1], 0.01, 0.03, 0.046), 2.12)


def test_a_cable_that_would_go_slack_is_said(tmp_path):
    """The tension is m*(g - w^2*sin(w*t)), least at w*t = pi/2."""
    text = """
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: y0, distance: y, actuator: F}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: y0, distance: z}
  - {type: câble, solids: [1, 2], at: [A, B], length: 1 m}
parameters: {w: 5 rad/s}
motion: {y: 1 m*sin(w*t)}
start: {z: -1 m}
gravity: -10 m/s^2*y0
masses: [{solid: 2, mass: 1, at: B}]
"""
    asked = "sweep", written(tmp_path, text), "--steps=2", "--column=z"
    assert "cable AB is negative at t = 0.314159 s" in run(*asked).stderr
    assert "slack" not in run(*asked, "--set=w=3").stderr
