"""The engine's patterns, against Python's `re`."""

import itertools
import random
import re

import pytest

from edgeocr import InputError
from edgeocr_runtime.alphabet import PLAIN_FORMS, Alphabet
from edgeocr_runtime.constraints.kinds import compile_as
from edgeocr_runtime.constraints.pattern import compile_pattern
from models import DEFAULT, decoder_for

pytestmark = pytest.mark.filterwarnings("ignore:Possible .*set:FutureWarning")


class Matcher:
    """Every text of some characters, up to a length."""

    def __init__(self, characters, longest):
        self.alphabet = Alphabet("\0 " + characters)
        self.reader = decoder_for(self.alphabet).native
        spellings = (itertools.product(" " + characters, repeat=n + 1) for n in range(longest))
        texts = map("".join, itertools.chain(*spellings))
        self.texts = {text: [self.alphabet.classes[c] for c in text] for text in texts}

    def by_re(self, pattern):
        return list(filter(re.compile(pattern).fullmatch, self.texts))

    def by_engine(self, pattern, host="python"):
        try:
            if host == "python":
                automaton = compile_pattern(self.reader, pattern)
            else:
                automaton = compile_as(self.reader, "pattern", pattern)
        except InputError as error:
            if "matches no text" in str(error):
                return []
            raise
        return [text for text, labels in self.texts.items() if automaton.accepts(labels)]


SHORT, WIDE = Matcher("aB1", 4), Matcher("aAé1,{}[]&#-", 2)
ATOMS = ["a", "B", "b", ".", r"\d", r"\W", "[^a]", "[A-Z1]", r"[^\s1]", "^", "$", "", r"\x31"]
ATOMS += ["[]a-]", r"\ ", "aB", "a1", r"\A", r"\Z"]
FORMS = ["{}{}", "({}|{})", "({})*{}", "({})+?{}", "({})?{}", "(?:{}){{1,2}}{}", "(?i:{}){}"]
FORMS += ["(?:{0}{1}|{0})", "({0}{1}|{0}a|{0}1)", "(?-i:{}){}", "({}){{,2}}{}", "({}){{2,}}{}"]
# Pieces of syntax, to be joined in any order.
PIECES = [*"aaAé1,{}[[]]&#-^$.|*+?()) \n", r"\d", r"\w", r"\W", r"\s", r"\]", r"\-", r"\é", "\\"]
PIECES += ["(?:", "(?i:", "(?x:", "(?-x:", "(?a:", "(?u:", "(?ms-i:", "(?i)", "(?x)", "(?a)", "(?#"]
PIECES += ["{1}", "{1,2}", "{,", "{2,1}", "[^", "a-é", "&&", r"\141", r"\0", r"\61", r"\b", r"\f"]
PIECES += [r"\x41", r"\u00e9", r"\N{DIGIT ONE}", r"\N{nothing}", r"\q", "(?P<é_1>"]


def well_formed(rng, depth=3):
    if not depth or rng.random() < 0.2:
        return rng.choice(ATOMS)
    return rng.choice(FORMS).format(well_formed(rng, depth - 1), well_formed(rng, depth - 1))


def any_pieces(rng):
    """Often inside a set or a group, as few would be closed by luck."""
    parts = ["".join(rng.choices(PIECES, k=rng.randint(least, 3))) for least in (0, 1)]
    form = rng.choice(["{}{}", "{}{}", "{}[{}]", "[{1}]{0}", "{}({})", "{}{})", "{1}{0})"])
    return form.format(*parts)


@pytest.mark.parametrize("host", ["python", "c"])
def test_the_automaton_accepts_what_re_does(host):
    rng = random.Random(host)
    for pattern in (well_formed(rng) for _ in range(300)):
        assert SHORT.by_engine(pattern, host) == SHORT.by_re(pattern), pattern


def test_any_syntax_means_what_it_does_to_re_under_any_flags():
    rng, compared = random.Random(0), 0
    for source in (any_pieces(rng) for _ in range(4000)):
        flags = sum(flag for flag in (re.I, re.A, re.X, re.M, re.S) if rng.random() < 0.25)
        try:
            compiled = re.compile(source, flags)
        except (re.error, ValueError) as error:
            if not flags and not re.search("nothing to repeat|redefinition", str(error)):
                assert is_refused(source), source
            continue
        try:
            accepted = WIDE.by_engine(compiled if flags else source)
        except InputError as error:
            assert "not supported" in str(error), source
            assert re.search(r"\\b|[*+?}]\+", source), source
        else:
            assert accepted == WIDE.by_re(compiled), compiled
            compared += bool(accepted)
    assert compared > 500


