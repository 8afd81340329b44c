"""Rows as `eval` gives them: `--set` for each parameter that varies, then `--at` for the rest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import Expr
from mechsolve.language import tree as t
from mechsolve.model.mechanics.constraints import rate_order
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.path_bundle import alike_rows
from mechsolve.numeric.kinematics.position_solver import SolvedPoses
from mechsolve.numeric.kinematics.start_family import StartFamily
from mechsolve.numeric.state import Array, NamedValues, State
from mechsolve.problem.problem import Problem


class RowSource:
    """Solves the poses of rows that differ by `varied`, from `state`.

    `given` names what `--at` sets, and `formulas` has those of its values that are formulas.
    `shaping` are the varied parameters that the start pose depends on. `following` are the inputs
    and the rates that `start` or `--at` ties to a varied parameter.
    """

    def __init__(
        self,
        problem: Problem,
        state: State,
        varied: Sequence[str],
        given: Sequence[str],
        formulas: Mapping[str, Expr],
    ) -> None:
        self._problem, self._state = problem, state
        solver, model = problem.solver, problem.model
        system, sources = solver.system, model.parameters.sources
        placing = set(solver.assembly.drivers)
        tied = dict(formulas)
        for key, value in model.start.items():
            if not rate_order(model, key):
                placing |= sources(value.symbols)
                placing.update(system.graph.names(solver.nodes([key])))
            name = key.name if isinstance(key, t.Name) else ""
            if undotted(name)[0] in (*solver.inputs, "t") and name not in (*varied, *given):
                tied[name] = value
        self.following = [n for n, e in tied.items() if sources(e.symbols).intersection(varied)]
        self._ties = Program([system.quantities.of_scalar(tied[n]) for n in self.following])
        self._kept = [name for name in solver.inputs if name not in (*varied, *given)]
        self.shaping = [n for n in varied if n in system.values and n in placing and system.rows]
        self._family = lru_cache(maxsize=2048)(self._new_family)

    def origin(self, varied: NamedValues) -> tuple[State, State, Array]:
        """The state that each row asks for, the pose that it starts from, and if there is one."""
        assembly = self._problem.solver.assembly
        state = self._state | varied
        state = state | dict(zip(self.following, self._ties(state), strict=True))
        if not self.shaping:
            return state, assembly.anchor, np.array(True)
        designs = np.stack(np.broadcast_arrays(*(np.ravel(state[n]) for n in self.shaping)), 1)
        firsts, index = alike_rows(designs.T, len(designs))
        distinct = designs[firsts]
        lines = np.split(distinct, np.flatnonzero(np.diff(distinct[:, :-1], axis=0).any(1)) + 1)
        poses = np.concatenate(
            [self._family(tuple(line[0, :-1].tolist()))(line[:, -1]) for line in lines]
        )
        exists = np.isfinite(poses).all(axis=1)
        system = assembly.system
        names = [*system.unknowns, *system.inputs]
        # A row with no assembly is given a pose all the same, and is not moved from it.
        poses[~exists] = [assembly.anchor[name] for name in (*names, *system.inputs)]
        table = np.hstack([distinct, poses])
        if len(distinct) == 1:
            columns, exists = table[0].tolist(), exists[0]
        else:
            columns, exists = list(table.T.take(index, axis=1)), exists[index]
        origins = assembly.anchor | dict(zip([*self.shaping, *names], columns, strict=False))
        starts = dict(zip(system.inputs, columns[len(self.shaping) + len(names) :], strict=True))
        return state | {name: starts[name] for name in self._kept}, origins, exists

    def poses(self, varied: NamedValues, count: int) -> SolvedPoses:
        """The poses of `count` rows. A value that can't be assembled is out of reach."""
        state, origins, exists = self.moves(varied)
        found = self._problem.solver.positions(state, count, origins=origins)
        return found._replace(reached=found.reached & exists)

    def moves(self, varied: NamedValues) -> tuple[State, State, Array]:
        """As `origin`, but a row that has no pose to start from asks for no move."""
        solver = self._problem.solver
        state, origins, exists = self.origin(varied)
        if not exists.all():
            for name in solver.assembly.drivers:
                if name in solver.inputs:
                    stays = np.asarray(np.where(exists, state[name], origins[name]))
                    state[name] = stays if stays.ndim else float(stays)
        return state, origins, exists

    def along(self, fixed: NamedValues, name: str, x: Array) -> SolvedPoses:
        """The poses at these values of one name, the others that vary being `fixed`."""
        return self.poses(fixed | {name: x}, len(x))

    def is_one_path(self, varied: NamedValues, name: str) -> bool:
        """Whether rows that differ by `name` alone lie on one motion, or share one pose."""
        drivers = self._problem.solver.assembly.drivers
        if name in self.shaping or set(self.following).intersection(drivers):
            return False
        state, origin, _ = self.origin(varied)
        return name not in drivers or all(state[n] == origin[n] for n in drivers if n != name)

    def _new_family(self, others: tuple[float, ...]) -> StartFamily:
        problem = self._problem
        values = problem.values | dict(zip(self.shaping, others, strict=False))
        assembly = problem.solver.assembly
        return StartFamily(assembly, problem.assembly_with, self.shaping[-1], values, self._kept)
