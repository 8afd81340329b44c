"""The pose to draw when none is asked for: one where the angles are open and no point is hidden."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.pictures.diagram.joints.symbol_placement import is_carriage
from mechsolve.pictures.diagram.scene.poses import Poser, Poses
from mechsolve.pictures.drawing.sheet import Array

# Changes of an input, the most welcome first.
_DEGREES = (30, 40, 50, 60, 20, 70, -30, -40, -50, -20, 120, 150)
_TURNS = (2, -2, 5, -5, 10, -10)  # of a screw
_SHARES = (0.3, 0.5, 0.2, 0.1, 0.8, -0.3, -0.5, -0.2, -0.1)  # of a slide's or the time's pace
_OPEN = np.sin(np.radians(19))  # an angle that can be read
_APART = 0.1  # of the mechanism's size, between two points that can be told apart
_WORTH = 0.3  # the least gain for which an input leaves its start


def telling_pose(model: Model, poser: Poser) -> dict[str, float]:
    """Round values for the inputs whose start hides something. A drawing stays as it is drawn.

    The inputs are moved one after the other, each to the best of a few values that it can reach.
    """
    chosen: dict[str, float] = {}
    if model.drawn is not None:
        return chosen
    for name in poser.solver.inputs:
        table = poser.table({**chosen})
        if not np.isfinite(table).all():
            break
        values = _candidates(model, poser.solver, name)
        # An angle of a ball or of a cardan is between no two named bases.
        variable = model.variables.get(name)
        is_inner = bool(variable and variable.turns and not variable.bases)
        own = _closed(np.cos(values)) * is_inner
        if _flatness(model, poser.poses(table))[0] + own[0] < _WORTH:
            continue
        table = poser.table({**chosen, name: values})
        reached = np.asarray(np.isfinite(table).all(axis=1))
        if not reached[0]:
            break
        costs = _flatness(model, poser.poses(table[reached])) + own[reached]
        costs[1:] += _WORTH + 0.015 * np.flatnonzero(reached)[1:]
        if best := int(costs.argmin()):
            chosen[name] = float(values[reached][best])
    return chosen


def _candidates(model: Model, solver: NumericSolver, name: str) -> Array:
    """The start of an input, then round values around it."""
    start = solver.start[name]
    if name in model.variables and model.variables[name].turns:
        screws = any(joint.lead for joint in model.tree.joints)
        steps = [*_DEGREES, *(360 * turns for turns in _TURNS if screws)]
        return np.array([start, *np.radians(10 * round(np.degrees(start) / 10) + np.array(steps))])
    steps_of = solver.pace(name) * np.array([s for s in _SHARES if s > 0 or name != "t"])
    if model.loops and len(solver.inputs) > 2:  # one long leg would tip a platform over
        steps_of = steps_of / 4
    digits = 1 - int(np.floor(np.log10(solver.pace(name) or 1.0)))
    return np.array([start, *np.round(start + steps_of, digits)])


def _closed(cosine: Array) -> Array:
    """1 for a null or a straight angle, down to 0 for one that is open enough."""
    return np.asarray(np.clip(1 - np.sqrt(np.abs(1 - cosine**2)) / _OPEN, 0, 1))


def _screw(model: Model, joint: Joint) -> str:
    """The solid of a helical joint that a pivot holds, or else the second."""
    pivots = [j for j in model.tree.joints if j.kind.is_bearing and not j.kind.slides]
    held = (s for s in joint.solids if any(s == pivot.solids[1] for pivot in pivots))
    return next(held, joint.solids[1])


def _flatness(model: Model, poses: Poses) -> Array:
    """For each pose, about the number of angles and of distances that can't be seen."""
    # A screw looks the same at any angle.
    screws = {_screw(model, joint) for joint in model.tree.joints if joint.lead}
    pairs = {v.bases for v in model.variables.values() if v.named and v.bases}
    pairs |= {joint.solids for joint in model.tree.joints if joint.kind.is_bearing}
    cost = np.zeros(len(poses))
    for first, second in sorted(pair for pair in pairs if screws.isdisjoint(pair)):
        # The trace of a rotation is 1 + 2 cos θ.
        cosine = ((poses.bases[first] * poses.bases[second]).sum(axis=(1, 2)) - 1) / 2
        cost += _closed(cosine)
    size = np.ptp(np.array(list(poses.points.values()))[:, 0], axis=0).max()
    for joint in model.tree.joints:
        if joint.kind.slides and len(set(joint.points)) == 2:
            gaps = np.linalg.norm(np.subtract(*(poses.points[p] for p in joint.points)), axis=1)
            cost += np.clip(1 - gaps / (_APART * (size or gaps.max() or 1.0)), 0, 1)
    carriages = [poses.origins[solid] for solid in model.solids if is_carriage(model, solid)]
    for first, second in combinations(carriages, 2):
        gaps = np.linalg.norm(poses.points[first] - poses.points[second], axis=1)
        cost += np.clip(1 - gaps / (0.6 * (size or gaps.max() or 1.0)), 0, 1)
    return cost
