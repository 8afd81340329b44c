"""The mistakes of a file that don't depend on each other, so that one run shows them all."""

from __future__ import annotations

from mechsolve.description.records import Description
from mechsolve.language.spelling import is_name
from mechsolve.messages.errors import Mistakes
from mechsolve.model.build.literal_parameters import with_literal_parameters
from mechsolve.model.build.names import declare
from mechsolve.model.build.plane_joints import with_plane_axes
from mechsolve.model.build.point_definitions import read_definition
from mechsolve.model.build.shafts import with_shafts
from mechsolve.model.build.slide_points import (
    awaits_its_points,
    with_drawn_slides,
    with_slide_points,
)
from mechsolve.model.formulas.parameters import read_parameters
from mechsolve.model.joints.joint_types import JOINT_TYPES, type_of


def add_mistakes(file: Description, mistakes: Mistakes) -> None:
    """Add what is wrong in each line read on its own, before anything is placed."""
    file = with_shafts(with_literal_parameters(with_plane_axes(file)))
    file = with_drawn_slides(with_slide_points(file))
    kinds = [JOINT_TYPES[0]] * len(file.joints)
    for index, record in enumerate(file.joints):
        # The points of a slide depend on other lines, so any will do here.
        placed = record.model_copy(update={"at": ["O"]}) if awaits_its_points(record) else record
        with mistakes.gather():
            kinds[index] = type_of(placed, drawn=True, in_plane=bool(file.plane))
    scope = declare(file, kinds, mistakes)
    scope.origin = next(iter(scope.points), "")  # any will do, since nothing is computed
    with mistakes.gather():
        read_parameters(file.parameters, scope)
    for point, texts in ({} if file.length_unit else file.definitions).items():
        for text in (each for each in texts if each != "origin"):
            with mistakes.gather():
                read_definition(scope, str(point), text)
    vectors = [text for joint in file.joints for text in (joint.axis, joint.normal, *joint.axes)]
    vectors += [text for load in file.loads for text in (load.force, load.torque)]
    for text in filter(None, (*vectors, file.gravity)):
        with mistakes.gather():
            scope.vector(text)
    for text in (*file.start, *file.start.values(), *file.motion.values()):
        with mistakes.gather():
            scope.scalar(text)
    for name in (*(file.inputs or ()), *file.motion):
        with mistakes.gather():
            if not is_name(name):
                scope.formula(name)
            elif name != "t":
                scope.variable(name)
