"""Random values of each kind that a scanner knows, as they are printed, and misprints of them."""

import string
from dataclasses import dataclass, replace

DIGITS, CAPITALS = string.digits, string.ascii_uppercase
SERIAL_PATTERN = r"SN\d{6,10}"
_CLASSES = {"#": DIGITS, "@": CAPITALS, "*": DIGITS * 3 + "ABCDEFGHJKLMNPRSTUVWXYZ"}
_ACCOUNTS = {
    "DE": "#" * 18,
    "GB": "@" * 4 + "#" * 14,
    "FR": "#" * 10 + "#" * 7 + "*" + "#" * 5,
    "NL": "@" * 4 + "#" * 10,
    "ES": "#" * 20,
    "IT": "@" + "#" * 22,
    "CH": "#" * 16 + "*",
    "BE": "#" * 12,
    "NO": "#" * 11,
    "PL": "#" * 24,
    "MT": "@" * 4 + "#" * 5 + "*" * 18,
}
_MAKERS = ["1HG", "1FA", "2T1", "3VW", "5YJ", "LSV", "WVW", "WBA", "JHM", "KMH", "VF1", "ZFA"]
_STATES = ["UTO", "D<<", "FRA", "GBR", "USA", "NLD", "POL", "ROU", "IND", "BRA", "KOR", "SWE"]
_SURNAMES = ["ERIKSSON", "MUSTERMANN", "OKONKWO", "DE<BRUIJN", "KOWALSKI", "NGUYEN", "GARCIA<LOPEZ"]
_NAMES = ["ANNA<MARIA", "ERIKA", "JOHN", "WILLEKE<LISELOTTE", "MOHAMMED", "XIAO<QING", "ISAAC<K"]


@dataclass(frozen=True)
class Value:
    kind: str
    text: str
    checked: tuple[int, ...]  # the characters that a check digit covers
    groups: tuple[int, ...] = ()  # their sizes in print, but for the last
    label: str = ""
    after: str = ""
    wrap: int = 0  # the group that starts a second row, if there is one

    @property
    def printed(self) -> list[str]:
        ends = [sum(self.groups[: at + 1]) for at in range(len(self.groups))]
        parts = [self.text[a:b] for a, b in zip([0, *ends], [*ends, None], strict=True)]
        return [part for part in parts if part]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def filled(rng, template: str) -> str:
    return "".join(pick(rng, _CLASSES.get(char, char)) for char in template)


def _whole(kind, text, groups, label):
    return Value(kind, text, tuple(range(len(text))), groups, label)


def iban(rng) -> Value:
    country = pick(rng, list(_ACCOUNTS))
    account = filled(rng, _ACCOUNTS[country])
    number = int("".join(str(int(char, 36)) for char in f"{account}{country}00"))
    text = f"{country}{98 - number % 97:02}{account}"
    groups, label = pick(rng, [(4,) * 8, (4,) * 8, ()]), pick(rng, ["IBAN ", "IBAN: ", "IBAN:", ""])
    wrap = pick(rng, [0, 0, 0, 3]) if groups else 0
    after = pick(rng, ["", "", " BIC COBADEFF"]) if len(text) < 23 else ""
    return replace(_whole("iban", text, groups, label), after=after, wrap=wrap)


def vin(rng) -> Value:
    text = pick(rng, _MAKERS) + filled(rng, "********######")
    values = dict(zip(DIGITS + CAPITALS, DIGITS + "12345678012345070923456789", strict=True))
    weights = [8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2]
    label = pick(rng, ["VIN ", "VIN: ", "V.I.N. ", "", "*"])
    after = "*" * (label == "*")
    if text[0] not in "12345L":
        return Value("vin", text, (), (), label, after)
    total = sum(int(values[char]) * weight for char, weight in zip(text, weights, strict=True))
    text = text[:8] + (DIGITS + "X")[total % 11] + text[9:]
    return replace(_whole("vin", text, (), label), after=after)


def card(rng) -> Value:
    start, length = pick(rng, [("4", 16), ("4", 16), ("53", 16), ("37", 15), ("6011", 16)])
    text = start + filled(rng, "#" * (length - len(start) - 1))
    total = sum(sum(divmod(int(char) * (2 - at % 2), 10)) for at, char in enumerate(text[::-1]))
    groups = pick(rng, [(4, 6) if length == 15 else (4, 4, 4)] * 3 + [()])
    return _whole("card", f"{text}{-total % 10}", groups, pick(rng, ["", "", "Card ", "No. "]))


