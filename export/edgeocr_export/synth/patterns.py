"""Strings that no word list holds: prices, dates, phone numbers and codes."""

import string

from edgeocr_export.synth.chance import Rng, one_of, whole

_UNITS = ("%", "%", "°", "°C", "kg", "g", "ml", "km", "m", "cm", "mm", "V", "W", "p", "¢", "µm")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_PHONES = ("###-####", "(###) ###-####", "+## ### ####", "0#### ######", "0#-#### ####")
_CODE_SETS = (
    string.ascii_uppercase + string.digits * 2,
    string.ascii_uppercase + string.digits * 2,
    string.digits + "ABCDEF",
    string.digits,
    string.ascii_letters + string.digits,
    string.ascii_uppercase,
    string.ascii_lowercase,
)


def digits(rng: Rng, template: str) -> str:
    """Fill each `#` with a digit."""
    return "".join(one_of(rng, string.digits) if char == "#" else char for char in template)


def number(rng: Rng) -> str:
    text = str(whole(rng, 0, 10 ** whole(rng, 1, 4)))
    form = rng.random()
    if form < 0.25:
        return text + one_of(rng, ("", "", " ")) + one_of(rng, _UNITS)
    if form < 0.35:
        return one_of(rng, ("#", "No.", "§", "±", "-", "+", "x", "×", "©")) + text
    return str(whole(rng, 1850, 2040)) if form < 0.5 else text


def price(rng: Rng) -> str:
    amount = str(whole(rng, 0, 10 ** whole(rng, 1, 3)))
    amount += digits(rng, one_of(rng, (".##", ".##", ".#0", ".00", ".99", ",##", "", ",###.##")))
    if rng.random() < 0.1:
        return amount + one_of(rng, ("€", " €"))
    return one_of(rng, ("", "", "", "$", "$", "€", "£", "¥", "-")) + amount


def date(rng: Rng) -> str:
    day, month, year = whole(rng, 1, 31), whole(rng, 1, 12), whole(rng, 1960, 2040)
    hour, minute, mark = whole(rng, 0, 23), whole(rng, 0, 59), one_of(rng, "//-.")
    forms = (
        f"{day:02}{mark}{month:02}{mark}{year}",
        f"{month}{mark}{day}{mark}{year % 100:02}",
        f"{year}-{month:02}-{day:02}",
        f"{day} {_MONTHS[month - 1]} {year}",
        f"{hour:02}:{minute:02}",
        f"{hour:02}:{minute:02}:{whole(rng, 0, 59):02}",
        f"{hour % 12 + 1}:{minute:02}{one_of(rng, ('am', 'pm', ' AM', ' PM'))}",
    )
    return one_of(rng, forms)


def phone(rng: Rng) -> str:
    return digits(rng, one_of(rng, _PHONES))


def code(rng: Rng) -> str:
    characters, groups = one_of(rng, _CODE_SETS), one_of(rng, (1, 1, 1, 2, 2, 3))
    return one_of(rng, "-- /_.:").join(
        "".join(one_of(rng, characters) for _ in range(whole(rng, 2, 10 // groups + 1)))
        for _ in range(groups)
    )


def grouped_code(rng: Rng) -> str:
    """As on a licence key: only sight can tell where its spaces are."""
    characters = one_of(rng, _CODE_SETS[:3]) + "11A70O"  # wide side bearings, and look-alikes
    groups = [
        "".join(one_of(rng, characters) for _ in range(whole(rng, 2, 6)))
        for _ in range(whole(rng, 1, 3))
    ]
    return " ".join(groups)


def meter_reading(rng: Rng) -> str:
    """What a seven-segment display shows."""
    forms = ("##.##", "#.###", "###.#", "##:##", "####", "######", "-##.#", "##", "#####.#", "#.#")
    return digits(rng, one_of(rng, forms))


PATTERNS = (number, number, price, price, date, phone, code, code, code)
