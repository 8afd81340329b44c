"""Arithmetic recorded as a graph, which can be differentiated and compiled.

Equal subexpressions are one node (hash consing), and constants are folded as it is built.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from functools import reduce

from mechsolve.algebra.calculus import ON_FLOATS, undotted
from mechsolve.algebra.derivative_rules import slope
from mechsolve.numeric.state import Field, Slot

NOT_SMOOTH = ("abs", "min", "max", "sign", "step", "floor", "mod")


class Node:
    """A number, a leaf read from the state, or an operation on other nodes. Zero is false."""

    __slots__ = ("args", "graph", "leaves", "name", "op", "serial", "slot", "value")

    def __init__(
        self, graph: ExpressionGraph, op: str, args: tuple[Node, ...], serial: int
    ) -> None:
        self.graph, self.op, self.args, self.serial = graph, op, args, serial
        self.name = ""  # of a leaf that formulas can name
        self.slot: Slot | None = None  # of a leaf
        self.value: float | None = None
        self.leaves: int = args[0].leaves | args[-1].leaves if args else 0  # one bit a leaf

    def __bool__(self) -> bool:
        return self.value != 0

    def __neg__(self) -> Node:
        if self.value is not None:
            return self.graph.number(-self.value)
        return self.args[0] if self.op == "neg" else self.graph.made("neg", self)

    def __add__(self, other: Node | float) -> Node:
        graph = self.graph
        other = graph.lift(other)
        if not self or not other:
            return self or other
        if self.value is not None and other.value is not None:
            return graph.number(self.value + other.value)
        if self.op == "neg":
            self, other = other, self
        if self.op == "neg":
            return -(-self + -other)
        if other.op == "neg":
            other = other.args[0]
            if other is self:
                return graph.zero
            if self.serial > other.serial:
                return -graph.made("-", other, self)
            return graph.made("-", self, other)
        return graph.made("+", *((self, other) if self.serial < other.serial else (other, self)))

    def __sub__(self, other: Node | float) -> Node:
        return self + -other

    def __mul__(self, other: Node | float) -> Node:
        graph = self.graph
        other = graph.lift(other)
        if other.value is not None:
            self, other = other, self
        if self.value is not None:
            if other.value is not None or not self:
                return graph.number(self.value * (other.value or 0))
            if self.value < 0:
                return -(-self * other)
            if self.value == 1:
                return other
        if self.op == "neg":
            return -(-self * other)
        if other.op == "neg":
            return -(self * -other)
        return graph.made("*", *((self, other) if self.serial < other.serial else (other, self)))

    def __truediv__(self, other: Node | float) -> Node:
        other = self.graph.lift(other)
        if other.value is not None:
            return self * (1 / other.value if other else math.nan)
        return self.graph.made("/", self, other) if self else self

    def __pow__(self, exponent: int) -> Node:
        if exponent < 0:
            return self.graph.one / self**-exponent
        if exponent < 2:
            return self if exponent else self.graph.one
        half = self ** (exponent // 2)
        return half * half * self ** (exponent % 2)


def topological_order(
    roots: Iterable[Node], skip: Callable[[Node], bool] | None = None
) -> list[Node]:
    """The nodes that the roots depend on, each once and after its arguments."""
    seen: set[Node] = set()
    ordered = []
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        node, ready = stack.pop()
        if ready:
            ordered.append(node)
        elif node not in seen and not (skip and skip(node)):
            seen.add(node)
            stack.append((node, True))
            stack += [(arg, False) for arg in node.args]
    return ordered


class ExpressionGraph:
    """Owns the nodes of one mechanism, and their derivatives."""

    def __init__(self, coordinates: Container[str] = ()) -> None:
        self._coordinates = coordinates
        self._nodes: dict[Hashable, Node] = {}
        self.leaf_names: list[str] = []
        self._derived: dict[Hashable, dict[Node, Node]] = {}
        self.zero, self.one = self.number(0), self.number(1)

    def made(self, op: str, *args: Node) -> Node:
        """The one node for this operation on these arguments."""
        key = (op, args)
        if (node := self._nodes.get(key)) is None:
            node = self._nodes[key] = Node(self, op, args, len(self._nodes))
        return node

    def number(self, value: float) -> Node:
        if (node := self._nodes.get(value)) is None:
            node = self._nodes[value] = Node(self, "number", (), len(self._nodes))
            node.value = float(value)
        return node

    def lift(self, value: Node | float) -> Node:
        return value if isinstance(value, Node) else self.number(value)

    def leaf(self, name: str) -> Node:
        """The time, a coordinate, one of its rates or a parameter, by its name in formulas."""
        if (node := self._nodes.get(name)) is None:
            base, order = undotted(name)
            if base in self._coordinates:
                slot = Slot.of_coordinate(base, order)
            else:
                slot = Slot(Field.TIME) if name == "t" else Slot(Field.PARAMETERS, name)
            node = self._new_leaf(name, slot, name)
        return node

    def stored(self, field: Field, key: str = "") -> Node:
        """A leaf for what the solver keeps in a state but formulas can't name: an effort, say."""
        slot = Slot(field, key)
        return self._nodes[slot] if slot in self._nodes else self._new_leaf(slot, slot, "")

    def _new_leaf(self, identity: Hashable, slot: Slot, name: str) -> Node:
        node = self._nodes[identity] = Node(self, "leaf", (), len(self._nodes))
        node.name, node.slot, node.leaves = name, slot, 1 << len(self.leaf_names)
        self.leaf_names.append(name)
        return node

    def total(self, nodes: Iterable[Node]) -> Node:
        return reduce(Node.__add__, nodes, self.zero)

    def call(self, function: str, *args: Node) -> Node:
        power = args[-1].value
        if function == "pow" and power is not None and abs(power) <= 64 and power == int(power):
            return args[0] ** int(power)
        if all(arg.value is not None for arg in args):
            try:
                return self.number(ON_FLOATS[function](*(arg.value for arg in args)))
            except (ArithmeticError, ValueError):
                return self.number(math.nan)
        if function in ("cos", "sin") and args[0].op == "neg":
            inner = self.made(function, -args[0])
            return inner if function == "cos" else -inner
        return self.made(function, *args)

    def names(self, nodes: Iterable[Node]) -> list[str]:
        """Those of the leaves that these nodes depend on."""
        bits = 0
        for node in nodes:
            bits |= node.leaves
        return [name for index, name in enumerate(self.leaf_names) if name and bits >> index & 1]

    def mask(self, names: Container[str]) -> int:
        """The bits of `Node.leaves` that stand for these names."""
        return sum(1 << index for index, name in enumerate(self.leaf_names) if name in names)

    def partial(self, node: Node, name: str) -> Node:
        """∂node/∂name."""
        return self.derived(node, name, lambda _: self.one, self.leaf(name).leaves)

    def slope(self, node: Node, leaf: Node) -> Node:
        """The same in a leaf that has no name."""
        return self.derived(node, leaf, lambda _: self.one, leaf.leaves)

    def derived(
        self, root: Node, key: Hashable, of_leaf: Callable[[str], Node], mask: int = -1
    ) -> Node:
        """Forward-mode differentiation, given the derivative of each leaf in `mask`.

        `key` names the derivation, whose results are kept for the next root.
        """
        done = self._derived.setdefault(key, {})
        for node in topological_order([root], lambda each: each in done or not each.leaves & mask):
            changes = [done.get(arg, self.zero) for arg in node.args]
            done[node] = self._change(node, changes) if node.args else of_leaf(node.name)
        return done.get(root, self.zero)

    def gradient(self, terms: Iterable[tuple[Node, Node]], names: Sequence[str]) -> list[Node]:
        """Σ weight · ∂node/∂name over (weight, node), for each name.

        By reverse-mode differentiation, which takes one pass however many names there are.
        """
        leaves = [self.leaf(name) for name in names]
        mask = reduce(operator.or_, (leaf.leaves for leaf in leaves), 0)
        weights: dict[Node, Node] = {}
        for weight, node in terms:
            weights[node] = weights.get(node, self.zero) + weight
        for node in reversed(topological_order(weights, lambda each: not each.leaves & mask)):
            for index, arg in enumerate(node.args):
                if arg.leaves & mask:
                    changes = [self.zero] * len(node.args)
                    changes[index] = weights[node]
                    weights[arg] = weights.get(arg, self.zero) + self._change(node, changes)
        return [weights.get(leaf, self.zero) for leaf in leaves]

    def _change(self, node: Node, changes: list[Node]) -> Node:
        """The chain rule for one node, from the derivatives of its arguments."""
        first, last = node.args[0], node.args[-1]
        match node.op:
            case "neg":
                return -changes[0]
            case "+":
                return changes[0] + changes[1]
            case "-":
                return changes[0] - changes[1]
            case "*":
                return changes[0] * last + first * changes[1]
            case "/":
                return (changes[0] - node * changes[1]) / last
        args = node.args
        if node.op in ("sqrt", "pow", "asin", "acos"):
            args = (self._off_plateau(first), *args[1:])
        return self.total(
            slope(node.op, args, index, self.call) * change
            for index, change in enumerate(changes)
            if change
        )

    def _off_plateau(self, argument: Node) -> Node:
        """The argument, or 1/2 where a `min` or a `max` holds it constant.

        √(max(a, 1) − 1) is flat below a = 1, where the chain rule would give ∞ · 0. The weights
        differ, so that the slopes in two names don't cancel.
        """
        if not any(each.op in ("min", "max") for each in topological_order([argument])):
            return argument
        drift = self.derived(
            argument,
            ("plateau",),
            lambda name: self.number(math.log(2 + self.leaf_names.index(name))),
        )
        moves = self.call("abs", self.call("sign", drift))
        return argument * moves + (self.one - moves) * 0.5

    def replaced(self, root: Node, leaves: Mapping[str, Node]) -> Node:
        """The same formula with some leaves replaced by other nodes."""
        known = {self._nodes[name]: node for name, node in leaves.items() if name in self._nodes}
        return self.substituted([root], known)[0]

    def substituted(self, roots: Sequence[Node], changes: Mapping[Node, Node]) -> list[Node]:
        """The same formulas with some of their nodes, which are not numbers, replaced."""
        mask = reduce(operator.or_, (node.leaves for node in changes), 0)
        done = dict(changes)
        for node in topological_order(roots, lambda each: each in done or not each.leaves & mask):
            if node.args:
                done[node] = self._again(node.op, [done.get(arg, arg) for arg in node.args])
        return [done.get(root, root) for root in roots]

    def _again(self, op: str, args: list[Node]) -> Node:
        match op:
            case "neg":
                return -args[0]
            case "+" | "-":
                return args[0] + (args[1] if op == "+" else -args[1])
            case "*" | "/":
                return args[0] * args[1] if op == "*" else args[0] / args[1]
        return self.call(op, *args)

    def magnitudes(self, roots: list[Node], of_leaf: Callable[[Node], Node]) -> list[Node]:
        """Running error analysis: how large each root would be if none of its terms cancelled."""
        size: dict[Node, Node] = {}
        for node in topological_order(roots):
            args = [size[arg] for arg in node.args]
            if node.op in ("+", "-", "neg", "abs", "min", "max"):
                size[node] = self.total(args)
            elif node.op in ("*", "sqrt"):
                size[node] = self._again(node.op, args)
            elif node.op == "/":
                size[node] = args[0] / self.call("abs", node.args[1])
            elif node.op == "leaf":
                size[node] = of_leaf(node)
            else:
                size[node] = self.call("abs", node) + float(bool(args) and node.op != "pow")
        return [size[root] for root in roots]
