"""What the shell and an editor are told, so that they complete what is being typed."""

import json
import re

import pytest
from click.testing import CliRunner

from mechsolve.cli.main import commands
from support.running import run


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("vel", ["plain,velocity"]),
        ("velocity maxpid --po", ["plain,--point"]),
        ("equations maxpid --kind e", ["plain,equilibrium", "plain,energy"]),
        ("law maxp", ["plain,maxpid"]),
        ("check micro", ["file,micro"]),
        ("draw maxpid -o maxp", ["file,maxp"]),
    ],
)
def test_the_shell_is_offered_what_can_follow(line, offered, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "microscope.yaml").touch()
    asked = {
        "_MECHSOLVE_COMPLETE": "bash_complete",
        "COMP_WORDS": f"mechsolve {line}",
        "COMP_CWORD": str(len(line.split())),
    }
    outcome = CliRunner(env=asked).invoke(commands, [], prog_name="mechsolve")
    assert outcome.stdout.split() == offered


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_new_file_names_a_schema_that_is_beside_it(language, tmp_path):
    run("new", tmp_path / "a.yaml", "--lang", language)
    text = (tmp_path / "a.yaml").read_text(encoding="utf-8")
    schema = tmp_path / re.search(r"(?m)^# yaml-language-server: \$schema=(.+)$", text)[1]
    assert json.loads(schema.read_bytes()) == json.loads(run("schema", "--lang", language).stdout)
    schema.write_text("mine")
    assert (run("new", tmp_path / "b.yaml").code, schema.read_text()) == (0, "mine")
