"""The whole motion takes every variable through its range, on seeded random mechanisms."""

import math
import random

import numpy as np
import pytest

from mechsolve.description.reader import parse_description
from mechsolve.problem.problem import Problem

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")

GEARED_LEVER = """
parameters: {{a: 30 mm, d: {d} mm, k: {k}, w: 3 rad/s}}
solids: [0, 1, 2, 3, 4]
points: {{O: origin, C: O - d*x0, A: O + a*x1}}
joints:
  - {{type: pivot, solids: [0, 4], at: O, axis: z0, angle: phi}}
  - {{type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}}
  - {{type: coupling, solids: [4, 1], law: alpha = phi/k}}
  - {{type: pivot, solids: [1, 2], at: A, axis: z0}}
  - {{type: prismatic, solids: [3, 2], at: [C, A], axis: x3, distance: s}}
  - {{type: pivot, solids: [0, 3], at: C, axis: z0, angle: beta}}
start: {{beta: 0, s: 60 mm}}
{drive}
"""


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("drive", ["inputs: [phi]", "motion: {phi: w*t}"])
def test_a_lever_rocks_right_through_behind_a_reducer(seed, drive):
    draw = random.Random(seed).uniform
    d, k = round(30 + 10 ** draw(-1, 1.5), 2), round(10 ** draw(0, 3))
    problem = Problem(parse_description(GEARED_LEVER.format(d=d, k=k, drive=drive), "a.yaml"))
    samples = problem.samples.thorough
    assert np.ptp(samples.named("alpha")) > 0.99 * math.tau
    swing = math.asin(30 / d)
    assert samples.named("beta").max() == pytest.approx(swing, abs=0.05)
    assert samples.named("beta").min() == pytest.approx(-swing, abs=0.05)
    assert problem.samples.complete


def test_a_screw_runs_from_stop_to_stop():
    problem = Problem.read("maxpid")
    motion = problem.solver.whole_motion("gamma")
    assert motion.stops == {-1: motion.low, 1: motion.high}
    lengths = math.hypot(0.07, 0.08), 0.08
    stroke = (motion.high - motion.low) * problem.values["p"] / math.tau
    assert stroke == pytest.approx(2 * min(lengths))
    assert "theta" in motion.lagging(0, math.tau)


def test_the_phases_of_a_trapezoid():
    problem = Problem.read("axe_trapeze", changes={"D": "20 m"})
    distance, speed, acceleration = (problem.values[name] for name in "Dva")
    ramp, braking = speed / acceleration, distance / speed
    breaks = problem.solver.whole_motion("t").breaks
    assert breaks[breaks < braking + ramp / 2] == pytest.approx([ramp, braking])


def test_one_turn_of_a_crank_is_all_of_its_cycle():
    assert Problem.read("micromoteur").solver.whole_motion("alpha").lagging(0, math.tau) == []
