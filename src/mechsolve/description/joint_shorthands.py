"""The shorthands of joints: other names of types, an axis through a point, a law alone."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from mechsolve.description.node_edits import items_of, renamed, texts_of, value_of, with_value
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
from mechsolve.language.parser import parse_equation
from mechsolve.language.spelling import canonical_name, fold, is_name, split_rate
from mechsolve.language.tree import names_in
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
    ("roulement",): "roulement sans glissement, rsg, pignon cremaillere, rack and pinion, "
    "engrenage conique, bevel gear",
    ("couplage",): "reducteur, reducer, gearbox",
    ("biellette",): "rod, tie rod, rope",
}
_TYPES = {name: meant for meant, names in _OTHER_NAMES.items() for name in names.split(", ")}
# What a statement lists among its joints, and a file writes otherwise.
_WRITTEN_OTHERWISE = {
    r"\b(ressort|spring)\b": Message(
        "a spring goes under `loads`: `{{solid: 1, at: A, by: 0, force: -k*(x - l0)*x0}}`, or "
        "`force: k*(l0 - norm(BA))*BA/norm(BA)` if it is hooked to B, or `torque: -k*theta*z0`"
    ),
    r"\b(amortisseur|damper|dashpot)\b": Message(
        "a damper is `viscous: c` on the joint that it brakes, or a load: `force: -c*x_dot*x0`"
    ),
    r"\b(sans fin|worm)\b": Message(
        "a worm and its wheel are a coupling, whose sign the hand of the thread sets: `{{type: "
        "coupling, law: theta2 = Z1/Z2*theta1}}`"
    ),
}
_LINE = re.compile(r"\( ?(\w+) ?[,;] ?([^,;]+)\)")
VARIABLE_KEYS = ("angle", "angles", "distance", "distances")


def with_usual_joints(node: YamlNode) -> YamlNode:
    """The value of `joints`, with the usual name of each type and the keys that it needs."""
    node = _as_list(node)
    if not isinstance(node, YamlSequence):
        return node
    records = [each for each in node.items if isinstance(each, YamlMapping)]
    moved = {
        canonical_name(name.text): solids
        for record in records
        if len(solids := items_of(value_of(record, "solids"))) == 2
        for key in VARIABLE_KEYS
        for name in items_of(value_of(record, key))
        if isinstance(name, YamlScalar)
    }
    items = [
        _with_coupled_solids(_with_usual_axes(_with_usual_type(each)), moved)
        if isinstance(each, YamlMapping)
        else each
        for each in node.items
    ]
    return replace(node, items=items)


def _as_list(node: YamlNode) -> YamlNode:
    """`L1: {type: pivot}` as `- {type: pivot, name: L1}`."""
    if not isinstance(node, YamlMapping) or not node.entries:
        return node
    joints: list[YamlNode] = []
    for name, joint in node.entries:
        if not isinstance(joint, YamlMapping):
            return node
        joints.append(replace(joint, entries=[*joint.entries, (replace(name, text="name"), name)]))
    return YamlSequence(joints, node.place)


def _with_usual_type(joint: YamlMapping) -> YamlMapping:
    """`type: engrenage intérieur` as `type: engrenage, internal: true`."""
    typed = value_of(joint, "type")
    if not isinstance(typed, YamlScalar):
        return joint
    name = fold(typed.text).removeprefix("liaison ")
    if (short := name.removesuffix(" joint")) != name:
        joint = with_value(joint, "type", replace(typed, text=short))
    if value_of(joint, "ratio") and _TYPES.get(short, (short,))[0] in ("couplage", "coupling"):
        cause = Message(
            "a `ratio` could be the output over the input, or the reverse: name both angles in "
            "their joints, and write a law such as `law: theta2 = theta1/20`"
        )
        raise InputError(cause, typed.place)
    for pattern, advice in _WRITTEN_OTHERWISE.items():
        if re.search(pattern, short):
            raise InputError(advice, typed.place)
    if short not in _TYPES:
        return joint
    usual, *implied = _TYPES[short]
    if implied:
        key, value = implied
        if value_of(joint, key):
            cause = Message("`{type}` already settles `{key}`", type=typed.text, key=key)
            raise InputError(cause, typed.place)
        joint = with_value(joint, key, YamlScalar(value, typed.place))
    return with_value(joint, "type", replace(typed, text=usual))


def _with_usual_axes(joint: YamlMapping) -> YamlMapping:
    """`axis: (O, Z)` as `at: O, axis: z`, and the same for a normal."""
    joint = renamed(joint, ("centre", "center"), "at")
    for key in ("axis", "normal"):
        value, at = value_of(joint, key), texts_of(joint, "at")
        if not isinstance(value, YamlScalar):
            continue
        line = _LINE.fullmatch(value.text)
        if line and is_name(line[1]) and (not at or line[1] in at):
            joint = joint if at else with_value(joint, "at", replace(value, text=line[1]))
            value = replace(value, text=line[2])
        if re.fullmatch("[-+]?[XYZ]", value.text):
            value = replace(value, text=value.text.lower())
        joint = with_value(joint, key, value)
    return joint


def _with_coupled_solids(joint: YamlMapping, moved: dict[str, list[YamlNode]]) -> YamlMapping:
    """A law with no `solids` ties those that its variables move; `moved` has each one's pair."""
    law = value_of(joint, "law")
    if value_of(joint, "solids") or value_of(joint, "at") or not isinstance(law, YamlScalar):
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
            return with_value(joint, "solids", YamlSequence([*solids.values()][:2], joint.place))
    return joint
