"""The LaTeX of the formula printer, as MathML that a browser lays out as TeX would."""

from __future__ import annotations

import html
import re
from functools import cache
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from mechsolve.output.formulas.latex import escape
from mechsolve.report.writers.math_lines import decimal_mark

_TEXT = re.compile(r"\\text\{((?:\\.|[^{}\\]|\{(?:\\.|[^{}\\])*\})*)\}")
_PRIVATE = 0xF0000  # letters that the converter would misread wait there
_FUNCTION = re.compile(r"(?:arc)?(?:sin|cos|tan)|exp|ln")
_DOTS = {"˙": ".", "¨": "..", "\u20db": "..."}  # the accents are too faint to be seen
_TIGHT = {"lspace": "0", "rspace": "0"}


def mathml(source: str, display: bool = False, follows: bool = False) -> str:
    """A `<math>` element. If it `follows` a piece of the same formula, its first sign is binary."""
    source = _TEXT.sub(lambda found: rf"\text{{{_protected(found[1])}}}", source)
    source = re.sub(r"\\(?:operatorname|mathrm)\{(\w+)\}", r"\\text{\1}", source)
    source = re.sub(r"(?<=\d)\{,\}(?=\d)", ".", source).replace(r"^{\circ}", r"\text{°}")
    source = re.sub(r"(\\biggr.)\^", r"{\1}^", source)  # or else it loses its size
    root = convert_to_element(source)
    root.attrib = {"displaystyle": "true"} if display else {}
    for node in root.iter():
        node.text = node.text and "".join(map(_restored, html.unescape(node.text)))
    for node in list(root.iter()):
        _adjust_layout(node)
    if follows:
        root[0].insert(0, Element("mi"))
    return tostring(root, encoding="unicode")


@cache
def _unescaped() -> dict[str, str]:
    return {escape(chr(code)): chr(code) for code in range(0x2200, 0x1F, -1)}


def _protected(text: str) -> str:
    """Undo `escape`, and move ASCII to a private plane, out of the converter's sight."""
    code = re.fullmatch(r"\{\[\}U\+(\w+)\{\]\}", text)
    letters = chr(int(code[1], 16)) if code else _unescaped().get(text, text)
    return "".join(chr(_PRIVATE + ord(each)) if each.isascii() else each for each in letters)


def _restored(letter: str) -> str:
    return chr(ord(letter) - _PRIVATE) if 0 <= ord(letter) - _PRIVATE < 128 else letter


def _adjust_layout(node: Element) -> None:
    """Correct the converter's spacing, accents and decimal mark."""
    if node.tag == "mn" and node.text:
        node.text = node.text.replace(".", decimal_mark())
    elif node.tag == "mo" and node.text in ("/", None, ""):
        node.attrib |= _TIGHT
    elif node.tag == "mi" and "Α" <= (node.text or "") <= "Ω":
        node.set("mathvariant", "normal")
    elif node.tag == "mover":
        node.set("accent", "true")
        mark = node[1]
        if mark.text in _DOTS:
            mark.text, mark.attrib = _DOTS[mark.text], {"class": "dots"}
            node[1] = _padded(mark, voffset="0.1em", height="0.25em")  # clear of a low letter
        elif mark.text == "→":
            # The converter marks `\vec` as the one that stretches, which is the reverse of TeX.
            single = bool(mark.get("stretchy"))
            mark.attrib = {"stretchy": str(not single).lower(), "class": "arrow"}
    elif node.tag in ("msub", "msubsup") and node[0].tag == "mover":
        node[0] = _padded(node[0], depth="0")  # or else the index of y drops below that of x
    elif node.tag == "mrow":
        for place, (first, second) in reversed(list(enumerate(pairwise(node), 1))):
            if _is_function(first) and second.tag in ("mi", "msub", "mover", "mtext"):
                node.insert(place, Element("mspace", width="0.167em"))
            elif (
                first.tag == "mo" and first.text in ("=", ",", "(", "[", "≥") and second.text == "−"
            ):
                second.attrib |= _TIGHT


def _padded(node: Element, **sizes: str) -> Element:
    padded = Element("mpadded", sizes)
    padded.append(node)
    return padded


def _is_function(node: Element) -> bool:
    name = node[0] if node.tag == "msup" else node
    return name.tag == "mi" and bool(_FUNCTION.fullmatch(name.text or ""))
