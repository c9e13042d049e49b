"""Text in other scripts, and icons: what must not be read as Latin letters or digits."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fontTools.ttLib import TTFont
from PIL import ImageFont

from edgeocr_export.alphabet import FOREIGN, MIMIC
from edgeocr_export.synth.atlas import CAP_HEIGHT, Face, Glyph, render_glyph
from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import FIGURES
from edgeocr_export.synth.texts import commonest_words
from edgeocr_export.synth.typeset import InkLine, Typesetter, typeset

_WORDS = 5000  # of each language
_ABBREVIATED, _WITH_UNIT = 0.25, 0.15  # few letters then show the script
_PRIVATE_USE = 0xE000
_LIKE_LATIN = set("АВЕЁКМНОРСТУХЗЬІЇЈЅаеёкорстухьіїјпгимΑΒΕΖΗΙΚΜΝΟΡΤΥΧαικνορτυχόίύμ")
_CYRILLIC_UNITS = ("руб", "грн", "лв", "коп", "шт", "тыс", "млн", "мл", "сут", "куб", "дб", "Гб")
_EUROPEAN = (
    "DejaVu|Liberation|Noto(Sans|Serif)-|Roboto|OpenSans|Free|Carlito|PT[A-Z_]|cmun|Play|Jura"
)


@dataclass(frozen=True, slots=True)
class _Script:
    languages: tuple[str, ...]  # of wordfreq; without any, its words are random
    letters: range
    files: str  # a pattern for the names of its fonts
    weight: int = 1
    joined: bool = False
    units: tuple[str, ...] = ()  # that follow a number, where they pass for more of it


_SCRIPTS = (
    _Script(("ru", "uk", "bg"), range(0x410, 0x458), _EUROPEAN, 6, units=_CYRILLIC_UNITS),
    _Script(("el",), range(0x386, 0x3CF), _EUROPEAN, 2),
    _Script(("zh", "ja"), range(0x3040, 0xA000), "wqy|DotGothic|CJK|DroidSansFallback", 4),
    _Script(("ko",), range(0xAC00, 0xD7A4), "wqy|Nanum|CJK", 2),
    _Script(("he",), range(0x5D0, 0x5EB), "Hebrew|CLM|DejaVuSans|Liberation", 2),
    _Script(("ar", "fa"), range(0x621, 0x6D0), "Arabic|DejaVuSans|Lemonada", 2, joined=True),
    _Script(("hi",), range(0x900, 0x970), "Devanagari|FreeS", joined=True),
    _Script(("bn",), range(0x980, 0x9F0), "Bengali", joined=True),
    _Script(("ta",), range(0xB80, 0xBD0), "Tamil-", joined=True),
    _Script((), range(0xE01, 0xE2F), "Thai"),
    _Script((), range(0x10D0, 0x10F1), "Georgian"),
    _Script((), range(0xF000, 0xF0F0), "^FontAwesome"),
)


class ForeignLines:
    """Scripts with no installed font are left out, so it may be empty."""

    def __init__(self, typesetter: Typesetter, folders: Sequence[Path]) -> None:
        files = sorted(path for folder in folders for path in folder.rglob("*.[ot]t[fc]"))
        self._typesetter = typesetter
        self._scripts: list[tuple[_Script, list[str], list[Path]]] = []
        for script in _SCRIPTS:
            fonts = [path for path in files if re.search(script.files, path.stem)]
            words = _words(script) if fonts else []
            if fonts := [path for path in fonts if _mapped(path) >= set("".join(words[:3]))]:
                self._scripts += [(script, words, fonts)] * script.weight

    def __bool__(self) -> bool:
        return bool(self._scripts)

    def line(self, rng: Rng) -> InkLine:
        """Now and then with a number, which is to be read."""
        while True:
            script, words, fonts = one_of(rng, self._scripts)
            path = one_of(rng, fonts)
            case = one_of(rng, (str.upper, str.lower, str.capitalize))
            chosen = [case(one_of(rng, words)) for _ in range(whole(rng, 1, 3))]
            if with_unit := bool(script.units) and rng.random() < _WITH_UNIT:
                chosen[-1] = one_of(rng, (case, str.lower))(one_of(rng, script.units))
            elif rng.random() < _ABBREVIATED and not script.joined:
                chosen[-1] = chosen[-1][: whole(rng, 2, 4)]
            telling = sum(char not in _LIKE_LATIN for char in "".join(chosen))
            if telling >= len("".join(chosen)) / 4 and _mapped(path) >= set("".join(chosen)):
                pieces = [[word] if script.joined else list(word) for word in chosen]
                if line := self._set(rng, pieces, path, with_unit):
                    return line

    def _set(self, rng: Rng, words: list[list[str]], path: Path, with_unit: bool) -> InkLine | None:
        """Each piece stands in the text as a private character, with its glyph added to a face."""
        latin = one_of(rng, self._typesetter.fonts.print_faces)
        pieces = dict.fromkeys(piece for word in words for piece in word)
        names = {piece: chr(_PRIVATE_USE + index) for index, piece in enumerate(pieces)}
        glyphs = latin.glyphs | {n: g for piece, n in names.items() if (g := _glyph(path, piece))}
        texts = ["".join(names[piece] for piece in word) for word in words]
        if rng.random() < (0.6 if with_unit else 0.25):
            texts[-1] += one_of(rng, "..,:")
        if with_unit or rng.random() < 0.3:
            texts.insert(-1 if with_unit else whole(rng, 0, len(texts)), one_of(rng, FIGURES)(rng))
        if not glyphs.keys() >= set(text := " ".join(texts)):
            return None
        line = typeset(rng, text, Face(latin.family, glyphs))
        labels = {ord(n): MIMIC if p in _LIKE_LATIN else FOREIGN for p, n in names.items()}
        return replace(line, text=line.text.translate(labels))


def _words(script: _Script) -> list[str]:
    if not script.languages:
        letters = [chr(code) for code in script.letters]
        return [
            "".join(letters[start::step][:3])
            for step in (1, 7, 13)
            for start in range(len(letters))
        ]
    return [
        word
        for language in script.languages
        for word in commonest_words(language, _WORDS)
        if all(ord(char) in script.letters for char in word)
    ]


@functools.cache
def _mapped(path: Path) -> frozenset[str]:
    with TTFont(path, lazy=True, fontNumber=0) as font:
        return frozenset(map(chr, font.getBestCmap() or {}))


@functools.cache
def _font(path: Path) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, 1.35 * CAP_HEIGHT)


@functools.lru_cache(50_000)
def _glyph(path: Path, piece: str) -> Glyph | None:
    return render_glyph(_font(path), piece)
