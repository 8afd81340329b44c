"""Reads the pages of the manual: their sections, their tables and their examples."""

from __future__ import annotations

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name: str) -> str:
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def write_files(text: str) -> None:
    """Save each file of a page in the current folder, under the name in its first comment."""
    for file in (*blocks(text, "yaml"), *blocks(text, "xml")):
        Path(file.split()[1]).write_text(file, encoding="utf-8")


def sections(text: str) -> dict[str, str]:
    """The text under each heading, down to the next one."""
    _, *parts = re.split(r"(?m)^##+ (.*)\n", text)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def spans(text: str) -> list[str]:
    return re.findall("`(.*?)`", text)


def rows(text: str) -> list[list[list[str]]]:
    """The code spans of each cell, for each row of the tables but their headers."""
    lines = re.findall(r"(?m)^\| .*$(?!\n\|-)", text)
    return [[spans(cell) for cell in line[2:-2].split(" | ")] for line in lines]
