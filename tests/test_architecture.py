"""The rules of `docs/architecture.md`, held against the source."""

import ast
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import mechsolve
from mechsolve.quantities import QUANTITIES

ROOT = Path(mechsolve.__file__).parent
MODULES = {
    path.relative_to(ROOT).with_suffix("").parts: ast.parse(path.read_text(encoding="utf-8"))
    for path in sorted(ROOT.rglob("*.py"))
    if not path.name.startswith("__")
}
LAYERS = [
    *("messages", "tolerances", "dimensions", "quantities", "language", "results", "description"),
    *("algebra", "model", "numeric", "symbolic", "problem", "explain", "analysis", "output"),
    *("pictures", "report", "importing", "questions", "viewer", "api", "cli"),
]


def nodes(kind):
    for module, tree in MODULES.items():
        yield from ((module, node) for node in ast.walk(tree) if isinstance(node, kind))


def imports():
    """Each module with one that it imports, also inside a function or for types alone."""
    for module, node in nodes(ast.ImportFrom):
        first, *package = node.module.split(".")
        for alias in node.names if first == "mechsolve" else ():
            whole = (*package, alias.name)
            yield module, whole if whole in MODULES else tuple(package)


def test_a_package_only_imports_those_before_it():
    assert [(a, b) for a, b in imports() if b and LAYERS.index(b[0]) > LAYERS.index(a[0])] == []


def test_the_parts_of_a_package_have_no_cycle():
    needs = defaultdict(set)
    for own, other in imports():
        depth = next((i for i, (a, b) in enumerate(zip(own, other, strict=False)) if a != b), None)
        if depth is not None:
            needs[own[: depth + 1]].add(other[: depth + 1])
    assert len(list(TopologicalSorter(needs).static_order())) > len(LAYERS)


def test_no_two_modules_or_classes_share_a_name():
    modules = Counter(module[-1] for module in MODULES)
    classes = Counter(node.name for _, node in nodes(ast.ClassDef))
    assert [name for name, count in (modules + classes).items() if count > 1] == []


def test_small_thresholds_are_named_in_one_module():
    inline = [
        (module, node.lineno)
        for module, node in nodes(ast.Constant)
        if isinstance(node.value, float) and 0 < node.value < 1e-3 and module != ("tolerances",)
    ]
    assert inline == []


def test_only_its_table_tells_quantities_apart_by_name():
    compared = [
        (module, node.lineno)
        for module, node in nodes(ast.Compare)
        if "kind" in ast.unparse(node.left)
        and any(isinstance(n, ast.Constant) and n.value in QUANTITIES for n in ast.walk(node))
    ]
    assert compared == []


def test_no_block_swallows_every_error():
    broad = [
        (module, node.lineno)
        for module, node in nodes(ast.Call)
        if ast.unparse(node.func) == "suppress"
        and {"MechsolveError", "Exception"} & set(map(ast.unparse, node.args))
    ]
    assert broad == []
