"""Words that neither the n-grams nor the dictionary may favour. Clear print still reads."""

import re
from functools import cache
from importlib.resources import files

# On the library's list, but everyday words and names on signs and labels.
_ORDINARY = """
    breasts drunk dummy enlargement erect facial fat gay gays god hemp hiv kill knob lesbians maxi
    murder naked opium oral orally organ paddy pawn pot potty rum screw screwed seaman sexual slope
    stroke strip thrust ugly urine uterus virgin vodka wang weed womb woody
"""
# Found inside longer words too.
_STEMS = re.compile("fuck|nigg[aeu]|shit(?!a)|^cunt|fagg|bitch|whore|slut|assh|wank|porn")


def is_offensive(text: str) -> bool:
    return any(
        word in _listed() or word.removesuffix("s") in _listed() or _STEMS.search(word)
        for word in re.findall(r"[^\W\d_]{2,}", text.lower())
    )


@cache
def _listed() -> frozenset[str]:
    listed = (files("better_profanity") / "profanity_wordlist.txt").read_text("utf-8")
    return frozenset(listed.lower().splitlines()) - frozenset(_ORDINARY.split())
