from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.language.pack import Language
from lattices import spelling
from models import DEFAULT

ALPHABET = DEFAULT.alphabet
ENGLISH = Language(DEFAULT.pack_path("en"), ALPHABET)


def test_a_lexicon_keeps_what_would_be_read_without_it(reader):
    doubled = spelling(ALPHABET, {"w": 0.8, "\0": 0.2}, *"with")
    constraints = reader._engine.constraints.compile(None, None, None, ["WITH", "WIDTH"])
    assert BeamDecoder(DEFAULT, ENGLISH).decode(doubled, constraints)[0].text == "WITH"
