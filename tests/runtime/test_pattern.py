import itertools
import re

from hypothesis import assume, given
from hypothesis import strategies as st

from edgeocr import InputError
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.constraints.pattern import compile_pattern

ALPHABET = Alphabet("\0 aB1")
TEXTS = ["".join(chars) for n in range(1, 5) for chars in itertools.product(" aB1", repeat=n)]

atoms = st.sampled_from(
    ["a", "B", "b", ".", r"\d", r"\W", "[^a]", "[A-Z1]", r"[^\s1]", "^", "$", ""]
)
forms = ["{}{}", "({}|{})", "({})*{}", "({})+?{}", "({})?{}", "(?:{}){{1,2}}{}", "(?i:{}){}"]
patterns = st.recursive(
    atoms, lambda inner: st.builds(str.format, st.sampled_from(forms), inner, inner), max_leaves=6
)


@given(patterns)
def test_the_automaton_accepts_what_re_does(pattern):
    expected = [text for text in TEXTS if re.fullmatch(pattern, text)]
    try:
        automaton = compile_pattern(pattern, ALPHABET)
    except InputError:
        assert not expected
        assume(False)

    def accepts(text):
        state = 0
        for char in text:
            if (state := automaton.transitions[state, ALPHABET.classes[char]]) < 0:
                return False
        return automaton.accepting[state]

    assert list(filter(accepts, TEXTS)) == expected
