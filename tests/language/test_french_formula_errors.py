"""Bad formulas and units are explained in French."""

import pytest

from mechsolve.language.parser import parse_equation, parse_formula, parse_value
from mechsolve.language.units import parse_unit
from mechsolve.messages.catalogue import in_language
from mechsolve.messages.errors import InputError, Text, located
from mechsolve.messages.notes import listening


def error_of(parse, text):
    with pytest.raises(InputError) as caught, located(Text(text, "--at")):
        parse(text)
    return caught.value


@pytest.mark.parametrize(
    ("parse", "text", "french"),
    [
        (parse_formula, "a +", "il manque un nombre ou un nom après `a +`"),
        (parse_formula, "(a", "il manque un `)` fermant après `(a`"),
        (parse_formula, "*a", "inattendu `*` au début : il faut ici un nombre ou un nom"),
        (parse_formula, "a = b", "une formule est attendue ici, pas une équation"),
        (parse_formula, "a § b", "inattendu `§` (nom Unicode : section sign) après `a`"),
        (parse_formula, "sin(a; b)", "`sin` prend 1 argument, et non 2"),
        (parse_formula, "atan2(a)", "`atan2` prend 2 arguments, et non 1"),
        (parse_formula, "V(P)", "`V(...)` s'écrit comme `V(P,2/0)` ou `V(P/0)`"),
        (parse_formula, "cosinus(a)", "fonction ou nom inconnu `cosinus`"),
        (parse_formula, "a^200", "un exposant vaut au plus 100"),
        (parse_value, "1,500", "`1,500` est ambigu : écrivez `1.500` ou `1500`"),
        (parse_value, "10 millimetres", "unité ou nom inconnu `millimetres`"),
        (parse_equation, "x =", "il manque le membre de droite de l'équation"),
        (parse_equation, "= x", "il manque le membre de gauche de l'équation"),
        (parse_unit, "mmm", "unité inconnue `mmm`"),
    ],
)
def test_a_bad_formula_is_explained_in_french(parse, text, french):
    error = error_of(parse, text)
    with in_language("fr"):
        assert french in str(error)
    with in_language("en"):
        assert french not in str(error)


@pytest.mark.parametrize("text", ["1,500", "2×103", "t(0)", "t(2/1)", "a/2 b", "sqrt", "§"])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_cause_that_quotes_the_whole_text_is_not_preceded_by_it(text, language):
    with in_language(language):
        assert str(error_of(parse_formula, text)).count(f"`{text}`") == 1


def test_a_note_on_a_formula_is_in_french():
    notes = []
    with listening(notes.append):
        parse_formula("cos(60)")
    with in_language("fr"):
        assert str(*notes) == "`cos(60)` est en radians ; pour des degrés, écrivez `cos(60 deg)`"
