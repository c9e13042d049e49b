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
# These are borrowed by every language, and found inside longer words too.
_BORROWED = re.compile("fuck|nigg[aeu]|shit(?!a)|bitch|whore|asshol|porn")
_STEMS = {
    "en": "^cunt|fagg|slut|assh|wank",
    "de": "^(ver|ge|ab)?fick|fotze|^(ver)?arsch|^huren?$|^hurens|schei(ss|ß)|schlampe|wichs"
    "|^neger|^kanac?ke|schwuchtel|^nutten?$|^titten|^muschi|^spast(i|en)?$|^zigeuner|^kacke",
    "es": "^put(a|o|ita)s?$|hijo(de)?puta|mierda|^jod[aeií]|^coños?$|^cabr[oó]n|^maric(a|[oó]n)"
    "|^gilipoll|^pendej|^ching|^follar|^vergas?$|^culos?$|^sudacas?$|^negratas?$|^cojones",
    "fr": "^put(e|ain)s?$|^(em)?merd|^salop|^con(ne|nard|nasse)?s?$|^encul|^couill|^bites?$"
    "|^niquer?$|^p[ée]d[ée]s?$|^nègres?$|^négro|^bougnoul|^youpin|^chier$|^foutre$|^gouine|^culs?$",
    "it": "^(in)?cazz|^merd|^stronz|^puttan|^troi[ae]$|fanculo|^culo$|^coglion|^minchi|^fig(a|he)$"
    "|^froci|^negr[oiae]$|^ricchion|^terron[ei]$|^fott[eiu]|^zoccol[ae]$|^mignott",
    "pt": "^put(a|inha|aria)s?$|^merd|^caralh|^porra$|^fod[aeiu]|^fud[ei]|^b[ou]cet|^cu$|^cuzão"
    "|^viad(o|inho)s?$|^bichas?$|^crioul[oa]s?$|^vadias?$|^bostas?$|^paneleir|^punhet",
    "ru": "^бля|^(на|по|о|ни)?ху[йеёяи]|пизд|^(за|на|вы|у|по|про)?[её]б[аулин]|^пид[оа]р|^сук[аи]$"
    "|^мудак|^жид(ы|ов)?$|^шлюх|^чурк",
}


def is_offensive(text: str, code: str = "en") -> bool:
    """In a language with no stems here, only the borrowed English words are known."""
    text = text.lower()
    if _BORROWED.search(text):
        return True
    return code in _STEMS and any(
        _stems(code).search(word) or (code == "en" and {word, word.removesuffix("s")} & _listed())
        for word in re.findall(r"[^\W\d_]{2,}", text)
    )


@cache
def _stems(code: str) -> re.Pattern[str]:
    return re.compile(_STEMS[code])


@cache
def _listed() -> frozenset[str]:
    listed = (files("better_profanity") / "profanity_wordlist.txt").read_text("utf-8")
    return frozenset(listed.lower().splitlines()) - frozenset(_ORDINARY.split())
