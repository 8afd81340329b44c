"""The manual's files and commands are run, and its references are held against the code."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import mechsolve
from mechsolve.cli.main import commands
from mechsolve.description import decoding, nodes, records, value_formats
from mechsolve.language import parser
from mechsolve.model.joints.joint_types import JOINT_TYPES
from support.running import run

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def table(text, heading):
    """The code spans of each cell, row by row."""
    section = re.search(rf"^## {heading}\n(.*?)(?=^## |\Z)", text, re.S | re.M)[1]
    rows = [line.split(" |") for line in section.splitlines() if line.startswith("| `")]
    return [[re.findall("`(.*?)`", cell) for cell in row] for row in rows]


@pytest.mark.parametrize("page", [p for p in PAGES if "```console" in p.read_text("utf-8")])
def test_each_command_prints_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "mechanisms", "mechanisms")
    for file in blocks(text, "yaml"):
        Path(file.splitlines()[0].removeprefix("# ")).write_text(file, encoding="utf-8")
    for file in blocks(text, "xml"):
        Path(file.split()[1]).write_text(file, encoding="utf-8")
    for block in blocks(text, "console"):
        for example in block.split("$ mechsolve ")[1:]:
            line, _, shown = example.partition("\n")
            words = shlex.split(line)
            outcome = run(*words)
            assert outcome.code == shown.startswith(("Wrong", "Faux")), (line, outcome.stderr)
            assert not shown or outcome.stdout.splitlines() == shown.splitlines(), line
            assert "-o" not in words or Path(words[words.index("-o") + 1]).stat().st_size


@pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
def test_the_python_page_runs_and_lists_the_public_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = text_of("python.md"), {}
    for block in blocks(text, "python"):
        exec(block, names)
    assert {symbol.name for symbol in names["stroke"].free_symbols} == {"L1", "L2", "alpha"}
    members = [f"Mechanism.{name}" for name in vars(mechsolve.Mechanism) if name[0] != "_"]
    assert [name for name in (*mechsolve.__all__, *members) if f"`{name}" not in text] == []
    kinds = [getattr(mechsolve, name) for name in mechsolve.__all__]
    results = [k for k in kinds if isinstance(k, type) and not issubclass(k, Exception)]
    public = {name for kind in results for name in vars(kind) if name[0] != "_"}
    assert [name for name in public if f".{name}" not in text] == []


def test_the_format_lists_the_keys_of_the_schema():
    schema, text = json.loads(run("schema").stdout)["properties"], text_of("format.md")

    def keys(shape):
        inner = [*shape.get("anyOf", ()), shape.get("items"), shape.get("additionalProperties")]
        found = [keys(each) for each in inner if isinstance(each, dict)]
        return set(shape.get("properties", ())).union(*found)

    sections = {"Keys of a basis": "bases", "Keys of a joint": "joints"}
    sections |= {"Masses": "masses", "Loads": "loads"}
    assert {row[0][0] for row in table(text, "Keys of the file")} == set(schema)
    for heading, key in sections.items():
        assert {row[0][0] for row in table(text, heading)} == keys(schema[key]), heading


def test_the_format_lists_the_joint_table():
    listed = [
        (*row[0], *row[1], "|", *row[2], *(f"{key}?" for key in row[3]))
        for row in table(text_of("format.md"), "Joints")
    ]
    known = [(*kind.names, "|", *kind.keys.split()) for kind in JOINT_TYPES]
    assert list(map(sorted, listed)) == list(map(sorted, known))


def test_every_command_and_option_is_documented():
    text = text_of("commands.md")
    flags = {p.opts[0] for c in commands.commands.values() for p in c.params if p.opts[0][0] == "-"}
    assert [name for name in commands.commands if f"`{name}`" not in text] == []
    assert [flag for flag in flags if f"`{flag}" not in text] == []


def test_the_limits_are_those_enforced():
    text = text_of("limits.md")
    bounds = {
        "{:,} bytes": decoding.MAX_FILE_SIZE,
        "{} levels": nodes.MAX_NESTING,
        "{:,} nodes": nodes.MAX_NODES,
        "| Solids | {} |": records.MAX_SOLIDS,
        "| {} and": records.MAX_JOINTS,
        "and {:,} |": records.MAX_DEFINITIONS,
        "| {} characters": value_formats.MAX_NAME_LENGTH,
        "{:,} characters,": parser.MAX_LENGTH,
    }
    assert [form for form, value in bounds.items() if form.format(value) not in text] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
