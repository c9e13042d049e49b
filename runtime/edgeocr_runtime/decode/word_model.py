"""PhotoOCR's word bigrams, and its parsers for the tokens that no word list holds."""

import math
import re
import zlib
from collections.abc import Iterator

from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.native.language import NgramTable

_PARSED = re.compile(
    r"(?i)(https?://|www\.)[\w-]+(\.[\w-]+)+(/\S*)?"  # a URL
    r"|[\w.+-]+@[\w-]+(\.[\w-]+)+"  # an e-mail address
    r"|[\w-]+\.(com|org|net|edu|gov|co\.\w\w)"
    r"|[-+#$€£¥]?\d+([.,:/-]\d+)*(%|€|°[cf]?|st|nd|rd|th|[ap]m|[kmc]?[glm]|p|s|x)?"  # a number
    r"|[\W_]+"  # "&" is priced as "8" is
)
_EDGES = "\"'()[]{}<>.,:;!?*«»®©"
_BACKOFF = math.log(0.4)


def log_score(words: NgramTable, text: str) -> float:
    score, before = 0.0, None
    for token in _tokens(text):
        key = zlib.crc32(lower(token).encode("utf-8", "surrogatepass"))
        if _PARSED.fullmatch(token):
            score, before = score - 6 - 0.6 * len(token), None
            continue
        if before is not None and (cost := words.cost(before << 32 | key)) is not None:
            score -= cost
        elif (cost := words.cost(key)) is not None:
            score += _BACKOFF * (before is not None) - cost
        else:  # an unknown word, or a code
            score -= 11 + 0.9 * len(token) if token.isalpha() else 9 + 0.6 * len(token)
        before = key
    return score


def _tokens(text: str) -> Iterator[str]:
    for token in text.split():
        core = token.strip(_EDGES) or token
        if _PARSED.fullmatch(core):
            yield core
        else:
            yield from filter(None, re.split(r"'[sS]$|[-/&.,:]", core))
