"""Imports go one way."""

import ast
from pathlib import Path

import mechsolve

LAYERS = [
    "errors speech",
    "language",
    "table results",
    "description",
    "algebra",
    "model",
    "symbolic",
    "numeric",
    "closure",
    "efforts",
    "analysis working",
    "output",
    "pictures",
    "report",
    "api cli",
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}


def test_a_package_only_imports_those_before_it():
    root = Path(mechsolve.__file__).parent
    backward = []
    for path in root.rglob("*.py"):
        own = path.relative_to(root).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            parts = (node.module or "").split(".") if isinstance(node, ast.ImportFrom) else []
            if parts[:1] == ["mechsolve"] and parts[1:] and RANK[parts[1]] > RANK.get(own, 99):
                backward.append(f"{path.relative_to(root)} imports {node.module}")
    assert backward == []
