"""Number plates. Their frames, bolts, emblems, bands and small print are not part of the text."""

import string

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.atlas import Face
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.small_print import add_small_print
from edgeocr_export.synth.surfaces import clouds
from edgeocr_export.synth.typeset import InkLine, Typesetter

_TALL = 40  # pixels, of the characters
_AROUND = 44  # and around them, on every side
# L is a letter, D a digit and X either. A space may become a dash or an emblem.
_FORMATS = """
    LL_DDDLL LL_DDD_LL LLDD_LLL LLL_DDDD LLL_DDD DDD_LLL DDDD_LLL DLLLDDD L_LL_DDD LLL_LL_DD
    LL_DDDDD DLD_DDDD DD_LLL_D L_DDD_LL LL_DD_LL_DDDD LLLDLDD XXX_XXX XXX_XXXX XXXXXX XXXXXXX
    XX_XXXXX DDD_DDD DDDDDD LLLLLL
""".split()  # noqa: SIM905
_EITHER = string.digits * 2 + "ABCDEFGHJKLMNPRSTUVWXYZ"  # no plate asks to tell O from 0
_CHOICES = {"L": string.ascii_uppercase, "D": string.digits, "X": _EITHER, "_": " "}

Canvas = NDArray[np.uint8]


def plate(rng: Rng, typesetter: Typesetter) -> InkLine:
    fonts, divider = typesetter.fonts, one_of(rng, "  --EEE")
    text = "".join(one_of(rng, _CHOICES[slot]) for slot in one_of(rng, _FORMATS))
    face = one_of(rng, fonts.plate_faces) if rng.random() < 0.75 else fonts.pick(rng)
    while not all(char in face.glyphs for char in text):
        face = fonts.pick(rng)
    tall_plate = rng.random() < 0.5  # as in America: narrow characters, and room for slogans
    cell = round(_TALL * (rng.uniform(0.36, 0.52) if tall_plate else rng.uniform(0.48, 0.7)))
    gap = max(round(cell * rng.uniform(0.1, 0.32)), 2)
    glyphs, x = _glyphs(rng, face, text, cell), _AROUND
    ink = np.zeros((_TALL + 2 * _AROUND, len(text) * (cell + gap) + 3 * _AROUND), np.uint8)
    extents, dividers = np.zeros((len(text), 2), np.float32), []
    even = rng.random() < 0.6  # a narrow character takes a whole cell
    for index, char in enumerate(text):
        if char == " ":
            room = round(
                cell * (rng.uniform(0.6, 1.2) if divider == "E" else rng.uniform(0.4, 0.9))
            )
            extents[index] = (x, x + room) if divider == "-" else (extents[index - 1, 1], x + room)
            dividers.append((x, x + room))
        else:
            width = glyphs[char].shape[1]
            room = cell if even else width
            left = x + (room - width) // 2
            ink[_AROUND:-_AROUND, left : left + width] = glyphs[char]
            extents[index] = left, left + width
        x += room + gap
    ink = ink[:, : x - gap + _AROUND].copy()
    for left, right in dividers:
        if divider == "-":
            middle, half = len(ink) // 2 + whole(rng, -2, 2), whole(rng, 2, 3)
            ink[middle - half : middle + half, left:right] = 255
        elif divider == "E":
            _add_emblem(rng, ink, left, right)
    edges = _add_surroundings(rng, ink, typesetter, tall_plate)
    text = text.replace(" ", "-") if divider == "-" else text
    beyond = rng.uniform(0, one_of(rng, (0, 20)), 2)  # the detector may take in some of the car
    whole_plate = max(edges[0] - beyond[0], 0), edges[1] + beyond[1]
    ends = whole_plate if rng.random() < 0.5 else None
    return InkLine(ink, text, extents, _AROUND, _AROUND + _TALL, ends)


