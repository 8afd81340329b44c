"""The reference lists all that the product has, each thing with an example that works."""

import json
import re
import shlex

import pytest

from mechsolve.cli.main import commands
from mechsolve.description.shape_names import SHAPE
from mechsolve.language.vocabulary import FUNCTIONS
from mechsolve.model.joints.joint_types import JOINT_TYPES
from mechsolve.quantities import QUANTITIES
from support.manual import PAGES, ROOT, blocks, rows, sections, spans, text_of, write_files
from support.running import as_json, result, run

# The key that holds an entry, and the tables of that entry's keys.
TABLES = {
    None: [("format.md", "Keys of the file")],
    "bases": [("format.md", "Keys of a basis")],
    "joints": [
        ("joints.md", "Keys of a joint"),
        ("transmissions.md", "Keys of a transmission"),
        ("friction.md", "Keys of friction"),
    ],
    "masses": [("masses.md", "Keys of a mass")],
    "loads": [("loads.md", "Keys of a load")],
}
JOINTS, TRANSMISSIONS = (
    {names: text for names, text in sections(text_of(page)).items() if "May have" in text}
    for page in ("joints.md", "transmissions.md")
)


def example_of(section):
    return re.search(r"(?m)^    (- .*)", section)[1]


# All that other tests run: the manual's files, the bundled ones, and the line of each joint.
RUN = "".join(
    [
        *(file for page in PAGES for file in blocks(page.read_text(encoding="utf-8"), "yaml")),
        *(path.read_text(encoding="utf-8") for path in ROOT.glob("mechanisms/*.yaml")),
        *map(example_of, JOINTS.values()),
    ]
)


def keys_in(shape):
    """The keys that a part of the schema offers, which leaves out those of shorthands."""
    inner = [*shape.get("anyOf", ()), shape.get("items"), shape.get("additionalProperties")]
    own = {key for key, each in shape.get("properties", {}).items() if "doNotSuggest" not in each}
    return own.union(*(keys_in(each) for each in inner if isinstance(each, dict)))


@pytest.mark.parametrize("holder", TABLES)
def test_each_key_has_its_row_and_an_example_from_a_file_that_runs(holder):
    schema = json.loads(run("schema").stdout)
    listed = [row for page, title in TABLES[holder] for row in rows(sections(text_of(page))[title])]
    known = keys_in(schema["properties"][holder] if holder else schema)
    assert sorted(key for (key,), _, _ in listed) == sorted(known)
    for (key,), _, (example,) in listed:
        assert example.startswith(f"{key}: ") and example in RUN, example


def test_each_type_of_joint_has_its_names_and_its_keys():
    def keys(text, words):
        found = re.search(rf"{words} (`.*?`)\.", text, re.S)
        return spans(found[1]) if found else []

    listed = {
        names: {*keys(text, "Needs"), *(f"{key}?" for key in keys(text, "May have"))}
        for names, text in (JOINTS | TRANSMISSIONS).items()
    }
    assert listed == {", ".join(kind.names): set(kind.keys.split()) for kind in JOINT_TYPES}
    assert [names for names, text in TRANSMISSIONS.items() if example_of(text) not in RUN] == []


def test_the_line_of_each_joint_gives_the_freedoms_that_are_stated(tmp_path):
    skeleton = blocks(text_of("joints.md"), "yaml")[0].splitlines()[:-1]
    for names, text in JOINTS.items():
        path = tmp_path / "joint.yaml"
        path.write_text("\n".join([*skeleton, f"  {example_of(text)}"]), encoding="utf-8")
        stated = ["No", "One", "Two", "Three", "Four", "Five"].index(text.split()[0])
        assert result("eval", path, "mobility")["value"] == stated, names


def test_each_shape_has_its_row():
    listed = [row[0][0] for row in rows(sections(text_of("masses.md"))["Shapes"])]
    assert sorted(listed) == sorted(SHAPE.schema["examples"])


def test_each_function_and_quantity_has_an_example_that_has_a_value(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = text_of("formulas.md")
    write_files(text)
    formulas = [span for row in rows(text.partition("## Scalars")[2]) for span in row[0]]
    called = set(re.findall(r"(\w+)\(", " ".join(formulas)))
    assert {*FUNCTIONS, *QUANTITIES} - called == set()
    found = as_json("eval", "arm.yaml", *formulas, "--numeric")["results"]
    assert [each["value"] is not None for each in found] == [True] * len(formulas)


def test_each_command_has_an_example_and_each_option_its_row():
    parts = sections(text_of("commands.md"))
    own = {name: text for heading, text in parts.items() for name in heading.split(", ")}

    def flags(text):
        return {row[0][0] for row in rows(text)}

    for name, command in commands.commands.items():
        assert f"mechsolve {name}" in own[name]
        # A section may borrow the options of a command that it links to.
        others = re.findall(r"\[`(\w+)`\]\(#", own[name])
        listed = flags(own[name] + parts["Common options"] + "".join(map(own.get, others)))
        known = {each.opts[0] for each in command.params if each.opts[0][0] == "-"}
        assert known - listed == set(), name
        if name not in ("velocity", "acceleration"):  # which share the table of `position`
            assert flags(own[name]) - known == set(), name
    for (flag, *_), *_, example in rows(text_of("commands.md").partition("## Common options")[2]):
        assert flag in shlex.split(example[0]), flag
