"""Files as they are typed and saved give the same description as clean ones."""

import unicodedata

import pytest

from mechsolve.description.reader import parse_description, read_description
from mechsolve.messages.errors import InputError
from support.descriptions import PENDULUM, content, refusal, with_lines

ACCENTED = PENDULUM + "name: Éolienne à 45°\nparameters: {élan: 2 m/s²}\n"


def saved(folder, data):
    (path := folder / "a.yaml").write_bytes(data)
    return read_description(path)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    file = saved(tmp_path, ACCENTED.replace("\n", line_end).encode(encoding))
    assert (file.name, file.parameters) == ("Éolienne à 45°", {"élan": "2 m/s²"})
    assert file.parameters["élan"].place.endswith("a.yaml:6")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("name: é\n".encode() + "# é".encode("cp1252"), "a.yaml:2: this line is not in UTF-8"),
        (b"PK\x03\x04", "office document"),
        (b"%PDF-1.7", "a PDF"),
        (rb"{\rtf1", "rich text"),
    ],
)
def test_what_is_not_plain_text(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        saved(tmp_path, data)


@pytest.mark.parametrize(
    "typed",
    [
        unicodedata.normalize("NFD", ACCENTED),
        ACCENTED.replace(" ", "\u00a0"),
        ACCENTED.replace(":", "\u202f:"),
        ACCENTED.replace(": ", ":"),
        ACCENTED.replace(": ", ":\t"),
        ACCENTED.replace(", ", ","),
        ACCENTED.replace("- ", "– "),
        ACCENTED.replace("- ", "• "),
        ACCENTED.replace("- ", "-"),
        ACCENTED.replace("solids", "SOLIDS").replace("type", "Type"),
        ACCENTED.replace("origin", "Origine"),
        ACCENTED.replace("axis", "ax\u200bis"),
    ],
    ids=range(12),
)
def test_typing_habits(typed):
    clean = parse_description(ACCENTED, "a.yaml")
    assert content(parse_description(typed, "a.yaml")) == content(clean)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("start: {x: 4,5 cm}", {"x": "4,5 cm"}),
        ("start: {θ: -0,5,y: 1,5*2,5}", {"θ": "-0,5", "y": "1,5*2,5"}),
        ("start: {V(E,5/0).y1: 1 500,5}", {"V(E,5/0).y1": "1 500,5"}),
        ("start: {θ':1, ẍ:2, OB.y0:3}", {"θ'": "1", "ẍ": "2", "OB.y0": "3"}),
        ("parameters: {θ₁: 1, L₂: 2}", {"theta1": "1", "L2": "2"}),
        ("inputs: λ", ["lambda"]),
        ("constraints: [V(E,5/0).y1 = 0, a = 1,5]", ["V(E,5/0).y1 = 0", "a = 1,5"]),
        ("constraints: [a = 1,2*b = 3]", ["a = 1", "2*b = 3"]),
        ("expect:\n  • a = b\n    • c\n  • d = e", ["a = b • c", "d = e"]),
        ("gravity: - g*y0", "-g*y0"),
        ("name: a,b:c", "a,b:c"),
    ],
)
def test_commas_colons_and_signs(text, expected):
    assert getattr(with_lines(text), text.partition(":")[0]) == expected


def inertia(text):
    return f"masses: [{{solid: 1, inertia: {text}}}]"


def radii(text):
    return f"  - {{type: belt, solids: [0, 1], radii: {text}}}"


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("[1,2,3]", ["1", "2", "3"]),
        ("[1,5, 2,5, 3,5]", ["1,5", "2,5", "3,5"]),
        ("[0,5 kg.m²,0,5 kg.m²,0,2 kg.m²]", ["0,5 kg.m²", "0,5 kg.m²", "0,2 kg.m²"]),
        ("[A,B,C,0,0,0]", ["A", "B", "C", "0", "0", "0"]),
        ("[0,0,2 kg.m²]", ["0", "0", "2 kg.m²"]),
    ],
)
def test_the_length_of_a_list_settles_its_commas(text, items):
    assert with_lines(inertia(text)).masses[0].inertia == items


@pytest.mark.parametrize(
    "text",
    [
        inertia("[0,1,0,2,0,3]"),
        radii("[1,5 cm]"),
        radii("[1,5,2]"),
        "constraints: [a = 1,2,5*b = 3]",
        "start: {x: &a 4,5, y: *a}",
    ],
)
def test_a_comma_that_reads_two_ways_is_refused(text):
    assert "write decimals with a point" in refusal(PENDULUM + text)
