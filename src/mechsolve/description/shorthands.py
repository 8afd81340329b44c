"""What a statement says more briefly than the keys do, rewritten before the file is read.

Each form is one that the records would refuse, so none changes the meaning of another.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from mechsolve.description.components import ground_of
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
from mechsolve.language.parser import parse_equation
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name, fold, is_name, split_rate, tidy
from mechsolve.language.tree import UnitVector, names_in
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

# A type, with the key that its other names imply, and those names as `fold` spells them.
_OTHER_NAMES = {
    ("pivot",): "hinge, pin, articulation",
    ("glissière",): "slider, slide, sliding",
    ("hélicoïdale",): "screw, lead screw, ball screw, vis ecrou, glissiere helicoidale",
    ("hélicoïdale", "hand", "right"): "helicoidale a droite",
    ("hélicoïdale", "hand", "left"): "helicoidale a gauche",
    ("cardan",): "spherique a doigt, hooke",
    ("rotule",): "ball, ball and socket",
    ("ponctuelle",): "contact ponctuel, appui ponctuel, appui simple, point contact",
    ("encastrement",): "rigid, weld, fixe",
    ("engrenage",): "gears, spur gear",
    ("engrenage", "internal", "false"): "engrenage exterieur, external gear",
    ("engrenage", "internal", "true"): "engrenage interieur, internal gear, ring gear",
    ("courroie",): "poulie courroie, poulies courroie, chain",
    ("courroie", "crossed", "true"): "courroie croisee, crossed belt",
    ("roulement",): "roulement sans glissement, rsg, pignon cremaillere, rack and pinion",
    ("biellette",): "rod, tie rod, rope",
}
_TYPES = {name: meant for meant, names in _OTHER_NAMES.items() for name in names.split(", ")}
_LINE = re.compile(r"\( ?(\w+) ?[,;] ?([^,;]+)\)")
_PLANE = re.compile(r"\(?(?:[A-Z]\w*?[,;]?)?([xyz])([0-9]*)[,;]?([xyz])\2\)?")
_VARIABLE_KEYS = ("angle", "angles", "distance", "distances")


def spelled_out(root: YamlMapping) -> YamlMapping:
    """The file with each shorthand replaced by what it stands for."""
    rewriters: dict[str, Callable[[YamlNode], YamlNode]] = {
        "parameters": _parameters,
        "masses": lambda node: _by_solid(node, "mass"),
        "loads": _by_solid,
        "joints": _joints,
        "plane": lambda node: _plane(node, ground_of(root)),
    }
    entries = []
    for key, value in root.entries:
        word = fold(key.text)
        if word in ("unit", "units", "unite", "unites") and isinstance(value, YamlScalar):
            key = replace(key, text="length_unit")
        entries.append((key, rewriters[word](value) if word in rewriters else value))
    return replace(root, entries=entries)


def _get(node: YamlMapping, key: str) -> YamlNode | None:
    return next((value for typed, value in node.entries if fold(typed.text) == key), None)


def _with(node: YamlMapping, key: str, value: YamlNode) -> YamlMapping:
    """The mapping with that value for the key, which is added if it is missing."""
    if _get(node, key) is None:
        return replace(node, entries=[*node.entries, (YamlScalar(key, node.place), value)])
    entries = [(typed, value if fold(typed.text) == key else old) for typed, old in node.entries]
    return replace(node, entries=entries)


def _items(node: YamlNode | None) -> list[YamlNode]:
    return node.items if isinstance(node, YamlSequence) else [node] if node else []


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
    if not isinstance(node, YamlMapping) or _get(node, "solid"):
        return node
    records: list[YamlNode] = []
    for solid, value in node.entries:
        for item in _items(value):
            if lone_key and isinstance(item, YamlScalar):
                item = _with(YamlMapping([], item.place), lone_key, item)
            if not isinstance(item, YamlMapping):
                return node
            holder = YamlScalar("solid", solid.place), solid
            records.append(replace(item, entries=[holder, *item.entries]))
    return YamlSequence(records, node.place)


def _plane(node: YamlNode, ground: str) -> YamlNode:
    """A plane named by two axes, `xy` or `(O, x0, y0)`, as its normal."""
    parts = [each.text if isinstance(each, YamlScalar) else "?" for each in _items(node)]
    found = _PLANE.fullmatch(tidy(",".join(parts)).replace(" ", ""))
    if not found or found[1] == found[3]:
        return node
    (letter,) = set("xyz") - {found[1], found[3]}
    return YamlScalar(plain(UnitVector(letter, found[2] or ground)), node.place)


def _joints(node: YamlNode) -> YamlNode:
    if not isinstance(node, YamlSequence):
        return node
    records = [each for each in node.items if isinstance(each, YamlMapping)]
    moved = {
        canonical_name(name.text): solids
        for record in records
        if len(solids := _items(_get(record, "solids"))) == 2
        for key in _VARIABLE_KEYS
        for name in _items(_get(record, key))
        if isinstance(name, YamlScalar)
    }
    items = [
        _with_coupled_solids(_with_point_of_line(_with_usual_type(each)), moved)
        if isinstance(each, YamlMapping)
        else each
        for each in node.items
    ]
    return replace(node, items=items)


def _with_usual_type(joint: YamlMapping) -> YamlMapping:
    """`type: engrenage intérieur` as `type: engrenage, internal: true`."""
    typed = _get(joint, "type")
    if not isinstance(typed, YamlScalar):
        return joint
    name = fold(typed.text).removeprefix("liaison ")
    if (short := name.removesuffix(" joint")) != name:
        joint = _with(joint, "type", replace(typed, text=short))
    if short not in _TYPES:
        return joint
    usual, *implied = _TYPES[short]
    if implied:
        key, value = implied
        if _get(joint, key):
            cause = Message("`{type}` already settles `{key}`", type=typed.text, key=key)
            raise InputError(cause, typed.place)
        joint = _with(joint, key, YamlScalar(value, typed.place))
    return _with(joint, "type", replace(typed, text=usual))


def _with_point_of_line(joint: YamlMapping) -> YamlMapping:
    """`axis: (O, z0)` as `at: O, axis: z0`, and the same for a normal."""
    for key in ("axis", "normal"):
        value, at = _get(joint, key), _items(_get(joint, "at"))
        if not (isinstance(value, YamlScalar) and (line := _LINE.fullmatch(value.text))):
            continue
        named = [each.text for each in at if isinstance(each, YamlScalar)]
        if is_name(line[1]) and (not at or line[1] in named):
            joint = _with(joint, key, replace(value, text=line[2]))
            joint = joint if at else _with(joint, "at", replace(value, text=line[1]))
    return joint


def _with_coupled_solids(joint: YamlMapping, moved: dict[str, list[YamlNode]]) -> YamlMapping:
    """A law with no `solids` ties those that its variables move; `moved` has each one's pair."""
    law = _get(joint, "law")
    if _get(joint, "solids") or _get(joint, "at") or not isinstance(law, YamlScalar):
        return joint
    with suppress(InputError):  # the missing key is then reported
        relation = parse_equation(law.text, moved)
        names = [
            split_rate(n)[0] for side in (relation.right, relation.left) for n in names_in(side)
        ]
        pairs = [moved[name] for name in names if name in moved]
        solids: dict[str, YamlNode] = {
            each.text: each
            for side in (1, 0)
            for pair in pairs
            if isinstance(each := pair[side], YamlScalar)
        }
        if len(solids) > 1:
            return _with(joint, "solids", YamlSequence([*solids.values()][:2], joint.place))
    return joint
