"""The vectors that a drawing gives by their components in the ground's basis: `axis: [0, 0, 1]`."""

from __future__ import annotations

from dataclasses import replace

from mechsolve.description.coordinates import coordinates_in
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence
from mechsolve.language.spelling import fold

_VECTOR_KEYS = ("axis", "normal", "force", "torque", "gravity", "plane", "per length", "towards")
_HOLDER_KEYS = ("joints", "loads", "masses")


def ground_of(root: YamlMapping) -> str:
    """The id of the first solid; a file with none is refused later."""
    node = next((value for key, value in root.entries if fold(key.text) == "solids"), None)
    if isinstance(node, YamlSequence) and node.items:
        node = node.items[0]
    if isinstance(node, YamlMapping) and node.entries:
        node = node.entries[0][0]
    return node.text if isinstance(node, YamlScalar) else "0"


def as_formula(parts: list[YamlScalar], ground: str) -> YamlScalar:
    """`[a, 0, c]` as `(a)*x0 + (c)*z0`."""
    suffix = ground if ground[:1].isdigit() else f"_{ground}"
    pairs = zip(parts, "xyz", strict=False)
    terms = [f"({part.text})*{letter}{suffix}" for part, letter in pairs if part.text != "0"]
    return YamlScalar(" + ".join(terms) or f"0*x{suffix}", parts[0].place)


def with_vector_formulas(node: YamlMapping, ground: str) -> YamlMapping:
    """The file, or one of its entries, with a formula for each list of components."""
    entries: list[tuple[YamlScalar, YamlNode]] = []
    for key, value in node.entries:
        if fold(key.text) in _HOLDER_KEYS and isinstance(value, YamlSequence):
            items = [
                with_vector_formulas(each, ground) if isinstance(each, YamlMapping) else each
                for each in value.items
            ]
            entries.append((key, replace(value, items=items)))
        else:
            parts = coordinates_in(value) if fold(key.text) in _VECTOR_KEYS else None
            entries.append((key, as_formula(parts, ground) if parts else value))
    return replace(node, entries=entries)
