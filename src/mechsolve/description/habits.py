"""Mend what people type and YAML would misread, keeping every line where it is."""

from __future__ import annotations

import re
import unicodedata

from mechsolve.errors import Problems

# Stands for a comma that YAML must not split at. Users' text cannot hold it.
KEPT_COMMA = "\ue000"

_LINE_ENDS = re.compile(r"\r+\n?|[\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_SPACES = re.compile("[\t\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]")
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SYMBOL_FONT = re.compile("[\ue000-\uf8ff]")
_TAB_INDENT = re.compile(r" *\t[ \t]*[^ \t#]")
_BULLET = re.compile(r"^( *)(?:[–—−•] |-(?=\{))", re.MULTILINE)
_TIGHT_COLON = re.compile(r"((?:^ *+(?:- +)?|[{,] *+)\w++ *+:)(?=[^\s/])", re.MULTILINE)
_BRACKET_SIGNS = re.compile(r"[(),{}\[\]#]|:\s")


def mended(text: str, source: str) -> str:
    text = _INVISIBLE.sub("", _LINE_ENDS.sub("\n", text)).removesuffix("\x1a")
    _refuse_bad_characters(text, source)
    text = unicodedata.normalize("NFC", _SPACES.sub(" ", text))
    text = _TIGHT_COLON.sub(r"\1 ", _BULLET.sub(r"\1- ", text))
    return _keep_commas(text)


def _refuse_bad_characters(text: str, source: str) -> None:
    problems = Problems()
    for number, line in enumerate(text.split("\n"), 1):
        place = f"{source}:{number}"
        if found := CONTROL.search(line):
            problems.add(f"control character U+{ord(found[0]):04X}: delete it", place)
        elif found := _SYMBOL_FONT.search(line):
            problems.add(
                f"character U+{ord(found[0]):04X} only has a meaning in the font that it was "
                "copied from: type it again",
                place,
            )
        elif _TAB_INDENT.match(line):
            problems.add(f"a tab indents `{line.strip()[:60]}`: indent with spaces", place)
    problems.stop_if_any()


def _keep_commas(text: str) -> str:
    """A comma between round brackets, as in `[V(E,5/0) = 0]`, belongs to the formula."""
    letters = list(text)
    opened: list[list[int]] = []
    for sign in _BRACKET_SIGNS.finditer(text):
        if sign[0] == "(":
            opened.append([])
        elif not opened:
            continue
        elif sign[0] == ",":
            opened[-1].append(sign.start())
        elif sign[0] == ")":
            for at in opened.pop():
                letters[at] = KEPT_COMMA
        else:
            opened.clear()
    return "".join(letters)
