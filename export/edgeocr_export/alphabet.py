"""The characters that the default model reads."""

import string

NOISE = "\0"  # class 0: a mark that is no character
# Only in labels: a glyph of text that is not ours, which the segmenter learns to tag.
FOREIGN = "\1"  # it is like none of ours, so it is also noise
MIMIC = "\2"  # it may look like one, as a Cyrillic or a mirrored letter does, so any class will do

_ACCENTED = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿāăąćċčďđēėęěğġģħīįķĺļľłńņňőœŕřśşšţťūŭůűųŵŷźżžșț"
ACCENTED = _ACCENTED + _ACCENTED.upper() + "ßıİ"
SYMBOLS = "€£¥¢°§©®±×÷µ¿¡«»"
RARE_SYMBOLS = "₹₽₩₺²³½¼¾•™"  # many faces lack them
_ASCII = " " + string.digits + string.ascii_letters + string.punctuation
ALPHABET = NOISE + _ASCII + SYMBOLS + ACCENTED + RARE_SYMBOLS

# Drawn beside text, so that the noise class learns what is no character.
ORNAMENTS = "■□◆▲▼►◄★☆→←↑↓↔⇒✓✔✗♦♥♠♣♪☎☺☐☑⚠✉†‡¶◊∞≤≥≠≈√∑∫∂∆Ωπλ¬¤‰₪₫₴₱₦฿₿"
_UNACCENTED = str.maketrans("ΆΈΉΊΌΎΏ", "ΑΕΗΙΟΥΩ", "\u0301\u0308")


def capitals(text: str) -> str:
    """Greek drops its accents in capitals."""
    return text.upper().translate(_UNACCENTED) if not text.isascii() else text.upper()
