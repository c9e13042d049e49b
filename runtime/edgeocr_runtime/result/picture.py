"""Draw a result over its frame."""

import cv2
import numpy as np

from edgeocr_runtime.bidi import runs_right_to_left
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.result.model import Page

_SURE, _UNSURE = (60, 140, 0), (0, 110, 230)  # BGR
_FONT = cv2.FONT_HERSHEY_SIMPLEX


def draw(page: Page, pixels: Pixels) -> Bytes:
    if pixels.size != page.size:
        raise InputError(
            "the frame is {}x{}, but the result is of one of {}x{}: pass the frame and the "
            "rotation that were read".format(*pixels.size, *page.size)
        )
    canvas = pixels.resized(*pixels.size)
    thickness = max(1, round(max(page.size) / 700))
    for word in (word for line in page.lines for word in line.words):
        outline = np.rint(word.quad).astype(np.int32)
        colour = _SURE if word.confidence >= 0.7 else _UNSURE
        cv2.polylines(canvas, [outline], True, colour, thickness, cv2.LINE_AA)
    for line in (line for line in page.lines if line.words):
        backward = runs_right_to_left(line.text)
        quad = np.array(line.quad if backward else line.words[0].chars[0].quad)
        tall = int(np.clip(0.4 * np.hypot(*(quad[3] - quad[0])), 9, 16 * thickness))
        scale = cv2.getFontScaleFromHeight(_FONT, tall)
        (width, height), descent = cv2.getTextSize(line.text, _FONT, scale, 1)
        x = int(max(min(quad[0, 0], page.size[0] - width), 0))
        y = int(max(quad[0, 1] - descent, height))
        colour = _SURE if line.confidence >= 0.7 else _UNSURE
        cv2.rectangle(canvas, (x, y - height), (x + width, y + descent), colour, -1)
        cv2.putText(canvas, line.text, (x, y), _FONT, scale, (255, 255, 255), 1, cv2.LINE_AA)
    return canvas
