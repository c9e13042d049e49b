"""Text of separate dots, as inkjet coders, needle printers and LED boards make it."""

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import code, date, digits, grouped_code, price
from edgeocr_export.synth.typeset import InkLine, Typesetter

# Seven rows of five dots, each row a digit in base 32. Some characters have several forms.
_MATRICES = """
    0:ehjlphe,ehhhhhe,4ahhha4 1:4c4444e,4c44444,26a2222 2:eh1248v,eh168gv,eh1eggv
    3:v2421he,eh161he,u11e11u 4:26aiv22,hhhv111,8gkkv44 5:vgu11he,vggu11u 6:68guhhe,ehguhhe
    7:v124888,v124444,v1248gg 8:ehhehhe 9:ehhf12c,ehhf1he A:ehhhvhh,4ahhvhh,ehhvhhh
    B:uhhuhhu,u99e99u
    C:ehggghe D:sihhhis,uhhhhhu,u99999u E:vgguggv F:vgguggg G:ehgnhhf,ehggjhe H:hhhvhhh I:e44444e
    J:72222ic,1111hhe K:hikokih L:ggggggv M:hrllhhh,hrlhhhh N:hhpljhh O:ehhhhhe P:uhhuggg Q:ehhhlid
    R:uhhukih S:fgge11u,ehge1he T:v444444 U:hhhhhhe V:hhhhha4,hhhaa44 W:hhhllla,hhhllrh X:hha4ahh
    Y:hhha444,hha4444 Z:v1248gv /:01248g0,11248gg -:000v000,000e000 .:00000cc,0000004
    ::0cc0cc0,0040400
"""
_FORMS = {
    entry[0]: [
        np.array([[int(row, 32) >> bit & 1 for bit in range(4, -1, -1)] for row in form], bool)
        for form in entry[2:].split(",")
    ]
    for entry in _MATRICES.split()
}
_CAPTIONS = ("EXP", "BB", "BBE", "MFG", "LOT", "USE BY", "BEST BEFORE", "MHD", "PKD", "L", "E:")
_TALL, _AROUND = 42, 20  # pixels


def dotted(rng: Rng, typesetter: Typesetter) -> InkLine:
    text = one_of(rng, (date, date, code, grouped_code, price, _batch))(rng).upper()
    if rng.random() < 0.35:
        text = f"{one_of(rng, _CAPTIONS)} {text}"
    text = " ".join("".join(char for char in text if char in _FORMS or char == " ").split()) or "0"
    forms = _sampled(rng, typesetter, text) if rng.random() < 0.3 else {}
    forms = forms or {char: one_of(rng, _FORMS[char]) for char in sorted(set(text) - {" "})}
    rows = len(next(iter(forms.values())))
    pitch = _TALL / rows
    step, gap = pitch * rng.uniform(0.65, 1.2), one_of(rng, (1, 1, 1.5, 2))
    space = rows * step * rng.uniform(0.65, 1.1)
    dots, extents, x = [], np.zeros((len(text), 2), np.float32), float(_AROUND)
    for index, char in enumerate(text):
        if char == " ":
            extents[index], x = (extents[index - 1, 1], x + space), x + space
            continue
        ys, xs = np.nonzero(forms[char])
        dots.append(np.stack([x + (xs + 0.5) * step, _AROUND + (ys + 0.5) * pitch], axis=1))
        extents[index] = x + xs.min() * step, x + (xs.max() + 1) * step
        x += (forms[char].shape[1] + gap) * step
    places = np.concatenate(dots)
    places[:, 1] += np.sin(places[:, 0] / rng.uniform(20, 90)) * rng.uniform(0, 1.5)
    places += rng.normal(0, pitch * 0.1 * rng.random(), places.shape)
    places = places[rng.random(len(places)) > one_of(rng, (0, 0, 0.04))]
    ink = np.zeros((_TALL + 2 * _AROUND, round(x) + _AROUND), np.uint8)
    radius = pitch * rng.uniform(0.2, 0.55)
    for place in places.tolist():
        draw_dot(ink, place[0], place[1], radius)
    return InkLine(ink, text, extents, _AROUND, _AROUND + _TALL)


def draw_dot(ink: NDArray[np.uint8], x: float, y: float, radius: float) -> None:
    """To a sixteenth of a pixel, with a soft edge."""
    cv2.circle(ink, (round(16 * x), round(16 * y)), round(16 * radius), 255, -1, cv2.LINE_AA, 4)


def _batch(rng: Rng) -> str:
    return digits(
        rng, one_of(rng, ("L#### ##", "L######", "##/####", "## ## ##", "##.##.## ##:##"))
    )


def _sampled(rng: Rng, typesetter: Typesetter, text: str) -> dict[str, NDArray[np.bool_]]:
    """Finer matrices, from an ordinary face. Empty if that lacks a character."""
    face, rows = one_of(rng, typesetter.fonts.plate_faces), whole(rng, 9, 13)
    if not face.glyphs.keys() >= set(text):
        return {}
    tall, forms = len(face.glyphs["H"].ink), {}
    for char in sorted(set(text) - {" "}):
        glyph = face.glyphs[char]
        ink = np.pad(glyph.ink, ((max(tall + glyph.top, 0), tall), (0, 0)))[
            max(-glyph.top - tall, 0) :
        ]
        size = max(round(ink.shape[1] * rows / tall), 1), rows
        coarse = cv2.resize(ink[:tall], size, interpolation=cv2.INTER_AREA)
        forms[char] = coarse >= 0.5 * coarse.max()
    return forms
