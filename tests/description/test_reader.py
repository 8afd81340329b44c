"""From a mechanism file to its description: its keys, its mistakes and its limits."""

import pytest

from mechsolve.description.bundled import bundled_names
from mechsolve.description.decoding import MAX_FILE_SIZE
from mechsolve.description.nodes import MAX_CHARACTERS, MAX_NESTING, MAX_NODES
from mechsolve.description.reader import parse_description, read_description
from mechsolve.description.records import MAX_SOLIDS
from mechsolve.description.value_formats import MAX_NAME_LENGTH
from mechsolve.language.parser import parse_equation, parse_formula, parse_value
from mechsolve.language.plain_text import plain
from mechsolve.messages.errors import InputError
from support.descriptions import PENDULUM, content, refusal, with_lines


@pytest.mark.parametrize("name", bundled_names())
def test_the_formulas_of_a_bundled_file_are_read_and_written_back(name):
    file = read_description(name)
    for study in map(file.with_study, [None, *file.studies]):
        values = [*study.parameters.values(), *study.start.values(), *study.motion.values()]
        vectors = [each for definitions in study.definitions.values() for each in definitions]
        for parse, texts in [
            (parse_value, filter(None, values)),
            (parse_formula, [*vectors, *study.start]),
            (parse_equation, study.expect + study.constraints),
        ]:
            for text in texts:
                tree = parse(text, study.parameters)
                assert parse(plain(tree), study.parameters) == tree


def test_each_text_keeps_its_line():
    file = with_lines("parameters:\n  # a comment\n  L: 10 mm\n  e:\n")
    assert file.parameters == {"L": "10 mm", "e": None}
    assert file.parameters["L"].place == "a.yaml:7"
    assert file.joints[0].axis.place == "a.yaml:4"
    assert (file.name, file.solids, file.joints[0].at) == ("a", {"0": "", "1": ""}, ["O"])


def test_scalars_stay_text():
    file = with_lines("parameters: {on: 1e-3, no: 010, y: 1:30}")
    assert file.parameters == {"on": "1e-3", "no": "010", "y": "1:30"}


def test_a_study_merges_mappings_and_replaces_lists():
    file = with_lines(
        "start: {θ: 1, x: 2}\nexpect: [a = b]\nconstraints: [c = d]\n"
        "studies:\n  à vide: {start: {theta: 3}, expect: []}"
    )
    study = file.with_study("A vide")
    assert study.start == {"theta": "3", "x": "2"}
    assert (study.expect, study.constraints) == ([], ["c = d"])
    with pytest.raises(InputError, match="did you mean `à vide`"):
        file.with_study("vide")


