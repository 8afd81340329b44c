"""The ways to write `points`: definitions, vector relations and coordinates.

Relations are rewritten as definitions, and coordinates as `{at: [x, y]}`, before the file is read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mechsolve.description.components import as_formula, ground_of, with_vector_formulas
from mechsolve.description.coordinates import coordinates_in
from mechsolve.description.joint_shorthands import VARIABLE_KEYS
from mechsolve.description.nodes import YamlMapping, YamlNode, YamlScalar, YamlSequence, is_null
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_formula
from mechsolve.language.spelling import canonical_name, fold, is_name, tidy
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError

_Entry = tuple[YamlScalar, YamlNode]
_KEYS_WITH_POINTS = ("at", "rod", "about", "through", "along", "corners")
_TWO_CAPITALS = re.compile(r"([A-Z][^A-Z]*)([A-Z][^A-Z]*)")
_VEC = re.compile(r"vec ?\((\w+) ?[,;]? ?(\w+)\)")
_LONGEST_PAIR = 130


class _Relation(NamedTuple):
    start: str
    end: str
    vector: YamlScalar


def with_plain_points(root: YamlMapping) -> tuple[YamlMapping, bool]:
    """The file with its points as a mapping by point, and whether it held relations."""
    reader = _PointsReader(root)
    entries = [
        (key, reader.mapping(value) if fold(key.text) == "points" else value)
        for key, value in root.entries
    ]
    if reader.has_coordinates and not _values(root, "drawn"):
        entries.append((YamlScalar("drawn", root.place), YamlScalar("true", root.place)))
    root = replace(root, entries=entries)
    if reader.has_coordinates:
        root = with_vector_formulas(root, ground_of(root))
    return root, bool(reader.relations)


def _values(node: YamlNode, *keys: str) -> list[YamlNode]:
    entries = node.entries if isinstance(node, YamlMapping) else []
    return [value for key, value in entries if fold(key.text) in keys]


def _items(node: YamlNode) -> list[YamlNode]:
    return node.items if isinstance(node, YamlSequence) else [node]


def _named(root: YamlMapping, keys: tuple[str, ...], *sections: str) -> set[str]:
    """The names that the entries of these sections have under these keys."""
    return {
        canonical_name(name.text)
        for section in _values(root, *sections)
        for entry in _items(section)
        for value in _values(entry, *keys)
        for name in _items(value)
        if isinstance(name, YamlScalar)
    }


class _PointsReader:
    """Tells the entries of `points` apart, by the points that the rest of the file names."""

    def __init__(self, root: YamlMapping) -> None:
        self._of_joints = _named(root, _KEYS_WITH_POINTS, "joints")
        self._used = self._of_joints | _named(root, _KEYS_WITH_POINTS, "masses", "loads")
        self._variables = _named(root, VARIABLE_KEYS, "joints")
        self._known = set(self._used)
        self._parameters = {
            canonical_name(key.text)
            for section in _values(root, "parameters")
            if isinstance(section, YamlMapping)
            for key, _ in section.entries
        }
        self._ground = ground_of(root)
        self._listed: set[str] = set()
        self.relations: list[_Relation] = []
        self.has_coordinates = False

    def mapping(self, node: YamlNode) -> YamlNode:
        if isinstance(node, YamlScalar):
            return node
        entries = list(self._entries(node))
        self._listed = {canonical_name(key.text) for key, _ in entries}
        self._known |= self._listed
        # `OB: OA + L*x1` only shows as a relation once `OA` is no longer taken for a point.
        vectors: list[_Entry] = []
        while more := [e for e in entries if e not in vectors and self._is_relation(*e)]:
            vectors += more
            self._known -= {canonical_name(key.text) for key, _ in more}
        points: list[_Entry] = []
        for key, value in entries:
            if (key, value) in vectors:
                start, end = self._ends(key)
                self.relations += [_Relation(start, end, each) for each in self._vectors(value)]
                points += [(YamlScalar(p, key.place), YamlSequence([], "")) for p in (start, end)]
            else:
                points.append((key, self._placed(value)))
        return YamlMapping(self._with_relations(points) if vectors else points, node.place)

    def _entries(self, node: YamlNode) -> Iterator[_Entry]:
        """The entries as `key: value`, be they in a list or written with `=`."""
        for item in _joined_decimals(_items(node)):
            if isinstance(item, YamlMapping):
                for key, value in item.entries:
                    equated = is_null(value) and "=" in key.text and self._splits(key.text)
                    yield from _equated(key) if equated else [(key, value)]
            elif isinstance(item, YamlScalar):
                yield from _equated(item)
            else:
                cause = Message("in a list, `points` takes relations such as `OA = R*x1`")
                raise InputError(cause, item.place)

    def _splits(self, text: str) -> list[tuple[str, str]]:
        """The likeliest ways to read the left side of a relation as two points."""
        left = tidy(text.partition("=")[0])
        if len(left) > _LONGEST_PAIR:
            return []
        if (call := _VEC.fullmatch(left)) and re.search("[,;]", left):
            return [(canonical_name(call[1]), canonical_name(call[2]))]
        left = left.removeprefix("vec(").removesuffix(")")
        if not is_name(left):
            return []
        cuts = [(left[:cut], left[cut:]) for cut in range(1, len(left))]
        pairs = [(canonical_name(a), canonical_name(b)) for a, b in cuts if is_name(b)]
        if both := [pair for pair in pairs if self._known.issuperset(pair)]:
            return both
        if capitals := _TWO_CAPITALS.fullmatch(left):
            return [(canonical_name(capitals[1]), canonical_name(capitals[2]))]
        return [pair for pair in pairs if self._known.intersection(pair) and pair[1][0].isupper()]

    def _ends(self, key: YamlScalar) -> tuple[str, str]:
        first, *others = splits = self._splits(key.text)
        if others:
            ways = joined(Message(" or "), (f"`vec({start},{end})`" for start, end in splits))
            cause = Message("`{name}` is ambiguous: write {ways}", name=key.text, ways=ways)
            raise InputError(cause, key.place)
        return first

    def _starts(self, node: YamlNode) -> set[str] | None:
        """The points that are terms of a formula, or None if it is no formula."""
        if not isinstance(node, YamlScalar) or node.null:
            return None
        if fold(node.text) in ("origin", "origine"):
            return {"origin"}
        try:
            tree = parse_formula(node.text, self._parameters | self._variables)
        except InputError:
            # The mistake is reported when the entry is read.
            return None
        terms = tree.terms if isinstance(tree, t.Sum) else (tree,)
        return {term.name for term in terms if isinstance(term, t.Name)} & self._known

    def _is_relation(self, key: YamlScalar, value: YamlNode) -> bool:
        splits = self._splits(key.text)
        if not splits or canonical_name(key.text) in self._used:
            return False
        if self._coordinates(value):
            # `OA: [3, 4]` is a vector if nothing else places O or A, and otherwise a hardpoint.
            ends = set(splits[0])
            return ends <= self._known and not ends <= self._listed
        return all(self._starts(each) == set() for each in _items(value) or [YamlScalar("", "")])

    def _vectors(self, value: YamlNode) -> list[YamlScalar]:
        if parts := self._coordinates(value):
            return [as_formula(parts, self._ground)]
        return [each for each in _items(value) if isinstance(each, YamlScalar)]

    def _coordinates(self, value: YamlNode) -> list[YamlScalar] | None:
        """The coordinates that a value holds, unless it is made of definitions."""
        starts = [self._starts(each) or set() for each in _items(value)]
        if all(starts) or any(each - self._parameters for each in starts):
            return None
        found = coordinates_in(value)
        self.has_coordinates |= bool(found)
        return found

    def _placed(self, value: YamlNode) -> YamlNode:
        """The value of a point, with its coordinates if it has any as `{at: [x, y]}`."""
        if isinstance(value, YamlMapping):
            entries = []
            for key, each in value.entries:
                found = self._coordinates(each) if fold(key.text) == "at" else None
                entries.append((key, YamlSequence([*found], each.place) if found else each))
            return replace(value, entries=entries)
        if isinstance(value, YamlScalar) and not value.text.startswith("("):
            return replace(value, text="origin") if value.text == "0" else value
        if found := self._coordinates(value):
            at = YamlScalar("at", value.place), YamlSequence([*found], value.place)
            return YamlMapping([at], value.place)
        return value

    def _with_relations(self, entries: list[_Entry]) -> list[_Entry]:
        """Each relation as a definition of the end that is further from the joints."""
        points: dict[str, _Entry] = {}
        repeated = []
        for key, value in entries:
            name = canonical_name(key.text)
            if name not in points or (value.place and not points[name][1].place):
                points[name] = key, value
            elif value.place:
                repeated.append((key, value))
        reached = self._of_joints | {name for name, (_, value) in points.items() if value.place}
        waiting = list(self.relations)
        while waiting:
            relation = next((each for each in waiting if reached & {*each[:2]}), waiting[0])
            waiting.remove(relation)
            start, end, vector = relation
            text = f"{start} {'' if vector.text[0] in '+-' else '+ '}{vector.text}"
            if (end in reached and start not in reached) or isinstance(points[end][1], YamlMapping):
                start, end, text = end, start, f"{end} - ({vector.text})"
            key, before = points[end]
            if isinstance(before, YamlMapping):
                cause = Message("{point} is placed twice: keep one of the two", point=end)
                raise InputError(cause, vector.place)
            definitions = [] if is_null(before) else _items(before)
            points[end] = key, YamlSequence([*definitions, YamlScalar(text, vector.place)], "")
            reached |= {start, end}
        return [*points.values(), *repeated]


def _joined_decimals(items: list[YamlNode]) -> list[YamlNode]:
    """Put back the comma of `[OA = 1,5 cm*x1]`."""
    found: list[YamlNode] = []
    for item in items:
        if isinstance(item, YamlScalar) and item.after_digits and isinstance(found[-1], YamlScalar):
            found[-1] = found[-1].with_decimals(item)
        else:
            found.append(item)
    return found


def _equated(relation: YamlScalar) -> Iterator[_Entry]:
    """`OA = CB = L*x1` as `OA: L*x1` and `CB: L*x1`. A lone name is a point that joints place."""
    *names, vector = (side.strip() for side in relation.text.split("="))
    for name in names:
        yield YamlScalar(name, relation.place), YamlScalar(vector, relation.place, not vector)
    if not names:
        yield relation, YamlScalar("", relation.place, null=True)
