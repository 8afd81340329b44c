"""The command line in French: help, click's errors, our errors and notes."""

import gettext
import os
import re

import pytest
from click.testing import CliRunner

from mechsolve.cli.main import commands
from support.running import run

ENGLISH = re.compile(
    r"\b(the|of|and|is|not|for|one|Usage|Error|Try|Show|Missing|Invalid|No|Did|Got|Commands|"
    r"required|requires|integer|INTEGER|TEXT|FILES?|NAME|VALUE|FORMULAS?|OUT|COMMAND)\b"
)


def english_in(text):
    return ENGLISH.findall(re.sub(r"--[\w-]+", "", text))


@pytest.mark.parametrize("name", ["", *commands.commands])
def test_help_comes_in_each_language_in_turn(name):
    english = run(*name.split(), "--help").stdout
    french = run(*name.split(), "--help", "--lang", "fr").stdout
    assert french.startswith("Utilisation : mechsolve") and "\nOptions :\n" in french
    assert english_in(french) == []
    assert english.startswith("Usage: mechsolve") and "Show this message and exit." in english
    assert run(*name.split(), "--help").stdout == english


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("--lang fr --help", "Utilisation"),
        ("--lang fr law -h", "Utilisation"),
        ("law --lang=FR --help", "Utilisation"),
        ("--lang fr law --help --lang en", "Usage"),
        ("eval --help -- --lang fr", "Usage"),
    ],
)
def test_the_last_lang_counts_wherever_it_stands(line, start):
    assert run(*line.split()).stdout.startswith(start)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("", "Il manque la commande."),
        ("lwa", "La commande 'lwa' n'existe pas."),
        ("law", "Il manque l'argument 'FICHIER'."),
        ("velocity came", "Il manque l'option '--point'."),
        ("equations came", "Il manque l'option '--kind'. Au choix :"),
        ("law came --explian", "n'existe pas."),
        ("law came --stud", "Vouliez-vous dire"),
        ("law came --study", "L'option '--study' demande une valeur."),
        ("info came --between 1", "L'option '--between' demande 2 valeurs."),
        ("law came --explain=1", "ne prend pas de valeur."),
        ("law came --format pdf", "'pdf' ne fait pas partie de 'text'"),
        ("sweep came --steps 0", "0 n'est pas dans l'intervalle x>=1."),
        ("sweep came --steps a", "'a' n'est pas un nombre entier."),
        ("schema a b", "Arguments en trop (a b)"),
        ("law came --set L", "erreur : --set: `L` doit s'écrire NOM=VALEUR"),
        ("examples eric3", "erreur : aucun mécanisme fourni ne s'appelle `eric3`"),
    ],
)
def test_a_wrong_command_line_is_explained_in_french(line, said):
    outcome = run("--lang", "fr", *line.split())
    assert outcome.code == 2
    assert said in outcome.stderr
    assert english_in(outcome.stderr) == []


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_list_of_commands_cuts_no_summary_short(language):
    listed = run("--help", "--lang", language).stdout.partition("  position")[2]
    assert "schema" in listed and "..." not in listed


def test_a_peak_is_not_called_a_maximum():
    """This torque is always negative."""
    asked = ("sweep", "maxpid", "--vary", "gamma=0:-5tr", "--steps", 3, "--column", "Cm")
    assert "Cm : maximum en valeur absolue 0.03" in run(*asked, "--lang", "fr").stderr


def test_a_note_has_a_french_prefix():
    asked = ("velocity", "robot_2r", "--point", "B", "--at", "theta1_dot=1")
    assert run(*asked).stderr.startswith("note: ")
    assert run(*asked, "--lang", "fr").stderr.startswith("remarque : ")


def test_a_system_error_is_in_french(tmp_path):
    outcome = run("new", tmp_path / "absent" / "a.yaml", "--lang", "fr")
    assert outcome.stderr.endswith("a.yaml` : Fichier ou dossier introuvable\n")


def test_new_writes_a_french_file_that_works(tmp_path):
    french, english = tmp_path / "fr.yaml", tmp_path / "en.yaml"
    assert "a été créé" in run("new", french, "--lang", "fr").stderr
    assert (run("new", english).code, run("check", french).code) == (0, 0)
    assert french.read_bytes() != english.read_bytes()


@pytest.mark.parametrize("variable", ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"])
def test_the_environment_gives_the_language_unless_lang_does(variable):
    unset = dict.fromkeys(["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"])
    runner = CliRunner(env=unset | {variable: "fr_FR.UTF-8"})
    assert "Erreur : Il manque" in runner.invoke(commands, ["law"]).stderr
    assert "Error: Missing" in runner.invoke(commands, ["law", "--lang", "en"]).stderr


def test_the_process_is_left_as_it_was(capsys):
    before = gettext.textdomain(), dict(os.environ)
    commands.main(["--lang", "fr", "--help"], standalone_mode=False)
    assert capsys.readouterr().out.startswith("Utilisation")
    assert (gettext.textdomain(), dict(os.environ)) == before
