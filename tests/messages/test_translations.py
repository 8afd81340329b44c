"""The French catalogue, held against the source. `make messages` brings it up to date."""

import ast
import gettext
import io
import shutil
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

import mechsolve
from update_catalogue import message_calls, templates, update

PACKAGE = Path(mechsolve.__file__).parent
PO = PACKAGE / "messages" / "locale" / "fr" / "LC_MESSAGES" / "mechsolve.po"


@pytest.fixture(scope="module")
def catalogue():
    return read_po(io.BytesIO(PO.read_bytes()), abort_invalid=True)


@pytest.fixture(scope="module")
def entries(catalogue):
    return [entry for entry in catalogue if entry.id]


@pytest.fixture(scope="module")
def calls():
    return list(message_calls(PACKAGE))


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def fields(template):
    """Each field's name, format and conversion."""
    return {tuple(field) for _, *field in Formatter().parse(template) if field[0] is not None}


def test_the_catalogue_holds_the_templates_of_the_source_and_no_other(catalogue, entries, calls):
    in_source = {templates(call) for _, call in calls}
    in_catalogue = {forms(entry.id) for entry in entries}
    assert sorted(in_source - in_catalogue) == []
    assert sorted(in_catalogue - in_source) == []
    assert not catalogue.obsolete


def test_every_template_is_translated(entries):
    assert [each.id for each in entries if each.fuzzy or not all(forms(each.string))] == []


def test_the_french_has_the_fields_of_the_english(entries):
    def agrees(entry):
        # A plural always has its count, which either language may show or spell out.
        free = {("count", "", None)} if entry.pluralizable else set()
        pairs = zip(forms(entry.id), forms(entry.string), strict=False)
        return all(fields(english) - free == fields(french) - free for english, french in pairs)

    assert [entry.id for entry in entries if not agrees(entry)] == []


def test_the_compiled_catalogue_is_that_of_the_po_file(catalogue):
    compiled = io.BytesIO()
    write_mo(compiled, catalogue)
    expected, found = (
        gettext.GNUTranslations(io.BytesIO(each))
        for each in (compiled.getvalue(), PO.with_suffix(".mo").read_bytes())
    )
    # The header names the release of Babel that wrote it.
    assert found._catalog | {"": ""} == expected._catalog | {"": ""}
    assert found.info()["plural-forms"] == expected.info()["plural-forms"]


def test_every_message_has_a_literal_template_whose_fields_are_its_keywords(calls):
    def sound(call):
        found = templates(call)
        named = {name for template in found for name, _, _ in fields(template)}
        counted = {"count"} if len(found) > 1 else set()
        return found and named - counted == {keyword.arg for keyword in call.keywords}

    assert [f"{path}:{call.lineno}" for path, call in calls if not sound(call)] == []


def is_bare_text(node):
    match node:
        case ast.Constant(str(text)):
            return bool(text)
        case ast.JoinedStr():
            return True
        case ast.BinOp(left, _, right) | ast.IfExp(_, left, right):
            return is_bare_text(left) or is_bare_text(right)
    return False


def test_no_error_or_note_is_given_as_a_bare_string():
    takers = ("InputError", "NoAnswerError", "MechsolveError", "note")
    bare = []
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and node.args and is_bare_text(node.args[0]):
                called = ast.unparse(node.func)
                if called in takers or called.endswith("mistakes.add"):
                    bare.append(f"{path.relative_to(PACKAGE)}:{node.lineno}")
    assert bare == []


def test_an_update_keeps_translations_adds_templates_and_drops_the_rest(tmp_path):
    po = Path(shutil.copy(PO, tmp_path))
    (tmp_path / "code.py").write_text(
        'Message("error: {cause}", cause=f([Plural("{count} cog", "{count} cogs", 2)]))'
    )
    assert update(po, tmp_path) == ["{count} cog"]
    first = po.read_bytes()
    assert {each.id: each.string for each in read_po(io.BytesIO(first)) if each.id} == {
        "error: {cause}": "erreur : {cause}",
        ("{count} cog", "{count} cogs"): ("", ""),
    }
    update(po, tmp_path)
    assert po.read_bytes() == first