def is_refused(source):
    try:
        WIDE.by_engine(source)
    except InputError:
        return True
    return source.endswith("\\")  # the engine lets a last comment end so


def test_case_is_ignored_as_re_ignores_it():
    """For the letters whose cases do not pair off, as "ı" and "ς", with their kin there or not."""
    odd = [c for c in map(chr, range(0x10000)) if c not in (c.upper().lower(), c.lower().upper())]
    kin = sorted({*odd, *"".join(odd).upper(), *"".join(odd).casefold()})
    patterns = [f"(?i){c}" for c in kin]
    patterns += ["(?i)[a-z]", "(?i)[^k-s]", r"(?i)[\u0100-\uffff]", "(?ai)[a-zé]", "(?ai)k"]
    for characters in kin, odd:
        matcher = Matcher("".join(characters), 1)
        for pattern in patterns:
            assert matcher.by_engine(pattern) == matcher.by_re(pattern), ascii(pattern)


@pytest.mark.parametrize("flags", ["", "(?a)", "(?i)", "(?ai)"])
def test_categories_are_those_of_re_on_the_shipped_alphabet(flags):
    matcher = Matcher(DEFAULT.alphabet.characters[2:] + "\x1c\xa0", 1)
    for body in ".", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", r"[^\W\d]", "[A-Z]", "[À-ž]":
        assert matcher.by_engine(flags + body) == matcher.by_re(flags + body), body


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        ("|".join(f"PART NUMBER 2027-A-{n:03}" for n in range(500)), "PART NUMBER 2027-A-417"),
        ("|".join(f"^(?:SN){n:03}" for n in range(500)), "SN417"),
        ("(0|1|2|3|4|5|6|7|8|9){1000}", "7" * 1000),
        ("(?:" * 480 + "a" + ")" * 480, "a"),
        ("\ud800|\0|a(?#" + "long" * 100_000 + ")", "a"),
    ],
    ids=["prefix", "anchor", "digits", "depth", "comment"],
)
def test_a_long_pattern_with_a_small_automaton_is_taken(pattern, text):
    automaton = compile_pattern(decoder_for(DEFAULT.alphabet).native, pattern)
    labels = [DEFAULT.alphabet.classes[c] for c in text]
    assert automaton.accepts(labels) and not automaton.accepts(labels[:-1])


@pytest.mark.parametrize("host", ["python", "c"])
@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("(a", "group is unterminated"),
        ("a)B", r"unbalanced, just before '\)B'"),
        ("[a-", "set is unterminated"),
        ("*a", "nothing to repeat"),
        ("a{2,1}", "low to high"),
        ("[B-1]", "low to high"),
        ("a\\", "too soon"),
        (r"\q", "escape is unknown"),
        (r"\N{NO SUCH NAME}", "escape is unknown"),
        (r"\U7fffffff", "no code point"),
        ("a(?i)", "very start"),
        ("(?au)a", "contradict"),
        ("א", "left-to-right"),
        pytest.param("(" * 9999, "too deeply", id="deep"),
        pytest.param("a" * 999_999, "steps long", id="long"),
        *((own, "not supported") for own in ("a++", "(?=a)a", "(?<!a)a", "(?>a)", r"\ba")),
        *((own, "not supported") for own in (r"(a)\1", "(?P<n>a)(?P=n)", "(a)(?(1)a)", r"\p{L}")),
    ],
)
def test_a_refusal_names_its_cause(host, pattern, cause):
    with pytest.raises(InputError, match=f"cannot be used: .*{cause}"):
        SHORT.by_engine(pattern, host)


@pytest.mark.parametrize("pattern", ["a{", "[a&&1]", "[[a]]", r"\141", "(?x)[a 1]"])
def test_what_java_reads_otherwise_is_refused_unless_it_is_said_to_be_pythons(pattern):
    with pytest.raises(InputError, match="cannot be used"):
        WIDE.by_engine(pattern, "c")
    assert WIDE.by_engine("(?#python)" + pattern, "c") == WIDE.by_re(pattern) != []


def test_javas_named_groups_and_last_anchor_are_taken():
    assert SHORT.by_engine(r"(?<first>a)B\z", "c") == ["aB"]


def test_the_engine_gives_entries_the_same_plain_forms_as_python():
    reader = decoder_for(DEFAULT.alphabet).native
    lexicon = compile_as(reader, "lexicon", f" a \u00a0{''.join(PLAIN_FORMS)}\r\n")
    assert lexicon.entries() == [f"a {''.join(PLAIN_FORMS.values())}"]
