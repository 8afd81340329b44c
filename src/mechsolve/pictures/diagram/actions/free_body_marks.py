"""The free-body diagram: some solids alone, with each action that they bear from outside."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from mechsolve.algebra.expr import symbol
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.vectors import Vec
from mechsolve.language.tree import Name, Tree
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.pictures.diagram.actions.action_marks import JOINT_INK, MOTOR_INK, ActionMarks
from mechsolve.pictures.diagram.actions.gauge import PoseGauge
from mechsolve.pictures.diagram.actions.given_actions import GivenActions
from mechsolve.pictures.drawing.constructions import end_on, length, sideways, unit
from mechsolve.pictures.drawing.sheet import Array, words
from mechsolve.tolerances import HALF_DIGITS


class FreeBodyMarks:
    """An arrow for each unknown, the way that it acts on the solids when it is positive."""

    def __init__(self, gauge: PoseGauge, marks: ActionMarks, solids: Collection[str]) -> None:
        self._gauge, self._marks, self._solids = gauge, marks, solids
        self._flat = gauge.diagram.view.flat
        self.points: set[str] = set()  # where the joints act
        self.out_of_plane: list[Tree] = []  # the reactions that a plane view can't show
        self.unlocated: list[Connection] = []  # transmissions whose force the file does not give
        actions = gauge.quantities.actions
        crossing = [each for each in (*actions.unknowns, *actions.viscous) if each.crosses(solids)]
        GivenActions(gauge, marks).on_solids(solids)
        for each in crossing:
            if each.role is not Role.UNLOCATED:
                self._component(each)
            elif each.joint not in self.unlocated:
                self.unlocated.append(each.joint)
        model = gauge.diagram.model
        angle = words(
            Name("phi_f" if "phi" in (*model.variables, *model.parameters.written) else "phi")
        )
        for joint in dict.fromkeys(each.joint for each in crossing):
            if (friction := joint.resistance.friction) is not None:
                for apex, normal in self._contacts(joint):
                    marks.cone(apex, normal, gauge.scalar(friction), angle, self._flat)

    def _component(self, unknown: EffortComponent) -> None:
        gauge, name = self._gauge, Name(unknown.name)
        is_motor = unknown.role is Role.ACTUATOR
        is_shown = is_motor or unknown.role in (Role.FRICTION, Role.VISCOUS)  # in any view
        is_screw = isinstance(unknown.joint, Joint) and bool(unknown.joint.lead)
        ink = MOTOR_INK if is_motor else JOINT_INK
        for wrench in unknown.wrenches:
            if (borne := wrench.on in self._solids) == (wrench.by in self._solids):
                continue
            vectors = gauge.vectors([wrench.force, wrench.torque, wrench.offset])
            force, torque = vectors[:2] * (1 if borne else -1)
            # A link pushes on its first solid at its other end.
            point = wrench.point if borne else _other_end(unknown.joint, wrench.point)
            at = gauge.place(point) + vectors[2] * gauge.diagram.scale
            self.points |= set() if wrench.offset else {point}
            if length(force) > 0:
                if self._flat and abs(unit(force)[2]) > 1 - HALF_DIGITS and not is_shown:
                    self.out_of_plane += [name] * (name not in self.out_of_plane)
                else:
                    self._marks.force(at, unit(force), words(name), ink)
            # A screw's force comes with a torque.
            if length(torque) > 0 and (not length(force) or is_screw):
                if self._flat and not (end_on(unit(torque)) or is_shown or length(force)):
                    self.out_of_plane += [name] * (name not in self.out_of_plane)
                else:
                    size, sign = self._share(unknown, wrench.torque)
                    self._marks.torque(at, sign * unit(torque), words(size), ink)

    def _share(self, unknown: EffortComponent, torque: Vec) -> tuple[Tree, float]:
        """The size of the torque, and its sign. On a wheel or a screw it is not the unknown."""
        simplifier = self._gauge.diagram.problem.simplifier
        size = sqrt(simplifier.scalar(torque.dot(torque)))
        return simplifier.tree(size * symbol(unknown.name)), -1 if self._gauge.scalar(
            size
        ) < 0 else 1

    def _contacts(self, joint: Connection) -> Iterator[tuple[Array, Array]]:
        """Where a rough joint presses on the solids, and the normal that points into them."""
        gauge, sign = self._gauge, 1 if joint.solids[1] in self._solids else -1
        if isinstance(joint, Rolling) and (normal := joint.normal()) is not None:
            yield gauge.place(joint.centre), sign * unit(gauge.vectors([normal])[0])
        elif isinstance(joint, Joint):
            axis = gauge.diagram.poses.triads[joint][0, 0]
            if joint.kind.slides == "yz":
                yield gauge.place(joint.centre, joint.triad[0] * -joint.radius), sign * axis
            elif joint.kind.slides and self._flat and not (joint.lead or end_on(axis)):
                # A guide may press from either side.
                for side in np.outer([1, -1], sideways(axis)):
                    yield gauge.place(joint.centre), side


def _other_end(joint: Connection, point: str) -> str:
    """For a link, the start of the span that ends at the point; or else the point itself."""
    if not isinstance(joint, Link):
        return point
    return next(start for (start, _), (end, _) in pairwise(joint.path) if end == point)
