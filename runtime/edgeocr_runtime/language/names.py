"""The ways to spell a language."""

import re

ALIASES = {"bs": "sh", "hr": "sh", "no": "nb", "tl": "fil"}  # those that share another's pack
# ISO 639-2 and 639-3, for the languages that a pack can be built for by code.
_THREE_LETTERS = {
    **{"bos": "bs", "bul": "bg", "cat": "ca", "ces": "cs", "cze": "cs", "dan": "da", "deu": "de"},
    **{"dut": "nl", "ell": "el", "eng": "en", "epo": "eo", "fao": "fo", "fin": "fi", "fra": "fr"},
    **{"fre": "fr", "ger": "de", "gla": "gd", "gle": "ga", "glg": "gl", "glv": "gv", "gre": "el"},
    **{"hbs": "sh", "heb": "he", "hrv": "hr", "hun": "hu", "ice": "is", "ind": "id", "isl": "is"},
    **{"ita": "it", "lav": "lv", "lit": "lt", "mac": "mk", "may": "ms", "mkd": "mk", "msa": "ms"},
    **{"nld": "nl", "nob": "nb", "nor": "no", "pol": "pl", "por": "pt", "ron": "ro", "rum": "ro"},
    **{"rus": "ru", "slk": "sk", "slo": "sk", "slv": "sl", "spa": "es", "swe": "sv", "tgl": "tl"},
    **{"tur": "tr", "ukr": "uk", "vie": "vi"},
}
# A BCP 47 tag or a POSIX locale: the language, then a script, a region, an encoding and a variant.
_TAG = (
    r"([a-z]{2,3})(?:[-_](?:latn|cyrl|grek|hebr))?(?:[-_](?:[a-z]{2}|\d{3}))?"
    r"(?:\.(?:utf|iso)[-\d]+)?(?:@[a-z]+)?"
)


def language_code(name: str) -> str:
    """`de` for `de-DE`, `de_AT.UTF-8`, `DE` or `deu`. What is no such name comes back as it is."""
    if not (found := re.fullmatch(_TAG, name.strip().lower())):
        return name
    code = _THREE_LETTERS.get(found[1], found[1])
    return ALIASES.get(code, code)
