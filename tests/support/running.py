"""Runs the command line in this process, and writes mechanisms for it to read."""

from __future__ import annotations

import csv
import io
import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml
from click.testing import CliRunner

from mechsolve.cli.main import commands

MECHANISMS = Path(__file__).parents[2] / "mechanisms"


class Outcome(NamedTuple):
    code: int
    stdout: str
    stderr: str


def run(*args: object) -> Outcome:
    """A crash is raised as it is, so that it can't pass for an exit code."""
    result = CliRunner(env={"LC_ALL": "C.UTF-8", "LANGUAGE": None, "COLUMNS": "100"}).invoke(
        commands, [str(arg) for arg in args], catch_exceptions=False, prog_name="mechsolve"
    )
    return Outcome(result.exit_code, result.stdout, result.stderr)


def as_json(*args: object) -> Any:
    """What a command that must succeed prints with `--json`."""
    outcome = run(*args, "--json")
    assert outcome.code == 0, outcome.stderr
    return json.loads(outcome.stdout)


def result(*args: object) -> dict[str, Any]:
    """The first of a command's results."""
    return as_json(*args)["results"][0]


def columns(text: str) -> dict[str, np.ndarray]:
    """A CSV table by header, units dropped; NaN for an empty cell."""
    heads, *rows = csv.reader(io.StringIO(text))
    return {
        head.split(" [")[0]: np.array(
            cells if head == "status" else [float(cell or "nan") for cell in cells]
        )
        for head, cells in zip(heads, zip(*rows, strict=True), strict=True)
    }


def written(folder: Path, mechanism: str | dict[str, Any], name: str = "mechanism") -> Path:
    """Save a mechanism, given as YAML text or as the mapping that the text would hold."""
    if not isinstance(mechanism, str):
        mechanism = yaml.safe_dump(
            mechanism, allow_unicode=True, sort_keys=False, default_flow_style=None, width=200
        )
    path = folder / f"{name}.yaml"
    path.write_text(mechanism, encoding="utf-8")
    return path


def bundled(name: str) -> dict[str, Any]:
    """A bundled mechanism as a mapping, to be changed and `written`."""
    return yaml.safe_load((MECHANISMS / f"{name}.yaml").read_text(encoding="utf-8"))
