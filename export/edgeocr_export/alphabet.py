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
