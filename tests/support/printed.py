"""Made-up lines, as if read from print in which every character has one width."""

import re

from edgeocr import Char, Line, Word

WIDTH, HEIGHT = 10, 20  # of a character


def line(text, left=0, top=0, scale=1.0):
    """Each space in the text takes a character's width."""

    def char(at):
        x0, x1 = left + scale * WIDTH * at, left + scale * WIDTH * (at + 1)
        bottom = top + scale * HEIGHT
        return Char(text[at], ((x0, top), (x1, top), (x1, bottom), (x0, bottom)), 0.9)

    words = re.finditer(r"\S+", text)
    return Line(tuple(Word(tuple(map(char, range(*word.span())))) for word in words))
