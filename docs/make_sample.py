"""Draw edgeocr/sample.jpg: a sign on a wall, 1280x720, with five lines."""

from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

LINES = (
    ("HARBOUR BAKERY", 84),
    ("Fresh bread every morning", 52),
    ("Open 7:30 - 18:00", 52),
    ("Coffee and a roll $4.50", 46),
    ("12 Mill Street, Dover", 36),
)

sign = Image.new("RGB", (900, 520), (24, 66, 84))
pen = ImageDraw.Draw(sign)
pen.rectangle((14, 14, 885, 505), outline=(235, 225, 200), width=4)
for row, (text, size) in enumerate(LINES):
    font = ImageFont.load_default(size)
    pen.text((450, 95 + 87 * row), text, (245, 238, 220), font, "mm", stroke_width=1)

rng = np.random.default_rng(0)
wall = np.full((720, 1280, 3), (190, 196, 200), np.uint8)
for row, y in enumerate(range(0, 720, 48)):
    for x in range(-60 * (row % 2), 1280, 120):
        brick = (np.array([78, 98, 160]) * rng.uniform(0.8, 1.15)).tolist()
        cv2.rectangle(wall, (x + 3, y + 3), (x + 117, y + 45), brick, -1)
corners = np.float32([(0, 0), (900, 0), (900, 520), (0, 520)])
view = cv2.getPerspectiveTransform(
    corners, np.float32([(190, 120), (1110, 70), (1090, 660), (205, 610)])
)
cv2.warpPerspective(
    np.asarray(sign)[..., ::-1], view, (1280, 720), wall, borderMode=cv2.BORDER_TRANSPARENT
)
light = np.linspace(0.8, 1.08, 1280)[None, :, None]
photo = cv2.GaussianBlur(wall, (0, 0), 0.9) * light + rng.normal(0, 2.5, (720, 1280, 1))
target = Path(__file__).parents[1] / "edgeocr" / "sample.jpg"
cv2.imwrite(str(target), photo.clip(0, 255).astype(np.uint8), (cv2.IMWRITE_JPEG_QUALITY, 80))
