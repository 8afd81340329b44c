"""Which points are fixed in which solids."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from mechsolve.algebra.frames import Frame, UnrelatedError
from mechsolve.algebra.vectors import Vec, in_frame, unit, vector_sum
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import Mistakes, Text, suggestion
from mechsolve.model.build.layout import Layout
from mechsolve.model.build.point_definitions import PointDefinition
from mechsolve.model.geometry.directions import components
from mechsolve.model.geometry.point_graph import Edge, PointGraph
from mechsolve.model.joints.joint_types import TRANSMISSION_OF

Cluster = dict[str, Vec]  # points tied together, from the first of them


class SolidPoints:
    """Finds the points of each solid: those of its joints, and all that are tied to them.

    A definition ties two points in a solid if its vector is constant there. Those that do are
    gathered in `rigid`.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.rigid: set[PointDefinition] = set()
        self._around: dict[str, list[PointDefinition]] = defaultdict(list)
        for definition in layout.definitions:
            self._around[definition.start].append(definition)
            self._around[definition.end].append(definition)
        ground = layout.scope.solids[0]
        self._seeds: dict[str, list[Text]] = {solid: [] for solid in layout.scope.solids}
        for specification in layout.specifications:
            transmission = TRANSMISSION_OF.get(specification.kind)
            if specification.points and (transmission is None or transmission.holds_points):
                self._seeds[specification.solids[0]].append(specification.record.at[0])
                self._seeds[specification.solids[1]].append(specification.record.at[-1])
        if not layout.origin:
            tied = {p for seed in self._seeds[ground] for p in self._cluster(ground, str(seed))}
            layout.origin = min(layout.scope.points, key=lambda point: point not in tied)
        self._seeds[ground].insert(0, Text(layout.origin))
        self._clusters: dict[str, list[Cluster]] = {solid: [] for solid in self._seeds}
        for solid, seeds in self._seeds.items():
            for seed in seeds:
                if not any(seed in cluster for cluster in self._clusters[solid]):
                    self._clusters[solid].append(self._cluster(solid, str(seed)))

    def _cluster(self, solid: str, seed: str) -> Cluster:
        """The points that constant vectors of a solid lead to from one of its points."""
        cluster, waiting = {seed: Vec()}, [seed]
        while waiting:
            here = waiting.pop()
            for each in self._around[here]:
                if each.vector is None:
                    continue
                vector = self._layout.directions.within(each.vector, solid)
                if vector is None:
                    continue
                self.rigid.add(each)
                there, step = (each.end, vector) if each.start == here else (each.start, -vector)
                if there not in cluster:
                    cluster[there] = cluster[here] + step
                    waiting.append(there)
        return cluster

    def body_axes(self) -> dict[str, int]:
        """For each solid whose joints all lie on one of its axes, that axis."""
        found = {}
        for solid, clusters in self._clusters.items():
            seeds = self._seeds[solid]
            offsets = [v for cluster in clusters for point, v in cluster.items() if point in seeds]
            offsets += [
                self._layout.own_axis(specification)
                for specification in self._layout.specifications
                if solid in specification.solids
                and specification.kind.slides == "x"
                and specification.kind.turns < 2
            ]
            if len(axes := {direction.axis for offset in offsets for direction, _ in offset}) == 1:
                found[solid] = axes.pop()
        return found

    def fixed_points(
        self,
        frames: Mapping[str, Frame],
        edges: Mapping[PointDefinition, Edge],
        moving: frozenset[str],
    ) -> dict[str, Cluster]:
        """Each solid's points in the placed bases. They all have to be tied together."""
        defined = PointGraph(self._layout.origin)
        for edge in edges.values():
            defined.add(edge)
        source = {edge: definition for definition, edge in edges.items()}
        mistakes = Mistakes()
        fixed: dict[str, Cluster] = {}
        for solid, clusters in self._clusters.items():
            points = fixed[solid] = {}
            for cluster in clusters:
                seed, shift = next(iter(cluster)), Vec()
                if points:
                    # Definitions may add up to a constant vector though none of them is one.
                    try:
                        legs = defined.path(points, seed)
                    except UnrelatedError:
                        mistakes.add(*self._untied(solid, next(iter(points)), seed))
                        continue
                    parts = components(vector_sum(leg.vector for leg in legs), frames[solid])
                    if any(part.symbols & moving for part in parts):
                        mistakes.add(*self._untied(solid, legs[0].start, seed))
                        continue
                    self.rigid.update(source[leg.edge] for leg in legs)
                    shift = points[legs[0].start] + in_frame(frames[solid], parts)
                points.update({p: shift + self.placed(v, frames) for p, v in cluster.items()})
        mistakes.stop_if_any()
        held = {point for points in fixed.values() for point in points}
        for definition, edge in edges.items():
            for solid, points in fixed.items():
                if edge.end not in held and edge.start in points:
                    parts = components(edge.vector, frames[solid])
                    if not any(part.symbols & {*moving, "t"} for part in parts):
                        points[edge.end] = points[edge.start] + in_frame(frames[solid], parts)
                        held.add(edge.end)
                        self.rigid.add(definition)
        return fixed

    def placed(self, vector: Vec, frames: Mapping[str, Frame]) -> Vec:
        """A vector of the solids' unrelated bases, in the bases that the joints have oriented."""

        def final(frame: Frame) -> Frame:
            if frame.parent:
                return final(frame.parent).turned(frame.axis, frame.angle)
            return frames[self._layout.directions.solid_of(frame)]

        return vector_sum(unit(final(u.frame), u.axis) * c for u, c in vector)

    def _untied(self, solid: str, first: str, second: str) -> tuple[Message, str]:
        """Why two points of a solid are not tied, as far as can be guessed, and the place."""
        place = next(seed.place for seed in self._seeds[solid] if seed == second)
        concerned = [
            each
            for each in self._layout.specifications
            if solid in each.solids and {first, second} & {*each.points}
        ]
        for specification in concerned:
            if advice := self._layout.contact_advice(specification):
                return advice, specification.record.place
        for specification in self._layout.specifications:
            is_flat = specification.solids[0] == solid and second in specification.points
            kind = specification.kind
            slides_on = (
                is_flat and self._around[second] and (kind.turns > 1 or kind.is_guided_across)
            )
            if slides_on and (advice := self._layout.plane_advice(specification, solid)):
                return self._layout.drum_advice(specification) or advice, specification.record.place
        for specification in self._layout.specifications:
            (a, b), points = specification.solids, specification.points
            swapped = len(set(points)) == 2 and any(
                points[0] in cluster for cluster in self._clusters[b]
            )
            if swapped and solid in (a, b) and {first, second} & set(points):
                cause = Message(
                    "the solids look the wrong way round: {p} is a point of {b}, and `at` "
                    "takes one of {a} first; write `solids: [{b}, {a}]`, or `at: [{q}, {p}]`",
                    p=points[0],
                    b=b,
                    a=a,
                    q=points[1],
                )
                return cause, specification.record.place
        for specification in concerned:
            if advice := self._layout.drum_advice(specification):
                return advice, specification.record.place
        uses = sum(seeds.count(Text(second)) for seeds in self._seeds.values())
        if not self._around[second] and uses <= 2:
            known = [point for point in self._around if self._around[point]]
            cause = Message(
                "the point `{point}` has no definition{hint}",
                point=second,
                hint=suggestion(second, known),
            )
            return cause, place
        vector = self._layout.scope.unit_vector(solid, 0)
        assert isinstance(vector, t.UnitVector)
        example = f"{second}: {first} + L*{vector.letter}{'' if solid[0].isdigit() else '_'}{solid}"
        cause = Message(
            "{first} and {second} are both points of solid {solid}, but nothing ties "
            "them there: define one from the other by a vector that is constant in "
            "{solid}, like `{example}`; or, if the points are given in one pose as on a drawing, "
            "add `drawn: true`",
            first=first,
            second=second,
            solid=solid,
            example=example,
        )
        return cause, place

    def owners(self, fixed: Mapping[str, Cluster]) -> dict[str, str]:
        """The solid that a point is naturally of: the one in whose basis it is defined."""
        layout = self._layout
        wanted = [(layout.origin, layout.scope.solids[0])]
        for each in layout.definitions:
            bases = [node.basis for node in t.walk(each.tree) if isinstance(node, t.UnitVector)]
            wanted += [(each.end, layout.solid_of(basis)) for basis in reversed(bases)]
        wanted += [
            (each.points[1], each.solids[1]) for each in layout.specifications if each.points
        ]
        wanted += [(point, solid) for solid, points in fixed.items() for point in points]
        return {point: solid for point, solid in reversed(wanted) if point in fixed[solid]}
