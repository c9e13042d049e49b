"""Strings that no word list holds: prices, dates, phone numbers and codes."""

import string

from edgeocr_export.synth.chance import Rng, one_of, whole

_UNITS = """
    % % % ° °C °F kg g mg ml mL l L km m cm mm V W kW kWh A mA Hz MB GB p ¢ µm x k M h min s lb oz
    m² m² cm² km² ft² m³ cm³ m/s² km/h
""".split()  # noqa: SIM905
_CURRENCIES = "$$$$$€€€££¥₹₹₽₩₺"
_SIGNS = ("-", "-", "-", "-", "−", "–", "+", "+", "±", "~", "<", ">")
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


def amount(rng: Rng) -> str:
    """With the separators of any country."""
    thousands, point = list(one_of(rng, (",.", ",.", ",.", ",.", ".,", ".,", " ,", "'.")))
    units = whole(rng, 0, 10 ** one_of(rng, (0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 7)))
    text = f"{units:,}".replace(",", thousands if rng.random() < 0.8 else "")
    decimals = one_of(rng, ("", "", "", "#", "#", "##", "##", "##", "#0", "00", "99", "###"))
    return text + point + digits(rng, decimals) if decimals else text


def price(rng: Rng) -> str:
    text, form = amount(rng), rng.random()
    if form < 0.15:
        return text + one_of(rng, ("", " ")) + one_of(rng, "€€€₽₺₹₩$")
    return one_of(rng, _CURRENCIES) + " " * (form > 0.92) + text if form > 0.5 else text


def signed(rng: Rng) -> str:
    """A mark comes first or last, where it is most easily lost."""
    text = one_of(rng, (amount, amount, price, number))(rng)
    form = rng.random()
    if form < 0.55:
        return one_of(rng, _SIGNS) + text + one_of(rng, ("", "", "", "", "%", "°", "°C"))
    if form < 0.75:
        return text + one_of(rng, ("-", "-", "-", "+", "*", ".-", ",-", "%", "'", '"'))
    return one_of(rng, ("({})", "({})", "({})%", "({}%)", "[{}]", "(-{})")).format(text)


def measure(rng: Rng) -> str:
    small, other = whole(rng, 1, 10 ** whole(rng, 1, 2)), whole(rng, 1, 10 ** whole(rng, 1, 3))
    unit = one_of(rng, ("", " ")) + one_of(rng, _UNITS)
    forms = (
        amount(rng) + unit,
        f"{small}{one_of(rng, ('-', '–', ' - ', '/', 'x', '×', ':'))}{other}",
        f"{small}{one_of(rng, '-–')}{other}{unit}",
        one_of(rng, ("", str(small % 10), f"{small} "))
        + one_of(rng, "½¼¾")
        + one_of(rng, ("", unit)),
        f"{other}{one_of(rng, ('', ' '))}{one_of(rng, ('m', 'cm', 'km', 'ft', 'x', ''))}"
        + one_of(rng, "²³"),
        digits(rng, one_of(rng, (".##", ".###", "#.#.#", "#.##.#", "v#.#", "1##.##.#.##", "#e-#"))),
    )
    return one_of(rng, forms)


def span(rng: Rng) -> str:
    """Only sight tells whether spaces surround the mark between two figures."""
    figure = one_of(rng, (date, date, amount, number))
    mark = one_of(rng, "---–/:=+").center(one_of(rng, (1, 3, 3)))
    return figure(rng) + mark + figure(rng)


def passport_line(rng: Rng) -> str:
    """A piece of a machine-readable zone."""
    return "".join(
        "".join(one_of(rng, characters) for _ in range(whole(rng, 1, 8)))
        + "<" * one_of(rng, (0, 1, 1, 2, 2, 4, whole(rng, 5, 14)))
        for characters in (one_of(rng, (string.ascii_uppercase, string.digits)) for _ in "ab")
    )[:30]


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
    if rng.random() < 0.1:
        return digits(rng, one_of(rng, ("##:##", "#:##", "##:##:##", "##-##")))
    text = digits(rng, "#" * whole(rng, 1, 6))
    if rng.random() < 0.3:
        text = text.zfill(whole(rng, 4, 7))
    text += digits(rng, one_of(rng, ("", "", "", "", ".#", ".#", ".#", ".##", ".##", ".###")))
    return "-" + text if rng.random() < 0.08 else text


FIGURES = (number, amount, price, price, signed, signed, signed, measure, measure, date, span)
PATTERNS = (*FIGURES, phone, code, code, code, code)
