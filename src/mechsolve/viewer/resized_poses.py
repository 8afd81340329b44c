"""The poses of a mechanism for other values of its parameters, without laying anything out."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from mechsolve.language.tree import Name
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.assembly_search import guess_errors
from mechsolve.numeric.kinematics.start_pose import position_guess
from mechsolve.numeric.state import NamedValues, State
from mechsolve.pictures.diagram.scene.poses import Poser, pose_nodes
from mechsolve.pictures.drawing.sheet import Array
from mechsolve.tolerances import REGULAR

Tabulator = Callable[[NamedValues], Array]  # as `Poser.table`


def followed(poser: Poser, at: NamedValues, values: Mapping[str, float]) -> Tabulator | None:
    """The same compiled solver, from the start pose that continuation gives for these values.

    That saves assembling again. It gives nothing where `start` might then pick another assembly.
    """
    solver, assembly = poser.solver, poser.solver.assembly
    is_plain = assembly.origin is assembly and not assembly.integrates
    if not is_plain or solver.model.drawn is not None or not _is_regular(assembly, assembly.start):
        return None
    values = {**solver.system.values, **values}
    guess = position_guess(solver.model, values)
    given = values | {name: guess[Name(name)] for name in solver.inputs if Name(name) in guess}
    origin = solver.positions.straight(assembly.anchor | given)
    if not origin or not _is_regular(assembly, origin := origin | given):
        return None
    errors = Program(guess_errors(solver.system, guess))
    own, *others = (np.linalg.norm(errors(pose)) for pose in (origin, *assembly.others))
    if any(other <= 2 * own for other in others):
        return None
    evaluator, state = solver.evaluator(pose_nodes(solver.quantities)), poser.state | given | at

    def table(varied: NamedValues) -> Array:
        count = max(map(np.size, varied.values()), default=1)
        poses = solver.positions(state | varied, count, origin)
        return np.array(evaluator.finish(poses, count).values.T)

    return table


def _is_regular(assembly: Assembly, pose: State) -> bool:
    return assembly.sigma_min(pose) > REGULAR