def test_anchors_and_merges():
    file = with_lines(
        "parameters: {a: &size 3 mm, b: *size}\n"
        "masses:\n  - &first {solid: 1, mass: m, at: O}\n  - {<<: *first, mass: M}"
    )
    assert file.parameters == {"a": "3 mm", "b": "3 mm"}
    assert content(file.masses[1]) == content(file.masses[0]) | {"mass": "M"}


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("parameters:\n\tL: 1", 6, "a tab indents `L: 1`"),
        ("parameters:\n  L: 1\n  L: 2", 7, "`L` is given twice: first on line 6"),
        ("parameters: {λ: 1, lambda: 2}", 5, "first as `λ`"),
        ("Points: {A: origin}", 5, "given twice"),
        ("parametres: {}", 5, "did you mean `parameters`"),
        ("entrées: [a]", 5, "did you mean `inputs`"),
        ("  - {type: pivot, solids: [0, 1], axe: z0}", 5, "`axe` in a joint; did you mean"),
        ("  - {type: pivot}", 5, "needs the key `solids`"),
        ("  - {type: pivot, solids: [0, 1, 2]}", 5, "a list of 2, but has a list of 3"),
        ("  - {type: gear, solids: [0, 1], internal: maybe}", 5, "`true` or `false`"),
        ("  - {type: pivot, solids: [0, 1], at: A'}", 5, "write `Ap`"),
        ("  - {type: pivot, solids: [0, 1]\ninputs: [a]", 5, "closing `}`"),
        ("parameters: {rod length: 1}", 5, "write `rod_length`"),
        ("parameters:\n  L = 1", 6, "with a colon"),
        ("parameters:\n  a: 1\n  L = 1", 7, "with a colon"),
        ("start: {x = 1}", 5, "with a colon"),
        ("start: {x: 1; y: 2}", 5, "not by `;`"),
        ("start: {x: 2*[a + b]}", 5, "round brackets"),
        ("inputs: a, b", 5, "in brackets"),
        ("gravity: [0, -9.81, 0, 0]", 5, "one vector"),
        ("name: Exercice 1: bielle", 5, "double quotes"),
        ("expect:\n  - |OA| = 3", 6, "double quotes"),
        ("name: *other", 5, "no complete anchor"),
        ("expect: &loop [*loop]", 5, "no complete anchor"),
        ("name: !!python/object/apply:print [a]", 5, "tags"),
        ("name: !%c0%80 a", 5, "tags"),
        ("name: a\x07", 5, "U+0007"),
        ("name: \uf071", 5, "font"),
        ("---\nname: a", 6, "one mechanism"),
        ("format: 2\nsprings: []", 5, "reads format 1, not format `2`"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, line, message):
    (problem,) = refusal(PENDULUM + text).splitlines()
    assert problem.startswith(f"a.yaml:{line}: ")
    assert message in problem


def test_independent_mistakes_come_together():
    problems = refusal(PENDULUM + "imputs: [a]\nparameters: {2L: 1}\nloads: [{at: O}]")
    assert [each[:8] for each in problems.splitlines()] == ["a.yaml:5", "a.yaml:6", "a.yaml:7"]


@pytest.mark.parametrize(
    ("text", "message"),
    [("# nothing\n", "empty"), ("- a", "not a mechanism"), ("name: a", "needs the key `joints`")],
)
def test_a_file_that_is_no_mechanism(text, message):
    assert message in refusal(text)


def aliases(first, levels):
    rows = [f"k{n + 1}: &k{n + 1} [{', '.join([f'*k{n}'] * 10)}]" for n in range(levels)]
    return "\n".join([f"k0: &k0 {first}", *rows])


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * (MAX_FILE_SIZE + 1), f"{MAX_FILE_SIZE // 1000} kB"),
        ("a: " + "[" * 100_000, f"{MAX_NESTING} deep"),
        (aliases("a", 9), f"{MAX_NODES} items"),
        (aliases("a" * 1000, 3), f"{MAX_CHARACTERS} characters"),
        (f"solids: {list(range(MAX_SOLIDS + 1))}", f"{MAX_SOLIDS} solids"),
        (f"inputs: {'a' * (MAX_NAME_LENGTH + 1)}", f"{MAX_NAME_LENGTH} characters"),
        ("name: a" + "\u0301\u0323" * 50_000, "accents"),
    ],
    ids=lambda text: ascii(text[:16]),
)
def test_limits(text, limit):
    assert limit in refusal(text)


def test_the_most_solids_allowed():
    text = PENDULUM.replace("[0, 1]", str(list(range(MAX_SOLIDS))), 1)
    assert len(parse_description(text, "a.yaml").solids) == MAX_SOLIDS


def test_finding_the_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("mon modèle.yaml", "came.yaml", "notes.yaml.txt"):
        (tmp_path / name).write_text(PENDULUM, encoding="utf-8")
    assert read_description("mon modèle").name == "mon modèle"
    assert read_description("came").name == "came"
    assert read_description("Éolienne").name == "Éolienne"
    for name, message in [("notes.yaml", "Notepad"), ("maxpi", "`maxpid`"), (".", "folder")]:
        with pytest.raises(InputError, match=message):
            read_description(name)
