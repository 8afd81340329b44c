"""Repair what people type and YAML would misread, keeping every line where it is."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mechsolve.language.spelling import NAME_PART, composed
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import Mistakes, Text, located

# Stands for a comma that YAML must not split at. Users' text cannot hold it.
KEPT_COMMA = "\ue000"

LINE_ENDS = re.compile(r"\r+\n?|[\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_SPACES = re.compile("[\t\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]")
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SYMBOL_FONT = re.compile("[\ue000-\uf8ff]")
_TAB_INDENT = re.compile(r" *\t[ \t]*[^ \t#]")
_DASH = re.compile(r"^( *)(?:[–—−] |-(?=\{))")
_KEY = rf"(?:{NAME_PART}|['’′.·()])++ *+:(?=[^\s/])"
_TIGHT_COLON = re.compile(rf"^ *+(?:- +)?{_KEY}")
_IN_BRACES = re.compile(rf"[{{,] *+{_KEY}|[{{}}]")
_SPACED_MINUS = re.compile(r"(: ++-) ++(?=[\w(√])")
_FENCE = re.compile(r"^ {0,3}(?:`{3,}|~{3,})[\w ]*$", re.MULTILINE)
_FILE_KEY = re.compile(r"^[a-z_]+ ?:", re.MULTILINE)
_BRACKET_SIGNS = re.compile(r"[(),{}\[\]#]|:\s")


def repaired(text: str, source: str) -> str:
    """The text with ordinary spaces, dashes and line ends, and a space after each key's colon.

    The commas inside formulas become `KEPT_COMMA`. Characters that cannot be repaired are refused.
    """
    text = _INVISIBLE.sub("", LINE_ENDS.sub("\n", text)).removesuffix("\x1a")
    text = _unfenced(text)
    _refuse_bad_characters(text, source)
    lines = []
    for number, line in enumerate(_SPACES.sub(" ", text).split("\n"), 1):
        if not line.isascii():
            with located(Text(line, f"{source}:{number}")):
                line = composed(line)
        lines.append(line and _TIGHT_COLON.sub(r"\g<0> ", _DASH.sub(r"\1- ", line)))
    text = _spaced_in_braces("\n".join(_with_dashes(lines)))
    # YAML would take the sign of `gravity: - g*y0` for the start of a list.
    return _keep_commas(_SPACED_MINUS.sub(r"\1", text))


def _unfenced(text: str) -> str:
    """What a Markdown fence holds, on its own lines, if the file is one fenced block."""
    fences = list(_FENCE.finditer(text))
    if len(fences) not in (1, 2) or _FILE_KEY.search(text, 0, fences[0].start()):
        # A lone fence at the end was copied with the text above it.
        is_last = len(fences) == 1 and not text[fences[0].end() :].strip()
        return text[: fences[0].start()] if is_last else text
    start, end = fences[0].end(), fences[1].start() if fences[1:] else len(text)
    if _FILE_KEY.search(text, end):
        return text
    return "\n" * text.count("\n", 0, start) + text[start:end]


def _with_dashes(lines: list[str]) -> Iterator[str]:
    """A `•` is a bullet under a key or another bullet; on a formula's next line it multiplies."""
    under_a_key = False
    column = -1
    for line in lines:
        words = line.partition("#")[0].strip()
        indent = len(line) - len(line.lstrip())
        if words[:2] in ("• ", "- ") and (under_a_key or indent <= column):
            line, column = f"{line[:indent]}-{line[indent + 1 :]}", indent
        elif words and indent <= column:
            column = -1
        under_a_key = words.endswith(":") if words else under_a_key
        yield line


def _spaced_in_braces(text: str) -> str:
    """`{x:3, y:4}` lacks its spaces; outside braces, `a,b:c` is only text."""
    depth = 0

    def spaced(found: re.Match[str]) -> str:
        nonlocal depth
        if found[0].startswith("{"):
            depth += 1
        elif found[0] == "}":
            depth = max(0, depth - 1)
        return found[0] + " " if depth and found[0][-1] == ":" else found[0]

    return _IN_BRACES.sub(spaced, text)


def _refuse_bad_characters(text: str, source: str) -> None:
    mistakes = Mistakes()
    for number, line in enumerate(text.split("\n"), 1):
        place = f"{source}:{number}"
        if found := CONTROL.search(line):
            mistakes.add(
                Message("control character U+{code:04X}: delete it", code=ord(found[0])), place
            )
        elif found := _SYMBOL_FONT.search(line):
            mistakes.add(
                Message(
                    "character U+{code:04X} only has a meaning in the font that it was copied "
                    "from: type it again",
                    code=ord(found[0]),
                ),
                place,
            )
        elif _TAB_INDENT.match(line):
            mistakes.add(
                Message("a tab indents `{line}`: indent with spaces", line=line.strip()[:60]), place
            )
    mistakes.stop_if_any()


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
