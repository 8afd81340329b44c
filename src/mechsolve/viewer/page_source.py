"""The page in the reader's language, and the only files that are served with it."""

from __future__ import annotations

from importlib.resources import files

import jinja2

from mechsolve.messages.catalogue import Message, in_language

ASSETS = {
    "viewer.css": "text/css",
    **dict.fromkeys(
        (
            "viewer.js",
            "server.js",
            "elements.js",
            "stage.js",
            "sliders.js",
            "fields.js",
            "charts.js",
            "study.js",
        ),
        "text/javascript",
    ),
}
_WORDS = {
    "play": Message("Play"),
    "pause": Message("Pause"),
    "diagram": Message("Kinematic diagram"),
    "inputs": Message("Inputs"),
    "parameters": Message("Parameters"),
    "reset": Message("Back to the file's values"),
    "traced": Message("Traced points"),
    "view": Message("View"),
    "auto": Message("automatic"),
    "projector": Message("Projector"),
    "rates": Message("Speeds"),
    "actuators": Message("Actuators"),
    "free": Message("Free motion"),
    "duration": Message("Duration"),
    "release": Message("Release"),
    "hold": Message("Back to the sliders"),
    "curves": Message("Curves"),
    "add": Message("Plot"),
    "remove": Message("Remove"),
    "formula": Message("A formula"),
    "box": Message("A formula to evaluate, or an equation to verify"),
    "ask": Message("Answer"),
    "explain": Message("Show the working"),
    "mobility": Message("Mobility and hyperstatism"),
    "laws": Message("Input/output laws"),
    "efforts": Message("Efforts"),
    "motion": Message("Equations of motion"),
    "values": Message("Numerical values"),
    "working": Message("Working…"),
    "wrong": Message("The file has a mistake."),
    "kept": Message("The page shows the last version that could be drawn."),
    "gone": Message("mechsolve view has stopped: the page no longer follows the file."),
}


def asset(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text(encoding="utf-8")


def page_html(name: str, language: str) -> str:
    """The page for a file of that name. It is empty until its script asks for the mechanism."""
    with in_language(language):
        words = {key: str(message) for key, message in _WORDS.items()}
    template = jinja2.Environment(autoescape=True).from_string(asset("viewer.html"))
    return template.render(name=name, language=language, words=words)
