"""The strings of screens and forms, which no word list has."""

import string

from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import amount, digits, passport_line
from edgeocr_export.synth.texts import Texts

CODE_CHARACTERS = string.ascii_uppercase + string.digits * 4
BRACKETS = ("}", "};", "},", "})", "});", ")", ");", "]", "],", "];", "{", "(")
_OTHER_SYNTAX = ("[", "*/", "/*", "//", "...", "---", "=>", "))", "{}", "[]")
_ENDINGS = ("py", "js", "txt", "html", "json", "png", "pdf", "exe", "md", "h", "c", "go", "yml")
_ROMAN = ("I", "II", "III", "IV", "VI", "VII", "VIII", "IX", "XI", "XII", "XIII", "XIV")
_ONLY_STROKES = ("II", "III", "II,", "III,", "III.", "ill", "all")  # a sans-serif I is a shorter l
_SHORT_STROKES = ("I", "if", "in", "is", "it", "am", "he", "to", "us", "a")
_ABBREVIATIONS = ("N/A", "n/a", "w/o", "I/O", "A/C", "c/o", "S/N", "P/N", "%", "$", "&")
DASHES = "--–—"  # what a table's empty cell holds


def screen_text(rng: Rng, texts: Texts) -> str:
    """Paths, addresses, hashes and code."""
    a, b, c = (texts.english_word(rng)[:9] for _ in range(3))
    ending, number = one_of(rng, _ENDINGS), whole(rng, 1, 10 ** whole(rng, 1, 4))
    forms = (
        one_of(rng, BRACKETS + _OTHER_SYNTAX),
        "".join(one_of(rng, "0123456789abcdef") for _ in range(whole(rng, 6, 16))),
        f"{a}/{b}/{c}.{ending}",
        f"/{a}/{b}/{number}",
        f"~/.{a}/{b}",
        f"{a}/__{b}__.{ending}",
        f"C:\\{a.title()}\\{b.title()}",
        f"{a.title()}\\{b.title()}\\{c}",
        f"../{a}_{b}.{ending}",
        f"https://{a}.{one_of(rng, ('com', 'org', 'io'))}/{b}",
        f"{a}?{b}={number}&{c[:2]}=1",
        f"{a}.{b}@{c}.com",
        f"{a}.{b}({c[:3]});",
        f"if ({a} != {number}) {{",
        f"{a}[{c[0]}] = {number}",
        f"{a} --{b}-{c}",
        f"__{a}__",
        f'{a}_{b} = "{c[:4]}"',
        f"{a} `${{{b}}}`",
        f"`{a}` {one_of(rng, ('||', '|', '&&'))} {b}",
        f"{a} {one_of(rng, ('||', '|', '&&', '!==', '>='))} {b};",
        f"{a}/{number}#{b}",
        f"0x{number:04X}",
    )
    return one_of(rng, forms)


def fine_distinction(rng: Rng, texts: Texts) -> str:
    """Strokes that differ only in height, and small marks on or beside a character alone."""
    first, second = (texts.english_word(rng)[: whole(rng, 1, 8)] for _ in range(2))
    word = one_of(rng, (str.title, str.lower))(texts.english_word(rng)[:8])
    perhaps_more, inches = one_of(rng, ("", f" {second}")), whole(rng, 1, 48)
    forms = (
        *[f"{word} {one_of(rng, _ONLY_STROKES)}{perhaps_more}"] * 4,
        *[one_of(rng, "ÀÀÀÀÉÈÁÅÔàéAAE") + perhaps_more] * 3,
        *[" ".join(one_of(rng, _SHORT_STROKES) for _ in range(whole(rng, 2, 4))) + f" {word}"] * 3,
        *[one_of(rng, ("I ", "I ", f"{word} I ")) + texts.english_word(rng)] * 3,
        f"{first} || {second}",
        f'{inches}" ' + one_of(rng, (f'x {whole(rng, 1, 48)}"', second)),
    )
    return one_of(rng, forms)


def form_text(rng: Rng, texts: Texts) -> str:
    """What tables, identity cards and labels show."""
    word, roman = texts.english_word(rng), one_of(rng, _ROMAN)
    code = "".join(one_of(rng, CODE_CHARACTERS) for _ in range(whole(rng, 8, 17)))
    forms = (
        amount(rng),
        amount(rng) + "%",
        f"({amount(rng)})%",
        f"{whole(rng, 1, 999)},{digits(rng, '###')}",
        one_of(rng, (*_ABBREVIATIONS, *DASHES)),
        f"{word.title()} {roman}{one_of(rng, ('', '', ',', '.'))}",
        one_of(rng, (f"{roman}. {word.title()}", f"{word} {roman}")),
        one_of(rng, (code, code, f"*{code}*")),
        code[:2] + digits(rng, "## #### #### " + "#" * whole(rng, 1, 4)),
        digits(rng, "#### " * whole(rng, 2, 4) + "#" * whole(rng, 1, 4)),
        (passport_line(rng) + passport_line(rng))[:30],
        f"{word.upper()}<<{texts.english_word(rng).upper()}<<<",
    )
    return one_of(rng, forms)
