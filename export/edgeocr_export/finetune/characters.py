"""The characters that a fine-tuned model gains, and texts that it could not spell."""

import shlex
import unicodedata
from collections.abc import Iterable

from edgeocr_export.alphabet import capitals
from edgeocr_runtime.alphabet import lower, plain
from edgeocr_runtime.errors import InputError

MOST_ADDED = 1000
_NAMED_LINES = 5


def new_characters(wanted: str, alphabet: str) -> str:
    """Each in both cases, without those that `alphabet` has."""
    chars = plain(wanted).replace(" ", "")
    forms = dict.fromkeys(
        chars + lower(chars) + "".join(c for c in map(capitals, chars) if len(c) == 1)
    )
    added = "".join(char for char in forms if char not in alphabet)
    for char in added:
        if unicodedata.category(char)[0] in "MC":
            raise InputError(
                f"U+{ord(char):04X} {unicodedata.name(char, '')} cannot be added: "
                "only characters with a place of their own in the line can be read"
            )
    if len(added) > MOST_ADDED:
        raise InputError(f"{len(added):,} new characters are over the limit of {MOST_ADDED:,}")
    return added


def check_spelling(texts: Iterable[tuple[str, str]], alphabet: str) -> None:
    """`texts` are pairs of a place in a file, and the text that stands there."""
    known = set(alphabet)
    unknown: dict[str, str] = {}  # each with its first place
    for where, text in texts:
        for char in () if known.issuperset(text) else text:
            if char not in known:
                unknown.setdefault(char, where)
    if unknown:
        places = [
            f"{where}: the model has no character {char!r} (U+{ord(char):04X})"
            for char, where in list(unknown.items())[:_NAMED_LINES]
        ]
        cure = shlex.quote("".join(sorted(unknown))[:MOST_ADDED])
        raise InputError(f"{'; '.join(places)}. Correct the text, or pass --add {cure}")
