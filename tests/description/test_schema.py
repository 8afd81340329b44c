"""What an editor underlines: the schema, on a file as a standard YAML parser reads it."""

import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from support.running import run

ROOT = Path(__file__).parents[2]
EDITOR = Draft7Validator(json.loads(run("schema").stdout))
PIVOT = "solids: [0, 1]\njoints: [{type: pivot, solids: [0, 1], axis: (O, z0), %s}]\n"


def underlined(text):
    # Through JSON, whose keys are all text.
    file = json.loads(json.dumps(yaml.load(text, yaml.CSafeLoader)))
    return [error.message for error in EDITOR.iter_errors(file)]


def test_it_is_a_schema():
    Draft7Validator.check_schema(EDITOR.schema)


@pytest.mark.parametrize("folder", ["src/mechsolve/description", "mechanisms", "tests/data/typed"])
def test_the_starters_the_bundled_files_and_the_shorthands_are_clean(folder):
    found = {path.name: underlined(path.read_bytes()) for path in (ROOT / folder).glob("*.yaml")}
    assert found
    # mechsolve refuses these two as well, for their `ratio`.
    assert {name for name in found if found[name]} <= {"geared_winch.yaml", "screw_axis.yaml"}


def test_the_files_of_the_manual_are_clean():
    pages = [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    files = re.findall(r"^```yaml\n(# .*?)^```", manual, re.S | re.M)
    assert files
    assert [message for file in files for message in underlined(file)] == []


@pytest.mark.parametrize(
    "text",
    [
        PIVOT % "friction: 0,2, thrust: [1,5 cm, 3 cm]",
        PIVOT % "hand: à gauche, internal: oui",
        PIVOT % "angle: a" + "start: {a: 0,5}\nmotion: {a: trapezoid(D, v, g)}",
        PIVOT % "angle: a" + "loads: {1: [{torque: z0}, {force: x0, at: O}]}",
    ],
)
def test_decimal_commas_and_french_words_are_clean(text):
    assert underlined(text) == []


@pytest.mark.parametrize(
    "text",
    [
        PIVOT % "angel: a",
        PIVOT % "angle",
        PIVOT % "at: [O, A, B]",
        PIVOT % "hand: up",
        PIVOT % "angle: a" + "gravty: -g*y0",
        PIVOT % "angle: a" + "masses: {1: {mas: m}}",
        PIVOT % "angle: a" + "masses: [{mass: m}]",
        "solids: [0, 1]\njoints: [{type: pivot, at: O}]",
        "solids: [0, 1]\njoints: {L1: {type: pivot, solids: [0, 1], angel: a}}",
    ],
)
def test_a_mistake_is_underlined(text):
    assert len(underlined(text)) == 1
