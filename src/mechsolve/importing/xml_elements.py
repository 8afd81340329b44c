"""An XML file as elements that know their line, read within bounds and with no DTD."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError
from mechsolve.messages.os_errors import os_reason

MAX_BYTES = 10_000_000
MAX_ELEMENTS = 200_000
MAX_LEVELS = 50

_CUT_SHORT = Message("the file ends too early")
_CAUSES = {
    expat.errors.XML_ERROR_NO_ELEMENTS: _CUT_SHORT,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: _CUT_SHORT,
    expat.errors.XML_ERROR_TAG_MISMATCH: Message("this closing tag is not that of the open one"),
    expat.errors.XML_ERROR_DUPLICATE_ATTRIBUTE: Message("an attribute is given twice"),
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: Message("an entity is not defined"),
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: Message("there is more after the last tag"),
    expat.errors.XML_ERROR_MISPLACED_XML_PI: Message("`<?xml` has to start the file"),
}


@dataclass(slots=True)
class XmlElement:
    """A tag with its attributes and the elements in it. Text between tags is not kept."""

    tag: str
    attributes: dict[str, str]
    place: str
    children: list[XmlElement] = field(default_factory=list)

    def all(self, tag: str) -> list[XmlElement]:
        """Its own children with that tag, and not theirs."""
        return [child for child in self.children if child.tag == tag]


def read_xml(path: Path) -> XmlElement:
    """The root element of a file. No entity is expanded and no other file is opened."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        cause = Message("cannot read the file: {reason}", reason=os_reason(error))
        raise InputError(cause, str(path)) from None
    if len(data) > MAX_BYTES:
        cause = Message("a URDF file may be at most {limit} MB", limit=MAX_BYTES // 10**6)
        raise InputError(cause, str(path))
    return _TreeBuilder(str(path), data).root()


class _TreeBuilder:
    def __init__(self, source: str, data: bytes) -> None:
        # Robot tools let blank lines come before `<?xml`, which expat does not.
        self._source, self._data = source, data.lstrip() if b"\0" not in data[:2] else data
        self._skipped = data.count(b"\n", 0, len(data) - len(self._data))
        self._open = [XmlElement("", {}, source)]
        self._count = 0
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda tag: self._open.pop()
        self._parser.StartDoctypeDeclHandler = self._doctype

    def root(self) -> XmlElement:
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            reason: Words = _CAUSES.get(expat.ErrorString(error.code) or "") or Message(
                "unexpected character in column {column}", column=error.offset + 1
            )
            cause = Message("this is not well-formed XML: {reason}", reason=reason)
            raise InputError(cause, self._place()) from None
        except (LookupError, ValueError):
            cause = Message("its encoding is not supported; save the file as UTF-8")
            raise InputError(cause, self._place()) from None
        return self._open[0].children[0]

    def _place(self) -> str:
        return f"{self._source}:{self._parser.CurrentLineNumber + self._skipped}"

    def _doctype(self, name: str, system: str | None, public: str | None, subset: bool) -> None:
        if system is not None or public is not None or subset:
            cause = Message("a DTD and its entities are not read: remove the `<!DOCTYPE>`")
            raise InputError(cause, self._place())

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._count += 1
        if self._count > MAX_ELEMENTS:
            cause = Message("a URDF file may have at most {limit} elements", limit=MAX_ELEMENTS)
            raise InputError(cause, self._place())
        if len(self._open) > MAX_LEVELS:
            cause = Message("elements may be nested at most {limit} deep", limit=MAX_LEVELS)
            raise InputError(cause, self._place())
        element = XmlElement(tag, attributes, self._place())
        self._open[-1].children.append(element)
        self._open.append(element)
