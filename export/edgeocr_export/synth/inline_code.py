"""Running text with a word of code in a fixed-width face, as manuals and web pages set it.

Such a face leaves more room around a hyphen or a point than the text beside it does for a space.
"""

import string
from dataclasses import replace

from edgeocr_export.synth.atlas import Face
from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.fonts import PRINT_FAMILIES, Fonts
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import InkLine, shrunk, typeset

_PRIVATE_USE = 0xE000  # the code's characters stand there, so that one face holds both kinds


def with_inline_code(rng: Rng, fonts: Fonts, texts: Texts) -> InkLine:
    usual = [face for face in fonts.fixed_width_faces if PRINT_FAMILIES.search(face.family)]
    prose = one_of(rng, fonts.print_faces)
    fixed = one_of(rng, usual if usual and rng.random() < 0.7 else fonts.fixed_width_faces)
    if rng.random() < 0.2:  # a terminal
        prose = fixed
    code, words = _code(rng, texts), texts.phrase(rng).lower().split()[: whole(rng, 1, 3)]
    scale = 1 if prose is fixed else rng.uniform(0.85, 1.08)
    private = {char: chr(_PRIVATE_USE + ord(char)) for char in code if char != " "}
    glyphs = prose.glyphs | {
        name: shrunk(fixed.glyphs[char], scale)
        for char, name in private.items()
        if char in fixed.glyphs
    }
    shown = code.translate(str.maketrans(private)) + one_of(rng, ("", "", "", ".", ","))
    words.insert(whole(rng, 0, len(words)), shown)
    text = " ".join("".join(char for char in " ".join(words) if char in glyphs).split())
    line = typeset(rng, text or "A", Face(prose.family, glyphs), as_designed=True)
    return replace(line, text=line.text.translate({ord(n): c for c, n in private.items()}))


def _code(rng: Rng, texts: Texts) -> str:
    a, b = (texts.english_word(rng)[:7] for _ in range(2))
    letter, number = one_of(rng, string.ascii_letters), whole(rng, 0, 10 ** whole(rng, 1, 3))
    options = (f"--{a}", f"--{a}-{b}", f"--{a}={number}", f"--{letter}{number}", f"-{letter}")
    others = (
        *(f"-{number}", f"{a}-{number}", f"{a}-{b}", f"-- {a}", f"{a} - {b}", f"{a} -{letter}"),
        *(f"{a}.{b}", f"{a}{b.title()}", f".{a}", f"{a}..{b}", f"{number}.{whole(rng, 0, 99)}"),
        *("...", "(...)", "'...'", f"{letter}, ...)", f"<{a}>...", f"[{a}...]", f"{a}({b})"),
        *(f"{a}:{number}", f"{a}::{b}", f"{a}, {b}", f"{a}_{b}", f"{a}/{b}", f"{a}[{number}]"),
    )
    return one_of(rng, one_of(rng, (options, others, others)))
