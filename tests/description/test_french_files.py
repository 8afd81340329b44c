"""Errors on files, the schema and the starter file, in French."""

import json

import pytest

from mechsolve.description.bundled import starter_bytes
from mechsolve.description.decoding import read_text
from mechsolve.description.reader import parse_description, read_description
from mechsolve.description.schema import json_schema
from mechsolve.messages.catalogue import in_language
from mechsolve.messages.errors import InputError
from support.descriptions import PENDULUM, content, refusal


@pytest.mark.parametrize(
    ("line", "french"),
    [
        ("  - {solids: [0, 1]}", "il manque la clé `type` dans une liaison"),
        ("  - pivot", "attend une liaison, comme `{type: ..., solids: ...}`, mais contient"),
        ("  - {type: pivot, solids: [0]}", "2 éléments, mais contient une liste de 1 élément"),
        ("  - {type: a, solids: [0, 1], hand: up}", "`hand` attend `right` ou `left`"),
        ("pesanteur: -g*y0", "clé inconnue `pesanteur` dans le fichier"),
        ("gravity:", "`x1 + y1`, mais sa valeur est vide"),
        ("solids: [0]", "`solids` figure deux fois : d'abord à la ligne 1"),
        ("parameters: {2L: 1}", "`2L` n'est pas un nom : commencez par une lettre"),
        ("parameters: {L = 1}", "écrivez `nom: valeur`, avec un deux-points"),
        ("inputs: [a, b", "il manque une virgule ou un `]` fermant"),
        ("\tname: a", "indenté par une tabulation"),
        ("name: a\x01", "caractère de contrôle U+0001"),
        ("format: 2", "lit le format 1, pas le format `2`"),
    ],
)
def test_a_bad_file_is_explained_in_french(line, french):
    with in_language("fr"):
        message = refusal(PENDULUM + line)
    assert message.startswith("a.yaml:5")
    assert french in message


def test_the_reason_why_a_file_cannot_be_read_is_in_french(tmp_path):
    with pytest.raises(InputError) as caught:
        read_text(tmp_path / "gone.yaml", "gone.yaml")
    with in_language("fr"):
        assert "lire le fichier : fichier ou dossier introuvable" in str(caught.value).lower()
    with in_language("en"):
        assert "cannot read the file: No such file or directory" in str(caught.value)


def test_a_document_is_named_in_french(tmp_path):
    (path := tmp_path / "a.yaml").write_bytes(b"%PDF-1.7")
    with in_language("fr"), pytest.raises(InputError, match="ce fichier est un PDF"):
        read_description(path)


def test_the_schema_is_described_in_the_current_language():
    for language, wording in [("fr", "Le nom du mécanisme."), ("en", "The name of the mechanism.")]:
        with in_language(language):
            schema = json.loads(json.dumps(json_schema()))
        assert schema["properties"]["name"]["description"] == wording


def test_both_starter_files_describe_the_same_mechanism():
    def starter(language):
        with in_language(language):
            return content(parse_description(starter_bytes().decode(), "new.yaml"))

    english, french = starter("en"), starter("fr")
    assert french["solids"]["1"] == "manivelle"
    assert list(french["solids"]) == list(english["solids"])
    assert french["joints"][3]["type"] == "glissière"
    french["joints"][3]["type"] = "prismatic"
    assert french | {"name": english["name"], "solids": english["solids"]} == english