def gtin(rng) -> Value:
    """One in groups stands under its bars."""
    length, groups = pick(rng, [(13, (1, 6))] * 3 + [(12, (1, 5, 5)), (8, (4,))])
    text = filled(rng, "#" * (length - 1))
    text += str(-sum(int(char) * (3 - at % 2 * 2) for at, char in enumerate(text[::-1])) % 10)
    if rng.random() < 0.6:
        return _whole("gtin", text, groups, "")
    return _whole("gtin", text, (), pick(rng, ["EAN ", "GTIN: "]))


def container(rng) -> Value:
    text = filled(rng, "@@@U######")
    values = [value for value in range(39) if value < 11 or value % 11]
    total = sum(values[int(char, 36)] << at for at, char in enumerate(text))
    groups = pick(rng, [(4, 6), (4, 6), (4,), ()])
    value = _whole("container", f"{text}{total % 11 % 10}", groups, "")
    return replace(value, wrap=pick(rng, [0, 0, 1]) if groups else 0)


def _checked(field: str) -> str:
    total = sum(int(c.replace("<", "0"), 36) * (7, 3, 1)[at % 3] for at, c in enumerate(field))
    return f"{field}{total % 10}"


def mrz(rng) -> Value:
    code, width = pick(
        rng, [("P<", 44)] * 4 + [("ID", 30)] * 2 + [("I<", 36), ("V<", 44), ("V<", 36)]
    )
    state, name = pick(rng, _STATES), f"{pick(rng, _SURNAMES)}<<{pick(rng, _NAMES)}"
    number = filled(
        rng, pick(rng, ["#########", "@########", "@@#######", "@*******#", "@######<<"])
    )
    number = _checked(number)
    birth, expiry = (
        _checked(f"{rng.integers(100):02}{rng.integers(1, 13):02}{rng.integers(1, 29):02}")
        for _ in range(2)
    )
    dates, optional = birth + pick(rng, "FM") + expiry, filled(rng, pick(rng, ["", "", "#######"]))
    if width == 30:
        first = f"{code}{state}{number}{optional}".ljust(30, "<")
        last = _checked(first[5:] + birth + expiry + "<" * 11)[-1]
        lines = [first, f"{dates}{state}{'<' * 11}{last}", name.ljust(30, "<")[:30]]
        return Value("mrz", "\n".join(lines), (*range(5, 15), *range(31, 38), *range(39, 46)))
    optional = optional.ljust({"P": 14, "I": 7, "V": width - 28}[code[0]], "<")
    optional = _checked(optional) if code[0] == "P" else optional
    last = "" if code[0] == "V" else _checked(number + birth + expiry + optional)[-1]
    lines = [
        f"{code}{state}{name}".ljust(width, "<")[:width],
        number + state + dates + optional + last,
    ]
    checked = (*range(10), *range(13, 20), *range(21, 28))
    return Value("mrz", "\n".join(lines), tuple(width + 1 + at for at in checked))


def serial(rng) -> Value:
    text = "SN" + filled(rng, "#" * rng.integers(6, 11))
    return Value("pattern", text, (), (), pick(rng, ["", "Serial ", "No: "]))


MAKERS = {"iban": iban, "vin": vin, "card": card, "gtin": gtin, "container": container, "mrz": mrz}


def misprinted(rng, kind: str) -> Value:
    """With one wrong digit that its check can detect."""
    while True:
        value = MAKERS[kind](rng)
        if places := [at for at in value.checked if value.text[at] in DIGITS]:
            at = pick(rng, places)
            text = value.text[:at] + pick(rng, DIGITS.replace(value.text[at], ""))
            text += value.text[at + 1 :]
            if not _passes_still(kind, text):
                return replace(value, text=text)


def _passes_still(kind: str, text: str) -> bool:
    """A container's remainders 0 and 10 share a digit, and a VIN's first says if it is checked."""
    if kind == "container":
        values = [value for value in range(39) if value < 11 or value % 11]
        total = sum(values[int(char, 36)] << at for at, char in enumerate(text[:10]))
        return total % 11 % 10 == int(text[10])
    return kind == "vin" and text[0] not in "12345L"
