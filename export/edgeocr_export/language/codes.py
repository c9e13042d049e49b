"""The languages that a pack can be built for by code alone."""

from edgeocr_runtime.language.names import ALIASES

LATIN_FROM_WORDFREQ = (
    *("ca", "cs", "da", "de", "en", "es", "fi", "fil", "fr", "hu", "id", "is", "it", "lt"),
    *("lv", "ms", "nb", "nl", "pl", "pt", "ro", "sh", "sk", "sl", "sv", "tr", "vi"),
)
FROM_WORDFREQ = (*LATIN_FROM_WORDFREQ, "bg", "el", "he", "mk", "ru", "uk")

# A file in /usr/share/dict, and the Debian package that has it.
FROM_DEBIAN = {
    "eo": ("esperanto", "wesperanto"),
    "fo": ("faroese", "wfaroese"),
    "ga": ("irish", "wirish"),
    "gd": ("gaelic", "wgaelic"),
    "gl": ("galician", "wgalician-minimos"),
    "gv": ("manx", "wmanx"),
}
CODES = (*FROM_WORDFREQ, *FROM_DEBIAN, *ALIASES)

# These tell which of wordfreq's rare words are real.
SPELLING_LISTS = {
    "en": ("american-english-large", "wamerican-large"),
    "de": ("ngerman", "wngerman"),
}
