"""The LaTeX of the formula printer, as MathML that a browser lays out as TeX would."""

from __future__ import annotations

import html
import re
from functools import cache
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from mechsolve.messages.notes import say
from mechsolve.output.formulas.latex import escape

_TEXT = re.compile(r"\\text\{((?:\\.|[^{}\\]|\{(?:\\.|[^{}\\])*\})*)\}")
_PRIVATE = 0xF0000  # letters that the converter would misread wait there
_FUNCTION = re.compile(r"(?:arc)?(?:sin|cos|tan)|exp|ln")
_DOTS = {"˙": ".", "¨": "..", "\u20db": "..."}  # the accents are too faint to be seen
_TIGHT = {"lspace": "0", "rspace": "0"}


def mathml(source: str, display: bool = False, follows: bool = False) -> str:
    """`follows` another piece of the same formula, so that its first sign is a binary one."""
    source = _TEXT.sub(lambda found: rf"\text{{{_hidden(found[1])}}}", source)
    source = re.sub(r"\\(?:operatorname|mathrm)\{(\w+)\}", r"\\text{\1}", source)
    source = re.sub(r"(?<=\d)\{,\}(?=\d)", ".", source).replace(r"^{\circ}", r"\text{°}")
    root = convert_to_element(source)
    root.attrib = {"displaystyle": "true"} if display else {}
    for node in root.iter():
        node.text = node.text and "".join(map(_shown, html.unescape(node.text)))
    for node in list(root.iter()):
        _mend(node)
    if follows:
        root[0].insert(0, Element("mi"))
    return tostring(root, encoding="unicode")


@cache
def _spelled() -> dict[str, str]:
    return {escape(chr(code)): chr(code) for code in range(0x2200, 0x1F, -1)}


def _hidden(text: str) -> str:
    """The letter that `escape` wrote for TeX's text fonts."""
    code = re.fullmatch(r"\{\[\}U\+(\w+)\{\]\}", text)
    letters = chr(int(code[1], 16)) if code else _spelled().get(text, text)
    return "".join(chr(_PRIVATE + ord(each)) if each.isascii() else each for each in letters)


def _shown(letter: str) -> str:
    return chr(ord(letter) - _PRIVATE) if 0 <= ord(letter) - _PRIVATE < 128 else letter


def _mend(node: Element) -> None:
    if node.tag == "mn" and node.text:
        node.text = node.text.replace(".", say(".", ","))
    elif node.tag == "mo" and node.text in ("/", None, ""):
        node.attrib |= _TIGHT
    elif node.tag == "mi" and "Α" <= (node.text or "") <= "Ω":
        node.set("mathvariant", "normal")
    elif node.tag == "mover":
        node.set("accent", "true")
        mark = node[1]
        if mark.text in _DOTS:
            mark.text, mark.attrib = _DOTS[mark.text], {"class": "dots"}
        elif mark.text == "→":
            # The converter marks `\vec` as the one that stretches, which is the reverse of TeX.
            single = bool(mark.get("stretchy"))
            mark.attrib = {"stretchy": str(not single).lower(), "class": "arrow"}
    elif node.tag == "mrow":
        for place, (first, second) in reversed(list(enumerate(pairwise(node), 1))):
            if _is_function(first) and second.tag in ("mi", "msub", "mover", "mtext"):
                node.insert(place, Element("mspace", width="0.167em"))
            elif (
                first.tag == "mo" and first.text in ("=", ",", "(", "[", "≥") and second.text == "−"
            ):
                second.attrib |= _TIGHT


def _is_function(node: Element) -> bool:
    name = node[0] if node.tag == "msup" else node
    return name.tag == "mi" and bool(_FUNCTION.fullmatch(name.text or ""))
