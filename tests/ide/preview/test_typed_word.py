import pytest

from fadsl.ide.preview.typed_word import UnusableWord, read_typed
from fadsl.semantics.phrases import spelled
from fadsl.theory.words import Lasso
from tests.ide.preview.looking import ENDS, look

AB, COINS = ("a", "b"), ("coin", "push")


@pytest.mark.parametrize(
    ("text", "alphabet", "word"),
    [
        (" abba ", AB, tuple("abba")),
        ('"ab"', AB, AB),
        ("ε", AB, ()),
        ("eps", AB, ()),
        ("a^3 b", AB, tuple("aaab")),
        ("coin push", COINS, COINS),
        ("coinpush", COINS, COINS),
        ("(x+x)*x", tuple("()*+x"), tuple("(x+x)*x")),
        ("x^x", ("^", "x"), tuple("x^x")),
        ('a";//', AB, tuple('a";//')),
        ("' 'a", (" ", "a"), (" ", "a")),
        ('"ab" "ba"^ω', AB, Lasso(AB, ("b", "a"))),
        ("coin (push)^omega", COINS, Lasso(("coin",), ("push",))),
    ],
)
def test_spellings(text, alphabet, word):
    assert read_typed(text, alphabet) == word
    assert read_typed(spelled(word, alphabet), alphabet) == word


@pytest.mark.parametrize(
    "text", ['"ab', '"a", "b"', '"a"*', '"a" X', '"a"; assert', '"a" worth 2', "a^", "a\nb"]
)
def test_what_is_not_one_word_is_refused(text):
    with pytest.raises(UnusableWord, match="not one word"):
        read_typed(text, AB)


def test_a_word_with_two_readings_is_refused():
    with pytest.raises(UnusableWord, match="can be read as"):
        read_typed("aab", ("a", "aa", "b"))


@pytest.mark.parametrize(
    ("text", "word", "problem"),
    [
        (ENDS, "a^ω", "reads finite words"),
        ("regex R = a^ω", "a", "reads infinite words"),
        (ENDS, "a^{9000}", "up to 5,000 symbols"),
    ],
)
def test_a_word_that_does_not_fit_leaves_the_picture(text, word, problem):
    answer = look(text, word=word)
    assert problem in answer.word_error
    assert answer.svg
    assert answer.run is None
