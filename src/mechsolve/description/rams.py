"""A ram given as one joint, rewritten as its barrel and its rod."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from mechsolve.description.node_edits import items_of, text_of, texts_of, value_of, with_value
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
from mechsolve.language.spelling import fold
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

_NAMES = ("verin", "ram", "hydraulic cylinder", "pneumatic cylinder", "linear actuator")
_TRUE = ("true", "yes", "on", "oui", "vrai")


def with_ram_parts(root: YamlMapping) -> tuple[YamlMapping, frozenset[str]]:
    """The file with two more solids for each ram, and their names.

    A ram has a ball at each end, and a slide between.
    """
    joints, solids = value_of(root, "joints"), value_of(root, "solids")
    if not isinstance(joints, YamlSequence) or not solids or not any(map(_is_ram, joints.items)):
        return root, frozenset()
    found: list[YamlNode] = []
    numbers, added = count(1), set[str]()
    for joint in joints.items:
        if isinstance(joint, YamlMapping) and _is_ram(joint):
            number = next(numbers)
            parts = [YamlScalar(f"{part}{number}", joint.place) for part in ("barrel", "rod")]
            added |= {part.text for part in parts}
            found += _joints(joint, parts[0], parts[1], root)
            if isinstance(solids, YamlMapping):
                labels = [(part, YamlScalar("", part.place, null=True)) for part in parts]
                solids = replace(solids, entries=[*solids.entries, *labels])
            else:
                solids = YamlSequence([*items_of(solids), *parts], solids.place)
        else:
            found.append(joint)
    root = with_value(with_value(root, "solids", solids), "joints", replace(joints, items=found))
    return root, frozenset(added)


def _is_ram(joint: YamlNode) -> bool:
    return isinstance(joint, YamlMapping) and fold(text_of(joint, "type")) in _NAMES


def _joints(
    ram: YamlMapping, barrel: YamlScalar, rod: YamlScalar, root: YamlMapping
) -> list[YamlMapping]:
    """The slide keeps the ram's other keys, such as `distance` and `actuator`."""
    ends, points = texts_of(ram, "solids"), texts_of(ram, "at")
    if len(ends) != 2 or len(points) != 2 or value_of(ram, "axis"):
        cause = Message("a ram takes two `solids` and a point of each, `at: [P, Q]`, but no `axis`")
        raise InputError(cause, ram.place)

    def joint(base: YamlMapping, **values: str | list[str]) -> YamlMapping:
        for key, value in values.items():
            node: YamlNode = (
                YamlScalar(value, ram.place)
                if isinstance(value, str)
                else YamlSequence([YamlScalar(each, ram.place) for each in value], ram.place)
            )
            base = with_value(base, key, node)
        return base

    # Outside a drawing the balls turn the barrel, so any of its axes in the plane will do.
    axis = f"{'y' if 'x' in text_of(root, 'plane') else 'x'}_{barrel.text}"
    if fold(text_of(root, "drawn")) in _TRUE:
        axis = f"vec({points[0]},{points[1]})"
    empty = YamlMapping([], ram.place)
    return [
        joint(empty, type="rotule", solids=[ends[0], barrel.text], at=points[0]),
        joint(ram, type="glissière", solids=[barrel.text, rod.text], axis=axis),
        joint(empty, type="rotule", solids=[ends[1], rod.text], at=points[1]),
    ]
