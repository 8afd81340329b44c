"""Messages set in a report: what is typeset, and what gets a capital."""

import pytest

from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Verbatim, in_language, joined, translations
from mechsolve.report.blocks import Paragraph, Tex
from mechsolve.report.parts.mechanics import _COMMAND_HINT
from mechsolve.report.plan import _COVERED_NOTES
from mechsolve.report.setting import Typesetter
from mechsolve.report.wording import line_of, sentence
from mechsolve.results.answer import ActionPair, Capitalised, CountEquation, Step, bullet


def test_fields_are_typeset_and_text_that_looks_like_them_is_not():
    fields = [ActionPair("0", "1"), "a -> b", CountEquation("Ec = 6*1"), "m = 1", t.Name("x")]
    words = joined("|", fields)
    assert line_of(words) == ["0 → 1|a -> b|", Tex(r"E_c = 6 \times 1"), "|m = 1|", Tex("x")]


def test_a_bullet_is_known_by_its_class_and_not_by_its_dash():
    steps = [Step(bullet("one")), Step("- two"), Step("three", leads=True)]
    assert [step.spelled(str) for step in steps[:2]] == ["- one", "- two"]
    assert list(Typesetter(())(steps)) == [
        Paragraph(["one"], "bullet"),
        Paragraph(["- two"]),
        Paragraph(["three"], "lead"),
    ]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (Verbatim("this is `odd`"), "This is odd."),
        (Verbatim("{name} turns", name="theta"), "theta turns."),
        (joined("; ", [Verbatim("first"), Verbatim("second.")]), "First; second."),
        (joined("; ", [Verbatim("{name} turns", name="x"), "y"]), "x turns; y."),
    ],
)
def test_a_sentence_gets_a_capital_unless_a_name_comes_first(words, expected):
    assert line_of(sentence(words)) == [expected]


def test_a_remark_keeps_its_formulas():
    words = Verbatim("between {low} and 1", low=t.Name("C_min"))
    assert line_of(sentence(words)) == ["Between ", Tex(r"C_{\mathrm{min}}"), " and 1."]


def test_the_capital_goes_to_the_first_word_of_each_language():
    words = Capitalised(Verbatim("{first} x", first=Message("solid")))
    for language, expected in (("en", "Solid x"), ("fr", "Solide x")):
        with in_language(language):
            assert str(words) == expected


@pytest.mark.parametrize("template", sorted({*_COVERED_NOTES, _COMMAND_HINT}))
def test_the_notes_that_a_report_leaves_out_still_exist(template):
    assert translations("fr").gettext(template) != template
