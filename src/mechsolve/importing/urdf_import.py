"""From a URDF file to the text of a mechanism file that loads."""

from __future__ import annotations

import zlib
from pathlib import Path
from typing import Any, NamedTuple

from mechsolve.description.decoding import MAX_FILE_SIZE
from mechsolve.description.reader import parse_description
from mechsolve.importing.mechanism_writer import MechanismWriter
from mechsolve.importing.mending import with_exact_turns, with_possible_inertias, with_sound_mimics
from mechsolve.importing.omissions import omissions
from mechsolve.importing.robot import brief
from mechsolve.importing.urdf_reader import read_robot
from mechsolve.importing.xml_elements import read_xml
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import listening, note
from mechsolve.model.build.builder import build

_CHECKSUM = "\n# crc32: "


class ImportedRobot(NamedTuple):
    """A mechanism file, and the names that it gives to the robot's joints and links."""

    text: str
    names: dict[str, dict[str, Any]]


def import_urdf(path: Path, exact: bool = False) -> ImportedRobot:
    """Import a robot. What is left out or mended is noted, and kept at the top of the file.

    `exact` keeps rounded quarter turns as they are written.
    """
    root = read_xml(path)
    robot = read_robot(root)
    if not robot.joints:
        raise InputError(Message("this robot has no joint, so it is not a mechanism"), root.place)
    remarks: list[Words] = []
    with listening(remarks.append):
        robot = with_sound_mimics(robot if exact else with_exact_turns(robot))
        writer = MechanismWriter(with_possible_inertias(robot))
    remarks += omissions(root)
    title = Message("Imported from {file} by `mechsolve import`.", file=brief(path.name))
    text = writer.text([title, *(Message("note: {text}", text=each) for each in remarks)])
    try:
        build(parse_description(text, path.stem + ".yaml"))
    except InputError as error:
        cause = Message(
            "this robot makes a mechanism file that does not load: {cause}",
            cause=error.mistakes[0].cause,
        )
        raise InputError(cause, str(path)) from None
    for remark in remarks:
        note(remark)
    names = {
        "variables": _one_or_several(writer.variables),
        "actuators": _one_or_several(writer.actuators),
        "points": writer.points,
        "solids": writer.solids,
    }
    return ImportedRobot(_with_checksum(text), names)


def holds_edits(path: Path) -> bool:
    """Whether replacing a file would lose work: it is neither empty nor as an import left it."""
    if not path.is_file():
        return False
    with path.open(encoding="utf-8", errors="replace") as file:
        text = file.read(MAX_FILE_SIZE)
    return bool(text) and text != _with_checksum(text.rpartition(_CHECKSUM)[0])


def _with_checksum(text: str) -> str:
    return f"{text}{_CHECKSUM}{zlib.crc32(text.encode()):08x}\n"


def _one_or_several(by_joint: dict[str, list[str]]) -> dict[str, Any]:
    return {joint: names[0] if len(names) == 1 else names for joint, names in by_joint.items()}
