"""The manual's files and commands are run, and its links are followed."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import mechsolve
from mechsolve.cli.main import commands
from mechsolve.description import decoding, nodes, records, value_formats
from mechsolve.language import parser
from support.manual import PAGES, ROOT, anchor, blocks, sections, text_of, write_files
from support.running import run

TWINS = {"README.fr.md": ROOT / "README.md", "tutoriel.md": ROOT / "docs" / "tutorial.md"}
# These take seconds or never end, and have their own tests: only their options are read.
NOT_RUN = ("animate", "report", "view")


def examples(text):
    """Each command of the console blocks, with the output that is shown for it."""
    found = [each for block in blocks(text, "console") for each in block.split("$ mechsolve ")[1:]]
    return [example.partition("\n")[::2] for example in found]


def check(line, shown=""):
    words = shlex.split(line)
    outcome = run(*words)
    assert outcome.code == shown.startswith(("Wrong", "Faux")), (line, outcome.stderr)
    assert not shown or outcome.stdout.splitlines() == shown.splitlines(), line
    assert "-o" not in words or Path(words[words.index("-o") + 1]).stat().st_size


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```console" in p.read_text("utf-8")], ids=lambda page: page.name
)
def test_each_command_prints_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "mechanisms", "mechanisms")
    write_files(text)
    for line, shown in examples(text):
        if shown or page.name not in TWINS:  # the English twin runs the same command
            check(line, shown)


@pytest.mark.parametrize("name", TWINS)
def test_a_french_page_has_the_examples_of_its_twin(name):
    def commands_of(text):
        lines = [line.removesuffix(" --lang fr") for line, _ in examples(text)]
        return [re.sub(r"\w+\.(yaml|csv)", "FILE", line) for line in lines]

    def files_of(text):
        """Without the names of the file, of its solids and of its types of joint."""
        return [re.sub(r"(?m)^(#|solids:) .*|type: \w+", "", file) for file in blocks(text, "yaml")]

    french = next(page for page in PAGES if page.name == name).read_text(encoding="utf-8")
    english = TWINS[name].read_text(encoding="utf-8")
    assert (commands_of(french), files_of(french)) == (commands_of(english), files_of(english))


def test_the_commands_in_the_tables_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(text_of("import.md"))
    lines = re.findall(r"\| `mechsolve (.*)` \|", text_of("commands.md") + text_of("questions.md"))
    assert len(lines) > 100
    for line in dict.fromkeys(lines):
        name, *words = shlex.split(line)
        if name in NOT_RUN:
            commands.commands[name].make_context(name, words)
        else:
            check(line)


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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not heading or heading in map(anchor, sections(target.read_text("utf-8"))), heading


def test_the_readme_lists_every_page_and_the_gallery_every_mechanism():
    readme, gallery = (ROOT / "README.md").read_text(encoding="utf-8"), text_of("gallery.md")
    assert [page for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in readme] == []
    assert set(re.findall(r"mechanisms/(\w+)", gallery)) == {
        path.stem for path in ROOT.glob("mechanisms/*.yaml")
    }
