"""Bring each translation in step with the source, and compile it: `make messages`.

A new template gets an empty translation, to be filled in the .po file before running this again.
A template that has left the source is dropped.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parents[1] / "src" / "mechsolve"
KEYWORDS = {"Message": 1, "Plural": 2}  # how many of the first arguments are templates
# gettext's usual rule. Babel's own has a third form, for whole millions.
PLURAL_FORMS = {"fr": "nplurals=2; plural=(n > 1);"}


def message_calls(package: Path) -> Iterator[tuple[Path, ast.Call]]:
    """Every `Message(...)` and `Plural(...)` in the source, with its file.

    Read from the syntax tree, since Babel's extractor loses calls that are nested in one another.
    """
    for path in sorted(package.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in KEYWORDS:
                yield path, node


def templates(call: ast.Call) -> tuple[str, ...]:
    """The template of a message, or the two of a plural; nothing unless they are literals."""
    given = call.args[: KEYWORDS[call.func.id]]
    if all(isinstance(each, ast.Constant) and isinstance(each.value, str) for each in given):
        return tuple(each.value for each in given)
    return ()


def update(po: Path, package: Path) -> list[str]:
    """Rewrite a .po file and the .mo file beside it. Gives the templates left to translate."""
    with po.open("rb") as file:
        old = read_po(file)
    new = Catalog(header_comment=old.header_comment, fuzzy=False)
    headers = dict(old.mime_headers) | {"Plural-Forms": PLURAL_FORMS[old.locale_identifier]}
    new.mime_headers = list(headers.items())
    missing = set()
    for path, call in message_calls(package):
        if not (found := templates(call)):
            raise SystemExit(f"{path}:{call.lineno}: the template has to be a string literal")
        plural, known = len(found) > 1, old.get(found[0])
        if known and known.pluralizable != plural:
            known = None
        if plural:
            forms = known.string[: new.num_plurals] if known else ("",) * new.num_plurals
            entry = new.add(found, tuple(forms))
        else:
            forms = (known.string if known else "",)
            entry = new.add(found[0], forms[0])
        if known:
            entry.flags |= known.flags & {"fuzzy"}
            entry.user_comments = known.user_comments
        if entry.fuzzy or not all(forms):
            missing.add(found[0])
    with po.open("wb") as file:
        write_po(file, new, width=100, no_location=True, sort_output=True)
    with po.open("rb") as source, po.with_suffix(".mo").open("wb") as compiled:
        write_mo(compiled, read_po(source))
    return sorted(missing)


if __name__ == "__main__":
    for catalogue in sorted(PACKAGE.glob("messages/locale/*/LC_MESSAGES/*.po")):
        for template in update(catalogue, PACKAGE):
            print(f"to translate in {catalogue}: {template!r}")
