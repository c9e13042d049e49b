"""A first word that is neither a command nor a file, and what was probably meant."""

import os
from collections.abc import Collection

from edgeocr_runtime.errors import InputError

EXPORT_COMMANDS = (
    *("finetune", "label", "language", "evaluate", "documents", "mine"),
    *("synth", "train", "average", "bundle", "hog", "learn", "tune", "calibrate"),
)
_FLAGS = "help", "version", "sample"
_NEEDLESS = "read", "ocr", "run"


def check_first_word(word: str, commands: Collection[str]) -> None:
    if not word.replace("-", "").isalpha() or word.startswith("-") or os.path.lexists(word):
        return
    from difflib import get_close_matches  # here, so that reading starts sooner

    meanings = {name: f"edgeocr {name}" for name in commands}
    meanings |= {name: f"edgeocr-export {name}" for name in EXPORT_COMMANDS}
    meanings |= {name: f"edgeocr --{name}" for name in _FLAGS}
    meanings |= {"export": "edgeocr-export"} | dict.fromkeys(_NEEDLESS, "edgeocr IMAGE")
    close = get_close_matches(word.lower(), meanings, 1, 0.7)
    # A longer word, such as `scans` or `labels`, is more likely a folder that is missing.
    if close and word.lower() not in (f"{close[0]}s", f"{close[0]}ing"):
        raise InputError(
            f"{word!r} is no file and no command: did you mean `{meanings[close[0]]}`?"
        )
