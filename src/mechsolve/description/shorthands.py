"""What a statement says more briefly than the keys do, rewritten before the file is read.

Each form is one that the records would refuse, so none changes the meaning of another.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from mechsolve.description.components import as_formula, ground_of
from mechsolve.description.coordinates import coordinates_in
from mechsolve.description.joint_shorthands import with_usual_joints
from mechsolve.description.node_edits import items_of, renamed, texts_of, value_of, with_value
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import fold, tidy
from mechsolve.language.tree import UnitVector

_TONNES = re.compile(r"[0-9][0-9 .,]* ?t")
_POINT = r"([A-Z][^\WA-Z]*)"
_MIDPOINT = re.compile(
    rf"(?:milieu|midpoint|middle)(?: de| of)? ?[\[(]?{_POINT}(?: ?[,;] ?| et | and )?{_POINT}[\])]?"
)
_PLANE = re.compile(r"\(?(?:[A-Z]\w*?[,;]?)?([xyz])([0-9]*)[,;]?([xyz])\2\)?")


def spelled_out(root: YamlMapping) -> YamlMapping:
    """The file with each shorthand replaced by what it stands for."""
    ground = ground_of(root)
    rewriters: dict[str, Callable[[YamlNode], YamlNode]] = {
        "parameters": lambda node: _each_value(_parameters(node), _in_tonnes),
        "points": lambda node: _each_value(node, _midpoint),
        "masses": lambda node: _by_solid(node, "mass"),
        "loads": _by_solid,
        "joints": with_usual_joints,
        "plane": lambda node: _plane(node, ground),
        "gravity": lambda node: _gravity(node, ground),
    }
    entries = [
        (key, rewriters.get(fold(key.text), lambda n: n)(node)) for key, node in root.entries
    ]
    root = renamed(replace(root, entries=entries), ("unit", "units"), "length_unit")
    return root if value_of(root, "points") else _with_only_point(root)


def _each_value(node: YamlNode, rewritten: Callable[[str], str]) -> YamlNode:
    """A mapping, or a list of them, with the text of each of its scalar values rewritten."""
    if isinstance(node, YamlSequence):
        return replace(node, items=[_each_value(each, rewritten) for each in node.items])
    if not isinstance(node, YamlMapping):
        return node
    entries = [
        (key, replace(each, text=rewritten(each.text)) if isinstance(each, YamlScalar) else each)
        for key, each in node.entries
    ]
    return replace(node, entries=entries)


def _in_tonnes(value: str) -> str:
    """A parameter is constant, so its `t` is no time."""
    return f"{value}onne" if _TONNES.fullmatch(value) else value


def _midpoint(definition: str) -> str:
    found = _MIDPOINT.fullmatch(definition)
    return f"({found[1]} + {found[2]})/2" if found else definition


def _gravity(node: YamlNode, ground: str) -> YamlNode:
    """Its components can only be in the ground's basis, whether or not the file is a drawing."""
    parts = coordinates_in(node) if isinstance(node, YamlSequence) else None
    return as_formula(parts, ground) if parts else node


def _with_only_point(root: YamlMapping) -> YamlMapping:
    """Where all the joints are at one point, that is the origin."""
    joints = [each for each in items_of(value_of(root, "joints")) if isinstance(each, YamlMapping)]
    points = {point for joint in joints for point in texts_of(joint, "at")}
    if len(points) != 1:
        return root
    origin = YamlScalar(points.pop(), root.place), YamlScalar("origin", root.place)
    return with_value(root, "points", YamlMapping([origin], root.place))


def _parameters(node: YamlNode) -> YamlNode:
    """A list of names, `[m, L]`, of pairs or of equations, `L = 80 mm`, as a mapping."""
    if not isinstance(node, YamlSequence):
        return node
    entries: list[tuple[YamlScalar, YamlNode]] = []
    for item in node.items:
        if isinstance(item, YamlMapping):
            entries += item.entries
        elif not isinstance(item, YamlScalar):
            return node
        elif item.after_digits and isinstance(last := entries[-1][1], YamlScalar):
            entries[-1] = entries[-1][0], last.with_decimals(item)
        else:
            name, _, value = (side.strip() for side in item.text.partition("="))
            entries.append((YamlScalar(name, item.place), YamlScalar(value, item.place, not value)))
    return YamlMapping(entries, node.place)


def _by_solid(node: YamlNode, lone_key: str = "") -> YamlNode:
    """`{1: {mass: m}}` as `[{solid: 1, mass: m}]`. A value alone is that of `lone_key`."""
    if not isinstance(node, YamlMapping) or value_of(node, "solid"):
        return node
    records: list[YamlNode] = []
    for solid, value in node.entries:
        for item in items_of(value):
            if lone_key and isinstance(item, YamlScalar):
                item = with_value(YamlMapping([], item.place), lone_key, item)
            if not isinstance(item, YamlMapping):
                return node
            holder = YamlScalar("solid", solid.place), solid
            records.append(replace(item, entries=[holder, *item.entries]))
    return YamlSequence(records, node.place)


def _plane(node: YamlNode, ground: str) -> YamlNode:
    """A plane named by two axes, `xy` or `(O, x0, y0)`, as its normal."""
    parts = [each.text if isinstance(each, YamlScalar) else "?" for each in items_of(node)]
    typed = tidy(",".join(parts)).replace(" ", "")
    if typed in ("X", "Y", "Z"):
        return YamlScalar(typed.lower(), node.place)
    found = _PLANE.fullmatch(typed.lower() if re.fullmatch("[XYZ]{2}", typed) else typed)
    if not found or found[1] == found[3]:
        return node
    (letter,) = set("xyz") - {found[1], found[3]}
    return YamlScalar(plain(UnitVector(letter, found[2] or ground)), node.place)
