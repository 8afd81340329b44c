"""Mobility and hyperstatism, by the rank of the joints' wrenches at a regular pose."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.vectors import Vec
from mechsolve.model.joints.joint import Connection
from mechsolve.model.mechanics.actions import Role
from mechsolve.model.mechanics.constraints import constraints_of
from mechsolve.model.mechanism import Model
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equilibrium import WrenchMatrix
from mechsolve.numeric.kinematics.assembly import free_motions, independent, regular_pose
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.linear_algebra import rank_of
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import (
    NEGLIGIBLE,
    RANK,
)


class RankCount(NamedTuple):
    """The size and the rank r of the wrench matrix: m = equations − r, and h = unknowns − r."""

    equations: int
    unknowns: int
    rank: int

    @property
    def mobility(self) -> int:
        return self.equations - self.rank

    @property
    def hyperstatism(self) -> int:
        return self.unknowns - self.rank


class MobilityAnalysis:
    """The ranks of the mechanism alone: what its motors impose does not count."""

    def __init__(
        self, model: Model, values: Mapping[str, float], pose: Mapping[str, float]
    ) -> None:
        self.model = model
        self._constraints = constraints_of(model, driven=False)
        self.system = system = ClosureSystem(model, self._constraints, [], values)
        self.pose = regular_pose(system, system.state({n: pose[n] for n in system.unknowns}))
        unknowns = [
            each for each in system.quantities.actions.unknowns if each.role is Role.REACTION
        ]
        self.wrenches = WrenchMatrix(system, unknowns)
        self.matrix = self.wrenches.matrix(self.pose, None)
        # With six equations a solid, or three in a plane problem.
        self.rank_count = RankCount(self.wrenches.equations, len(unknowns), rank_of(self.matrix))
        if model.plane is not None:
            self.rank_count = self.plane or self.rank_count

    def vector(self, vector: Vec, pose: State | None = None) -> Array:
        return np.asarray(self.vectors([vector], pose)[0])

    def vectors(self, vectors: list[Vec], pose: State | None = None) -> Array:
        nodes = [node for vector in vectors for node in self.system.quantities.of_vector(vector)]
        return Program(nodes).table(pose or self.pose, None).reshape(-1, 3)

    def columns(self, joint: Connection) -> list[int]:
        """Those of the wrench matrix that belong to a joint."""
        return [index for index, each in enumerate(self.wrenches.unknowns) if each.joint is joint]

    @cached_property
    def useful_mobility(self) -> int:
        """An internal freedom moves no point, no input, and nothing that a transmission ties."""
        model, quantities = self.model, self.system.quantities
        if not (in_loops := model.tree.in_loops()):
            return self.rank_count.mobility
        names = {
            name
            for constraint in self._constraints.scalar_constraints
            for name in constraint.expr.symbols
        }
        for joint in model.tree.joints:
            amounts = {name for freedom in joint.freedoms for name in freedom.amount.symbols}
            if joint not in in_loops:
                names |= amounts
            elif model.inputs is None and joint.kind.turns < 3:
                names |= amounts.intersection(model.named)
        names.update(model.inputs or (), model.motion)
        nodes = [quantities.name(name) for name in sorted(names & model.moving)]
        nodes += [node for edge in model.points.edges for node in quantities.of_vector(edge.vector)]
        nodes = [node for node in nodes if set(self.system.graph.names([node])) <= self.pose.keys()]
        motions = free_motions(self.system, self.pose, self.system.unknowns, nodes)
        return min(len(independent(motions)), self.rank_count.mobility)

    @cached_property
    def normal(self) -> Array | None:
        """The normal to the plane that the mechanism moves in, if there is one."""
        if self.model.plane is not None:
            return self.vector(self.model.plane)
        joints = self.model.tree.joints
        along = dict(zip(joints, self.vectors([joint.triad[0] for joint in joints]), strict=True))
        axes = [along[j] for j in joints if j.kind.turns == 1]
        slides = [along[j] for j in joints if j.kind.slides and j.kind.freedoms == 1]
        axes = axes or [np.cross(slides[0], each) for each in slides]
        normal = max(axes, key=lambda axis: round(float(axis @ axis), 6), default=np.zeros(3))
        if normal @ normal < NEGLIGIBLE:
            return None
        normal = normal / np.linalg.norm(normal)
        contacts = [along[j] for j in joints if j.kind.freedoms > 3 and j.kind.slides == "yz"]
        if any(np.linalg.norm(np.cross(axis, normal)) > RANK for axis in axes):
            return None
        return None if any(abs(each @ normal) > RANK for each in (*slides, *contacts)) else normal

    @cached_property
    def plane(self) -> RankCount | None:
        """The same count with three equations a solid."""
        if self.normal is None:
            return None
        kept = np.zeros((3, 6))
        kept[:2, :3], kept[2, 3:] = np.linalg.svd(self.normal[None])[2][1:], self.normal
        matrix = np.kron(np.eye(len(self.wrenches.solids)), kept) @ self.matrix
        unknowns = sum(rank_of(matrix[:, self.columns(joint)]) for joint in self.model.joints)
        return RankCount(len(matrix), unknowns, rank_of(matrix))