def _glyphs(rng: Rng, face: Face, text: str, cell: int) -> dict[str, Canvas]:
    """Pressed to one width, and thickened to make up for that."""
    usual = face.glyphs["H"].ink.shape[1]
    boldness = face.glyphs["H"].ink.mean() / 255
    pen = np.ones((whole(rng, 1, 2), whole(rng, 1, 4 if boldness < 0.5 else 1)), np.uint8)
    glyphs = {}
    for char in sorted(set(text) - {" "}):
        ink = face.glyphs[char].ink
        share = ink.shape[1] / usual
        width = cell if share > 0.72 else max(round(cell * share), 4)
        pressed = cv2.resize(ink, (max(width - pen.shape[1] + 1, 3), _TALL))
        padded = np.pad(pressed, ((0, 0), ((pen.shape[1] - 1) // 2, pen.shape[1] // 2)))
        glyphs[char] = np.asarray(cv2.dilate(padded, pen), np.uint8)
    stroke = max(round(cell * rng.uniform(0.16, 0.26)), 3)
    if rng.random() < 0.45:
        glyphs["4"] = _open_four(rng, cell, stroke)
    if rng.random() < 0.25:
        glyphs["1"] = np.full((_TALL, stroke), 255, np.uint8)
    return glyphs


def _open_four(rng: Rng, cell: int, stroke: int) -> Canvas:
    """An L with a short stem, as in DIN 1451. Plates often have it, and few fonts do."""
    ink, half = np.zeros((_TALL, cell), np.uint8), stroke // 2
    bar, stem = round(_TALL * rng.uniform(0.66, 0.8)), round(cell * rng.uniform(0.66, 0.78))
    corner = [(round(cell * rng.uniform(0.25, 0.6)), 0), (half, bar), (cell, bar)]
    upright = [(stem, round(_TALL * rng.uniform(0.25, 0.58))), (stem, _TALL)]
    cv2.polylines(ink, [np.array(corner), np.array(upright)], False, 255, stroke - 1, cv2.LINE_AA)
    return ink


def _add_emblem(rng: Rng, ink: Canvas, left: int, right: int) -> None:
    """A crest, a figure, or two seals above each other."""
    mask, half, middle = np.zeros_like(ink), (right - left) // 2, len(ink) // 2
    x, kind = left + half, rng.random()
    if kind < 0.35:
        for y in (middle - _TALL // 4, middle + _TALL // 4):
            cv2.circle(mask, (x, y), min(half, whole(rng, 4, 9)), 1, one_of(rng, (-1, -1, 2)))
    else:
        reach, middle = whole(rng, 3, 15), middle + whole(rng, -6, 4)
        if kind < 0.7:
            outline = np.array([(-1, -1), (1, -1), (1, 0.4), (0, 1), (-1, 0.4)])
        else:
            angles = np.sort(rng.uniform(0, 2 * np.pi, 9))
            outline = np.stack([np.cos(angles), np.sin(angles)], 1) * rng.uniform(0.5, 1.1, (9, 1))
        cv2.fillPoly(mask, [(outline * (half, reach) + (x, middle)).astype(np.int32)], 1)
    shades = clouds(rng, len(ink), ink.shape[1], log_uniform(rng, 2, 8))
    shades = shades * np.float32(rng.uniform(0.4, 1)) + np.float32(rng.random() / 3)
    np.maximum(ink, (np.minimum(shades, 1) * 255 * mask).astype(np.uint8), out=ink)


def _add_surroundings(
    rng: Rng, ink: Canvas, typesetter: Typesetter, tall_plate: bool
) -> tuple[float, float]:
    """Returns x of the plate's left and right edges."""
    height, width = ink.shape
    above, below = (whole(rng, 12, 24) if tall_plate else whole(rng, 3, 9) for _ in "ab")
    top, bottom = _AROUND - above, height - _AROUND + below
    left, right = _AROUND - whole(rng, 4, 14), width - _AROUND + whole(rng, 4, 14)
    if tall_plate:
        scenery = clouds(rng, height, width, log_uniform(rng, 6, 50)) ** 3 * 150 * rng.random()
        np.maximum(ink, scenery.astype(np.uint8), out=ink)
        for y, room in ((top + 2, above), (height - _AROUND + 3, below)):
            if rng.random() < 0.85:
                add_small_print(rng, ink, typesetter, width // 2, y, whole(rng, 6, room - 5))
            for x in (left + width // 8, right - width // 8):
                cv2.circle(ink, (x, y + 3), whole(rng, 1, 3), whole(rng, 80, 255), -1)
    elif rng.random() < 0.3:  # a crest before the text
        left -= 15
        _add_emblem(rng, ink, left + 2, left + whole(rng, 12, 16))
    if not tall_plate and rng.random() < 0.7:  # a band with the country's code
        band = ink[top:bottom, max(left - whole(rng, 16, 24), 0) : left]
        code = np.zeros_like(band)
        add_small_print(rng, code, typesetter, band.shape[1] // 2, len(band) - 16, 11, most=2)
        cv2.circle(code, (band.shape[1] // 2, 15), 6, whole(rng, 0, 160), 2)
        band[:] = cv2.subtract(np.full_like(band, whole(rng, 110, 240)), code)
        left -= band.shape[1]
    car = clouds(rng, height, width, log_uniform(rng, 10, 90)) * rng.random()
    car = (255 * np.clip(car + rng.uniform(-0.3, 0.8), 0, 1)).astype(np.uint8)
    car[top:bottom, left:right] = ink[top:bottom, left:right]
    ink[:] = car
    cv2.rectangle(ink, (left - 1, top - 1), (right, bottom), whole(rng, 100, 255), whole(rng, 1, 4))
    if tall_plate and rng.random() < 0.4:
        _add_dealers_frame(rng, ink, typesetter, left, right)
    return left + 6, right - 6


def _add_dealers_frame(
    rng: Rng, ink: Canvas, typesetter: Typesetter, left: int, right: int
) -> None:
    """Bars of reversed print, that cover the slogans and come close to the characters."""
    shade = whole(rng, 150, 255)
    above, below = _AROUND - whole(rng, 5, 16), len(ink) - _AROUND + whole(rng, 1, 7)
    for top in above - 16, below:
        lettering = np.zeros((16, right - left), np.uint8)
        add_small_print(rng, lettering, typesetter, (right - left) // 2, 2, whole(rng, 7, 13))
        ink[top : top + 16, left:right] = cv2.subtract(np.full_like(lettering, shade), lettering)
    cv2.rectangle(ink, (left, above - 16), (right, below + 16), shade, whole(rng, 2, 6))
