import itertools
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from edgeocr import InputError
from edgeocr_runtime.alphabet import PLAIN_FORMS, Alphabet
from edgeocr_runtime.constraints.kinds import compile_as
from edgeocr_runtime.constraints.pattern import compile_pattern
from models import DEFAULT, decoder_for

ALPHABET = Alphabet("\0 aB1")
READER = decoder_for(ALPHABET).native
TEXTS = ["".join(chars) for n in range(1, 5) for chars in itertools.product(" aB1", repeat=n)]
# The engine's own syntax is what Java and C pass.
COMPILERS = {
    "python": lambda pattern: compile_pattern(READER, ALPHABET, pattern),
    "engine": lambda pattern: compile_as(READER, "pattern", pattern),
}

atoms = st.sampled_from(
    ["a", "B", "b", ".", r"\d", r"\W", "[^a]", "[A-Z1]", r"[^\s1]", "^", "$", "", r"\x31", "[]a-]"]
)
forms = ["{}{}", "({}|{})", "({})*{}", "({})+?{}", "({})?{}", "(?:{}){{1,2}}{}", "(?i:{}){}"]
patterns = st.recursive(
    atoms, lambda inner: st.builds(str.format, st.sampled_from(forms), inner, inner), max_leaves=6
)


@pytest.mark.parametrize("syntax", COMPILERS)
@given(pattern=patterns)
def test_the_automaton_accepts_what_re_does(syntax, pattern):
    expected = [text for text in TEXTS if re.fullmatch(pattern, text)]
    try:
        automaton = COMPILERS[syntax](pattern)
    except InputError:
        assert not expected
        assume(False)
    assert [t for t in TEXTS if automaton.accepts([ALPHABET.classes[c] for c in t])] == expected


@pytest.mark.parametrize(
    "pattern",
    [
        "(a",
        "a)",
        "[a",
        "*a",
        "a{2,1}",
        "a{x}",
        "a++",
        "[a&&B]",
        "[[a]]",
        "[B-1]",
        "(?=a)a",
        "a\\",
        r"(a)\1",
        r"\ba",
        r"\p{L}",
        "(?x)a",
        r"\U7fffffff",
        "(" * 9999,
    ],
)
def test_the_engine_refuses_what_it_might_misread(pattern):
    with pytest.raises(InputError, match="the pattern cannot be used"):
        COMPILERS["engine"](pattern)


def test_the_engine_gives_entries_the_same_plain_forms_as_python():
    reader = decoder_for(DEFAULT.alphabet).native
    lexicon = compile_as(reader, "lexicon", f" a \u00a0{''.join(PLAIN_FORMS)}\r\n")
    assert lexicon.entries() == [f"a {''.join(PLAIN_FORMS.values())}"]
