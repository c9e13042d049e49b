"""The word bigram model, with parsers for what no word list holds."""

import re
import zlib

from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.native.language import NgramTable

_PARSERS = re.compile(
    r"(https?://|www\.)[\w-]+(\.[\w-]+)+(/\S*)?"  # a URL
    r"|[\w.+-]+@[\w-]+(\.[\w-]+)+"  # an e-mail address
    r"|[\w-]+\.(com|org|net|edu|gov|co\.\w\w)"
    r"|[-+#$€£¥]?\d+([.,:/-]\d+)*(%|€|°[cf]?|st|nd|rd|th|[ap]m|[kmc]?[glm]|p|s|x)?"  # a number
)
_EDGE_MARKS = "\"'()[]{}<>«».,:;!?*®©"
_JOINERS = re.compile(r"[-/&.,:]+|'s$")
_BACKOFF = -0.92  # ln 0.4
# Log scores: a fixed part, and one for each character.
_PARSED = -6.0, -0.6
_CODE = -9.0, -0.6
_UNKNOWN = -11.0, -0.9


def word_key(word: str, before: str = "") -> int:
    return zlib.crc32(before.encode()) << 32 | zlib.crc32(word.encode())


class WordModel:
    def __init__(self, table: NgramTable) -> None:
        self._table = table

    def log_score(self, text: str) -> float:
        total, before = 0.0, ""
        for token in lower(text).split():
            if token.isalpha():
                total, before = total + self._word_score(token, before), token
                continue
            core = token.strip(_EDGE_MARKS) or token
            marks_only = not any(map(str.isalnum, core))  # priced as a number: "&" or "8"
            if marks_only or (not core.isalpha() and _PARSERS.fullmatch(core)):
                total, before = total + _PARSED[0] + _PARSED[1] * len(core), ""
                continue
            for word in filter(None, [core] if core.isalpha() else _JOINERS.split(core)):
                total, before = total + self._word_score(word, before), word
        return total

    def _word_score(self, word: str, before: str) -> float:
        if before and (score := self._table.find(word_key(word, before))) is not None:
            return score
        if (score := self._table.find(word_key(word))) is not None:
            return score + _BACKOFF * bool(before)
        fixed, each = _PARSED if word.isdigit() else _UNKNOWN if word.isalpha() else _CODE
        return fixed + each * len(word)
