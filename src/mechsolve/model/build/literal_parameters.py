"""The parameters of a file that lists none: the names that mean nothing else."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from mechsolve.description.entry_records import BasisRecord, PointRecord
from mechsolve.description.records import Description
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_value
from mechsolve.language.spelling import GREEK, canonical_name, split_rate
from mechsolve.language.units import UNITS
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Mistakes, Text, placed
from mechsolve.messages.notes import note
from mechsolve.model.build.names import declare
from mechsolve.model.build.point_definitions import read_definition
from mechsolve.model.formulas.homogeneity import UNKNOWN
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.joints.joint_types import JOINT_TYPES

_SIZES = ("pitch", "offset", "radius", "length", "slots", "pressure_angle", "law")
_USUALLY_MOVING = ("theta", "phi", "psi")


def with_literal_parameters(file: Description) -> Description:
    """The file with a parameter of no value for each undeclared name, if it has no `parameters`."""
    if file.lists_parameters:
        return file
    scope = declare(file, [JOINT_TYPES[0]] * len(file.joints), Mistakes())
    found: dict[Text, Text | None] = {}
    definitions = {text for texts in file.definitions.values() for text in texts}
    abscissas = {id(load.per_length): load.abscissa or "s" for load in file.loads}
    for text in _formulas(file):
        for side in text.split("="):
            found |= {
                Text(name, text.place): None
                for name in _undeclared(side, scope, text in definitions)
                if name != abscissas.get(id(text))
            }
    # The moments of inertia A, B and C often share their letters with points.
    moments = [text for mass in file.masses for text in mass.inertia]
    found |= {Text(name, m.place): None for m in moments if (name := m.lstrip("-")) in scope.points}
    found |= dict.fromkeys(_scalar_letters(file, found))
    if found:
        listing = Message(
            "the file has no `parameters`, so these are literal ones: {names}",
            names=", ".join(found),
        )
        note(placed(file.source, listing))
    for name, basis in file.bases.items():
        if (angle := canonical_name(basis.angle)) in _USUALLY_MOVING and angle in found:
            note(placed(basis.angle.place, fixed_basis(name, basis)))
    return file.model_copy(update={"parameters": found | file.parameters, "lists_parameters": True})


def fixed_basis(name: str, basis: BasisRecord) -> Message:
    """What to do about the angle of an added basis, which a statement may well mean to vary."""
    return Message(
        "the basis {basis} is fixed in its solid, so `{angle}` has to be a constant, listed under "
        "`parameters`. For a basis that turns, add a solid with no mass, on a pivot of that angle",
        basis=name,
        angle=basis.angle,
    )


def _undeclared(text: str, scope: Scope, is_definition: bool) -> Iterator[str]:
    try:
        tree = parse_value(text, scope)
    except InputError:
        # The mistake is reported, with its place, when the formula is read.
        return
    terms = list(tree.terms if isinstance(tree, t.Sum) else (tree,))
    if is_definition:
        # A misspelt point is no parameter either.
        terms = [term for term in terms if not isinstance(term, t.Name)]
    for name in t.names_in(t.summed(terms)):
        if not _has_a_meaning(name, scope):
            yield name


def _has_a_meaning(name: str, scope: Scope) -> bool:
    """Whether a name is known, or is more likely a mistake than a parameter."""
    is_a_unit = name in UNITS and len(name) > 2 and name not in GREEK
    return scope.reads(name) or bool(split_rate(name)[1]) or is_a_unit


def _scalar_letters(file: Description, others: Iterable[str]) -> Iterator[Text]:
    """Each lone i, j or k that can't be the ground's unit vector, such as the k of `-k*x*x0`."""
    definitions = {id(text) for texts in file.definitions.values() for text in texts}
    vectors = {id(text) for text in _vectors(file)}
    known = [*others, *(load.abscissa or "s" for load in file.loads if load.per_length)]

    def is_readable(text: Text, letters: list[str]) -> bool:
        scope = declare(file, [JOINT_TYPES[0]] * len(file.joints), Mistakes())
        scope.constants |= dict.fromkeys([*known, *letters], UNKNOWN)
        scope.origin = next(iter(scope.points), "")  # any will do, since nothing is computed
        read = scope.equation if "=" in text else scope.scalar
        with suppress(InputError):
            if id(text) in definitions:
                read_definition(scope, "", text)
            else:
                (scope.vector if id(text) in vectors else read)(text)
            return True
        return False

    for text in _formulas(file):
        letters = re.findall(r"\b[ijk]\b", text)
        if letters and not is_readable(text, []) and is_readable(text, letters):
            yield from (Text(letter, text.place) for letter in letters)


def _vectors(file: Description) -> Iterator[Text | None]:
    """Those of the file's formulas that are vectors."""
    yield from (file.gravity, *(basis.axis for basis in file.bases.values()))
    for joint in file.joints:
        yield from (joint.axis, joint.normal, *joint.axes)
    for mass in file.masses:
        yield from (mass.axis, mass.towards)
    for load in file.loads:
        yield from (load.force, load.torque, load.per_length)


def _formulas(file: Description) -> Iterator[Text]:
    """The formulas that describe the mechanism. What `expect` says declares nothing."""
    for value in file.points.values():
        texts = value.at if isinstance(value, PointRecord) else value
        yield from (text for text in texts if text != "origin")
    for basis in file.bases.values():
        yield from (basis.axis, basis.angle)
    for joint in file.joints:
        yield from filter(None, (joint.axis, joint.normal, *(getattr(joint, k) for k in _SIZES)))
        yield from (*joint.axes, *joint.radii, *joint.teeth, *joint.thrust, *joint.viscous)
        yield from filter(None, (joint.friction, joint.efficiency))
    for mass in file.masses:
        yield from filter(None, (mass.mass, *mass.inertia, mass.density, mass.axis, mass.towards))
        yield from filter(None, (mass.radius, *mass.radii, mass.length, *mass.sizes, mass.angle))
    yield from filter(None, (file.gravity, *file.parameters.values()))
    for load in file.loads:
        yield from filter(None, (load.force, load.torque, load.per_length))
    yield from (*file.motion.values(), *file.constraints, *file.start.values())
