"""A model's classes, and how text maps onto them."""

import unicodedata
from collections.abc import Iterable

import numpy as np

NOISE, SPACE = 0, 1  # the first two classes of every alphabet
MARK, LOWER, UPPER, DIGIT = range(4)  # as in cython_ext/engine/model/alphabet.pxd

# Printed forms that are read as their plain equivalents.
PLAIN_FORMS = {"’": "'", "‘": "'", "´": "'", "“": '"', "”": '"', "–": "-", "—": "-"}
PLAIN_FORMS |= {"−": "-", "‐": "-", "‑": "-"}
_TO_PLAIN = str.maketrans(PLAIN_FORMS)


class Alphabet:
    def __init__(self, characters: str) -> None:
        self.characters = characters
        self.classes = {char: label for label, char in enumerate(characters) if label != NOISE}
        self.kinds = np.array([_kind(char) for char in characters], np.uint8)

    def __len__(self) -> int:
        return len(self.characters)

    def spell(self, labels: Iterable[int]) -> str:
        return "".join([self.characters[label] for label in labels])


def plain(text: str) -> str:
    """Composed accents, plain quotes and dashes, and single spaces between words."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_TO_PLAIN)
    return " ".join(text.split())


def lower(text: str) -> str:
    """Lower case that keeps every character in its place."""
    return text.lower() if text.isascii() else "".join([char.lower()[0] for char in text])


def _kind(char: str) -> int:
    if char.isdecimal():  # not "²"
        return DIGIT
    if char.isalpha():
        return UPPER if char.isupper() else LOWER
    return MARK
