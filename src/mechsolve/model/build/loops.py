"""Join the points, and find the loops that have to close."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from itertools import count

from mechsolve.algebra.frames import Frame, UnrelatedError
from mechsolve.algebra.vectors import Vec
from mechsolve.messages.catalogue import Message, Verbatim
from mechsolve.messages.errors import InputError, Mistakes, located
from mechsolve.model.build.drawings.exact_text import vector_text
from mechsolve.model.build.layout import Layout
from mechsolve.model.build.point_definitions import PointDefinition
from mechsolve.model.build.solid_points import Cluster, SolidPoints
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.geometry.directions import components
from mechsolve.model.geometry.point_graph import Edge, Loop, PointGraph
from mechsolve.model.geometry.topology import UnionFind
from mechsolve.model.joints.joint import Joint


def weighted_edge(start: str, end: str, vector: Vec, place: str, unnamed: set[str]) -> Edge:
    """An edge that costs more if it holds unnamed variables, which make a poor result."""
    used = set(vector.symbols)
    for direction, _ in vector:
        used |= direction.frame.angle.symbols
    return Edge(start, end, vector, place, 0.01 + len(vector.parts) + 3 * len(used & unnamed))


def defined_edges(
    layout: Layout,
    solid_points: SolidPoints,
    frames: Mapping[str, Frame],
    joints: list[Edge],
    unnamed: set[str],
) -> dict[PointDefinition, Edge]:
    """The edge of each point definition, in the oriented bases."""
    graph = PointGraph(layout.origin)
    for edge in joints:
        graph.add(edge)
    edges: dict[PointDefinition, Edge] = {}
    waiting = layout.definitions
    while waiting:
        for each in waiting:
            with suppress(UnrelatedError), located(each.text):
                if each.vector is None:
                    vector = ExactInterpreter(frames, graph.chord).datum(each.tree)
                else:
                    vector = solid_points.placed(each.vector, frames)
                edges[each] = weighted_edge(each.start, each.end, vector, each.text.place, unnamed)
                graph.add(edges[each])
        left = [each for each in waiting if each not in edges]
        if len(left) == len(waiting):
            raise InputError(
                Message("`{text}` uses points that nothing places", text=left[0].text),
                left[0].text.place,
            )
        waiting = left
    return edges


def check_slides(joints: list[Joint], in_loops: list[Joint], fixed: Mapping[str, Cluster]) -> None:
    """Refuse a joint that would have to slide between two points of one solid."""
    mistakes = Mistakes()
    for joint in joints:
        first, second = joint.points
        slides = any(not freedom.turns for freedom in joint.freedoms)
        if slides and (joint.kind.freedoms == 1 or joint not in in_loops):
            holders = [s for s in joint.solids if first in fixed[s] and second in fixed[s]]
            if first == second:
                cause = Message(
                    "{joint} slides, so it takes a point of each solid: write `at: [{point}, "
                    "Q]`, where Q is a new name",
                    joint=joint.kind.called,
                    point=first,
                )
                mistakes.add(cause, joint.place)
            elif holders:
                mistakes.add(
                    Message(
                        "{joint} moves {second} from {first}, but their definitions fix both in "
                        "solid {solid}: leave the definition of {second} out, since the joint "
                        "places it",
                        joint=joint.description,
                        second=second,
                        first=first,
                        solid=holders[0],
                    ),
                    joint.place,
                )
    mistakes.stop_if_any()


def find_loops(
    layout: Layout, rigid: list[Edge], loose: list[Edge], frame: Frame, moving: frozenset[str]
) -> tuple[PointGraph, list[Loop], list[Loop]]:
    """The point graph, the loops that constrain the motion, and those that only restate it.

    Kruskal's algorithm gives a spanning tree, and each edge left out closes one loop.
    """
    graph, groups = PointGraph(layout.origin), UnionFind()
    found: list[list[Loop]] = []
    for edges in (rigid, loose):
        closing = []
        for edge in sorted(edges, key=lambda each: (each.cost, *sorted((each.start, each.end)))):
            if groups.join(edge.start, edge.end):
                graph.add(edge)
            else:
                closing.append(edge)
        loops = []
        while closing:
            # Short loops first: each then brings few new unknowns.
            options = [graph.loop(edge) for edge in closing[:8]]
            loop = min(options, key=lambda each: len(each.legs))
            closing.remove(loop.legs[-1].edge)
            graph.add(loop.legs[-1].edge)
            if _constrains(loop, layout, frame, moving):
                loops.append(loop)
        found.append(loops)
    mistakes = Mistakes()
    for point in layout.scope.points:
        if groups.find(point) != groups.find(layout.origin):
            places = [
                each.text.place for each in layout.definitions if point in (each.start, each.end)
            ]
            places += [each.record.place for each in layout.specifications if point in each.points]
            cause = Message(
                "nothing places the point {point}: define it from another, as in `{origin} + L*x0`",
                point=point,
                origin=layout.origin,
            )
            mistakes.add(cause, places[0] if places else layout.points_place)
    mistakes.stop_if_any()
    return graph, found[0], found[1]


def _constrains(loop: Loop, layout: Layout, frame: Frame, moving: frozenset[str]) -> bool:
    """Whether a loop's gap changes with the motion. One that does not has to be zero."""
    gap = loop.gap
    if not gap:
        return False
    if len({direction.frame.parent or direction.frame for direction, _ in gap}) > 3:
        return True
    for basis in (next(iter(gap))[0].frame, frame):
        parts = components(gap, basis)
        if not any(part.symbols & {*moving, "t"} for part in parts):
            if all(map(layout.parameters.is_null, parts)):
                return False
            cause = Message(
                "the definitions and joints around {loop} contradict each other: "
                "whatever the motion, they leave a gap",
                loop=loop.label,
            )
            if hint := _offset_hint(loop, layout, frame, moving):
                cause = Verbatim("{cause}{hint}", cause=cause, hint=hint)
            raise InputError(cause, loop.place)
    return True


def _offset_hint(
    loop: Loop, layout: Layout, ground: Frame, moving: frozenset[str]
) -> Message | None:
    """The mend for `OC = x x0 + R y0` beside a joint that slides on the ground from O to C."""
    scope = layout.scope
    for leg in loop.legs if len(loop.legs) == 2 else ():
        ends = (leg.edge.start, leg.edge.end)
        joints = [
            each
            for each in layout.specifications
            if each.record.place == leg.edge.place and each.points == ends and each.kind.slides
        ]
        parts = components(-loop.gap if leg.forward else loop.gap, ground)
        is_constant = not any(part.symbols & moving for part in parts)
        if joints and joints[0].solids[0] == scope.solids[0] and is_constant:
            return Message(
                "; the line or the plane of a joint goes through its first point: add the point "
                "`{new}: {start} + {offset}`, and write `at: [{new}, {end}]`",
                new=next(name for n in count(1) if (name := f"{ends[0]}{n}") not in scope.points),
                start=ends[0],
                offset=vector_text(parts, scope.solids[0], scope),
                end=ends[1],
            )
    return None
