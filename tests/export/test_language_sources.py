import langcodes
import pytest

import edgeocr
import pictures
from edgeocr._reader import PACK_FOLDERS
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.cli import main
from edgeocr_export.language import sources
from edgeocr_export.language.codes import CODES, FROM_DEBIAN, LATIN_FROM_WORDFREQ
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.language.names import ALIASES, language_code
from edgeocr_runtime.language.pack import Language, Pack


def knows(path, word):
    alphabet = Alphabet(ALPHABET + "".join(set(word) - set(ALPHABET)))
    dictionary = Language(Pack.open(path), alphabet).dictionary
    return bool(dictionary.tier(alphabet.classes[char] for char in word))


@pytest.mark.parametrize(
    ("code", "words", "offensive"),
    [
        ("de", ["straße", "strasse", "größe", "bäckerei", "dick"], "arschloch"),
        ("es", ["mañana", "panadería"], "mierda"),
        ("fr", ["boulangerie", "château"], "putain"),
        ("it", ["città", "pesce"], "cazzo"),
        ("pt", ["estação", "cerveja"], "caralho"),
    ],
)
def test_each_shipped_pack_is_small_and_knows_its_words(code, words, offensive):
    path = PACK_FOLDERS[0] / f"{code}.pack"
    assert path.stat().st_size <= 1_000_000
    assert all(knows(path, word) for word in words) and not knows(path, offensive)
    assert edgeocr.Reader(language=code).read(pictures.lines("Hotel Roma")).text == "Hotel Roma"


def test_at_least_29_latin_languages_have_a_source():
    assert set(LATIN_FROM_WORDFREQ) <= sources.wordfreq.available_languages().keys()
    assert len({*LATIN_FROM_WORDFREQ, *FROM_DEBIAN}) >= 29


def test_every_language_has_a_three_letter_name():
    for code in CODES:
        for variant in "TB":
            name = langcodes.Language.get(code, normalize=False).to_alpha3(variant)
            assert language_code(name) == ALIASES.get(code, code)


def test_greek_has_its_final_sigma_and_bare_capitals(tmp_path, capsys):
    assert (
        main(["language", "el-GR", str(tmp_path / "el.pack"), "--budget", "200KB", "--order", "3"])
        == 0
    )
    assert all(knows(tmp_path / "el.pack", word) for word in ("δρόμος", "δρομοσ"))
    assert "finetune --language el" in capsys.readouterr().err


def test_a_debian_list_is_read_or_its_package_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "DEBIAN_LISTS", tmp_path)
    with pytest.raises(edgeocr.InputError, match="wmanx"):
        sources.vocabulary_of("gv")
    (tmp_path / "manx").write_bytes("çhengey\nThie\n".encode("latin-1"))
    assert sources.vocabulary_of("gv").real == ["thie", "çhengey"]


def test_a_pack_from_the_users_own_text(tmp_path):
    text, pack, banned = tmp_path / "menu.txt", tmp_path / "menu.pack", tmp_path / "not.txt"
    text.write_text("Zorblax, with quuxberry (12.50)\r\nשלום gruel\r\n", "utf-16")
    banned.write_text("Gruel")
    assert (
        main(["language", str(text), str(pack), "--budget", "20KB", "--exclude", str(banned)]) == 0
    )
    assert pack.stat().st_size <= 20_000
    assert knows(pack, "zorblax") and knows(pack, "םולש") and not knows(pack, "gruel")
    assert main(["language", str(pack), str(text)]) == 1  # swapped
    assert "Zorblax" in text.read_text("utf-16")
