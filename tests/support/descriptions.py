"""A small mechanism file, and a way to compare descriptions without their places."""

import pytest

from mechsolve.description.keys import Record
from mechsolve.description.reader import parse_description
from mechsolve.messages.errors import InputError

# Four lines, so that what a test adds starts on line 5.
PENDULUM = """\
solids: [0, 1]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0}
"""


def with_lines(text):
    return parse_description(PENDULUM + text, "a.yaml")


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_description(text, "a.yaml")
    return str(caught.value)


def content(value):
    if isinstance(value, Record):
        return {
            key: content(each) for key, each in value if key not in ("place", "given", "source")
        }
    if isinstance(value, dict):
        return {key: content(each) for key, each in value.items()}
    return [content(each) for each in value] if isinstance(value, list) else value
