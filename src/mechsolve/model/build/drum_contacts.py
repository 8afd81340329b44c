"""A flat shoe on a drum: its point of contact moves on the drum, so the joint takes the centre."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from mechsolve.algebra.expr import Expr, total
from mechsolve.algebra.frames import UnrelatedError
from mechsolve.algebra.functions import sqrt
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message, Verbatim
from mechsolve.model.build.joint_specification import JointSpecification
from mechsolve.model.formulas.exact_trees import tree_of
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.geometry.directions import Directions, components, parallel
from mechsolve.model.geometry.point_graph import Edge, PointGraph
from mechsolve.model.joints.joint import JointType
from mechsolve.model.joints.joint_types import type_named


class Spoke(NamedTuple):
    """From a point of contact to a drum's centre: its length, and its sign along the normal."""

    radius: str
    sign: int


def is_on_a_plane(kind: JointType) -> bool:
    """Whether a joint is a sphere or a cylinder on a plane."""
    return len(kind.slides) == 2 and kind.takes("radius")


def spoke_of(chord: Sequence[Expr], normal: Sequence[Expr], parameters: Parameters) -> Spoke | None:
    """The chord as a radius, if it is constant and along the normal."""
    is_constant = all(part.symbols <= {"pi", *parameters.written} for part in (*chord, *normal))
    if not (is_constant and any(chord) and any(normal) and parallel(chord, normal)):
        return None
    along = tidy(total(a * b for a, b in zip(chord, normal, strict=True)))
    sign = parameters.sign(along)
    radius = tidy(along * sign / sqrt(tidy(total(part * part for part in normal))))
    value, text = parameters.value(radius), plain(tree_of(radius))
    if value is None and "-" in text:  # the sign of a literal difference is anyone's guess
        return None
    is_number = value is not None and radius.symbols <= {"pi"}
    return Spoke(f"{1000 * (value or 0):.12g} mm" if is_number else text, sign)


def drum_keys(flat: str, drum: str, point: str, centre: str, normal: t.Tree, spoke: Spoke) -> str:
    """The keys of a contact between a plane through `point` and a drum."""
    if spoke.sign < 0:
        normal = t.children(normal)[0] if isinstance(normal, t.Negative) else t.Negative(normal)
    return (
        f"solids: [{flat}, {drum}], at: [{point}, {centre}], normal: {plain(normal)}, "
        f"radius: {spoke.radius}"
    )


def pivot_centre(solid: str, joints: Sequence[JointSpecification], ground: str) -> str | None:
    """The point of a moving solid's pivot, if nothing else holds it but contacts."""
    holders = [
        each
        for each in joints
        if solid in each.solids and not (each.kind.is_transmission or is_on_a_plane(each.kind))
    ]
    if solid == ground or len(holders) != 1 or holders[0].kind is not type_named("pivot"):
        return None
    return holders[0].points[holders[0].solids.index(solid)]


class DrumAdvisor:
    """Says how to write a contact that was refused, where one of its solids may be a drum."""

    def __init__(
        self,
        scope: Scope,
        parameters: Parameters,
        directions: Directions,
        graph: PointGraph,
        joints: Sequence[JointSpecification],
    ) -> None:
        self._scope, self._parameters, self._joints = scope, parameters, joints
        self._directions, self._graph = directions, graph

    def advice(self, contact: JointSpecification, normal: Vec) -> Message | None:
        """None unless just one solid turns on a pivot without holding the point of contact."""
        if not is_on_a_plane(contact.kind):
            return None
        flats = [s for s in contact.solids if self._directions.within(normal, s) is not None]
        found = [self._on(contact, flat, normal, bool(flats)) for flat in flats or contact.solids]
        advices = [each for each in found if each is not None]
        return advices[0] if len(advices) == 1 else None

    def _on(
        self, contact: JointSpecification, flat: str, normal: Vec, is_own_normal: bool
    ) -> Message | None:
        side = 1 - contact.solids.index(flat)
        drum, point = contact.solids[side], contact.points[side]
        centre = pivot_centre(drum, self._joints, self._scope.solids[0])
        if centre is None or self._is_tied([centre], point, drum):
            return None
        held = [
            each.points[each.solids.index(flat)]
            for each in self._joints
            if each is not contact and flat in each.solids and not each.kind.is_transmission
        ]
        is_of_flat, spoke = self._is_tied(held, point, flat), None
        with suppress(UnrelatedError):
            chord = self._lined_up(self._graph.chord(point, centre))
            spoke = spoke_of(chord, self._lined_up(normal), self._parameters)
        if not (spoke or (is_of_flat and is_own_normal)):
            return None
        written = self._normal_in(contact.record, flat, normal, is_own_normal)
        on_plane = point if is_of_flat else self._unused("P")
        keys = drum_keys(
            flat, drum, on_plane, centre, written, spoke or Spoke(self._unused("R"), 1)
        )
        advice = Message(
            "{point} is not fixed in solid {drum}, which turns. If that is a drum of centre "
            "{centre} against a plane of {flat}, write `{keys}`",
            point=point,
            drum=drum,
            centre=centre,
            flat=flat,
            keys=keys,
        )
        if not spoke:
            hint = Message(
                ", with the drum's own radius, and the sign that points the normal to {centre}",
                centre=centre,
            )
        elif not is_of_flat:
            hint = Message(
                ", and define {point}, a point of that plane, by a vector that is constant in "
                "{flat}",
                point=on_plane,
                flat=flat,
            )
        elif self._is_tied([centre], point, self._scope.solids[0]) and (
            flat != self._scope.solids[0]
        ):
            hint = Message(
                ", and define {point} in solid {flat} alone, not from {centre} too",
                point=point,
                flat=flat,
                centre=centre,
            )
        else:
            return advice
        return Verbatim("{cause}{hint}", cause=advice, hint=hint)

    def _is_tied(self, starts: list[str], end: str, solid: str) -> bool:
        """Whether vectors that are constant in a solid lead from one of `starts` to `end`."""

        def cost(edge: Edge) -> float | None:
            return None if self._directions.within(edge.vector, solid) is None else 1

        with suppress(UnrelatedError):
            self._graph.path(starts, end, cost)
            return True
        return False

    def _lined_up(self, vector: Vec) -> list[Expr]:
        """The components of a vector when every solid has the ground's basis."""
        frames, solid_of = self._directions.frames, self._directions.solid_of
        terms = [components(Vec([term]), frames[solid_of(term[0].frame)]) for term in vector]
        return [tidy(total(term[axis] for term in terms)) for axis in range(3)]

    def _normal_in(self, record: JointRecord, flat: str, normal: Vec, is_own: bool) -> t.Tree:
        """The normal as typed if the flat solid holds it, or else in the basis of that solid."""
        if is_own and record.normal:
            return self._scope.vector(record.normal)
        terms: list[t.Tree] = []
        for axis, part in enumerate(self._lined_up(normal)):
            vector = self._scope.unit_vector(flat, axis)
            if part.rational() in (1, -1):
                terms.append(vector if part.rational() == 1 else t.Negative(vector))
            elif part:
                terms.append(t.Product((tree_of(part), vector)))
        return t.summed(terms)

    def _unused(self, name: str) -> str:
        """A name that no point has."""
        while name in self._scope.points:
            name += "1"
        return name
