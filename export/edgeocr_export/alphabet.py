"""The characters that the default model reads."""

import string

NOISE = "\0"  # class 0: a mark that is no character

_ACCENTED = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿāăąćċčďđēėęěğġģħīįķĺļľłńņňőœŕřśşšţťūŭůűųŵŷźżžșț"
ACCENTED = _ACCENTED + _ACCENTED.upper() + "ßıİ"
SYMBOLS = "€£¥¢°§©®±×÷µ¿¡«»"
ALPHABET = (
    NOISE + " " + string.digits + string.ascii_letters + string.punctuation + SYMBOLS + ACCENTED
)

# Drawn beside text, so that the noise class learns what is no character.
ORNAMENTS = "•■●◆▲►★→←✓♦♥†¶◊∞"
_UNACCENTED = str.maketrans("ΆΈΉΊΌΎΏ", "ΑΕΗΙΟΥΩ", "\u0301\u0308")


def capitals(text: str) -> str:
    """Greek drops its accents in capitals."""
    return text.upper().translate(_UNACCENTED) if not text.isascii() else text.upper()
