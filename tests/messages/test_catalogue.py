"""Messages as data, and the choice of their language."""

import errno

import pytest

from mechsolve.messages.catalogue import Message, Plural, environment_language, in_language, joined
from mechsolve.messages.errors import InputError, Text, located
from mechsolve.messages.os_errors import os_reason


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "fr_FR.UTF-8"}, "fr"),
        ({"LANG": "de_DE.UTF-8"}, "en"),
        ({"LANG": "en_GB", "LC_MESSAGES": "fr_BE"}, "fr"),
        ({"LC_MESSAGES": "fr_BE", "LC_ALL": "C"}, "en"),
        ({"LC_ALL": "en_GB", "LANGUAGE": "de:fr_CA:en"}, "fr"),
        ({"LC_ALL": "fr_FR", "LANGUAGE": "en:fr"}, "en"),
        ({"LC_ALL": "fr_FR", "LANGUAGE": "de"}, "fr"),
    ],
)
def test_the_environment_is_read_in_gettext_s_order(monkeypatch, variables, language):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    assert environment_language() == language


def test_an_error_takes_the_language_in_which_it_is_shown():
    with pytest.raises(InputError) as raised, located(Text("a/b", "arm.yaml:3")):
        raise InputError(os_reason(OSError(errno.ENOENT, "whatever the system says")))
    assert str(raised.value) == "arm.yaml:3: in `a/b`: No such file or directory"
    with in_language("fr"):
        assert str(raised.value) == "arm.yaml:3: dans `a/b` : Fichier ou dossier introuvable"


def test_a_rare_system_error_keeps_its_own_words():
    assert os_reason(OSError(errno.EXDEV, "Cross-device link")) == "Cross-device link"


def test_users_text_is_neither_translated_nor_taken_for_a_template():
    with in_language("fr"):
        found = str(Message("error: {cause}", cause=joined(" {0} ", ["required", "", "{cause}"])))
    assert found == "erreur : required {0} {cause}"


def test_zero_is_plural_in_english_and_singular_in_french():
    one, many = "Got unexpected extra argument ({args})", "Got unexpected extra arguments ({args})"
    none = Plural(one, many, 0, args="")
    assert str(none) == "Got unexpected extra arguments ()"
    with in_language("fr"):
        assert str(none) == "Argument en trop ()"
