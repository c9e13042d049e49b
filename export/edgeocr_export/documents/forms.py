"""Made-up pages with what manuals lack: tables of numbers, menus, columns and lone labels."""

from collections.abc import Callable
from html import escape

from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.patterns import FIGURES, PATTERNS
from edgeocr_export.synth.texts import Texts


def form_page(rng: Rng, texts: Texts) -> str:
    part = one_of(rng, (_table, _table, _table, _table, _menu, _columns, _labels, _labels))
    parts = "".join(part(rng, texts) for _ in range(4))
    return f"<!doctype html><meta charset=utf-8><body style='margin:14px'>{parts}"


def _table(rng: Rng, texts: Texts) -> str:
    def count(rng: Rng) -> str:
        return str(whole(rng, 0, one_of(rng, (1, 9, 9, 30))))

    def name(rng: Rng) -> str:
        return texts.english_word(rng).capitalize()

    kinds: list[Callable[[Rng], str]] = [*FIGURES, *[count] * 6, name, name, texts.printed]
    columns = [one_of(rng, kinds) for _ in range(whole(rng, 3, 10))]
    rule = f"{one_of(rng, (1, 1, 2))}px solid {one_of(rng, ('#000', '#000', '#888', '#ccc'))}"
    sides = one_of(rng, ("border", "border", "border", "border-bottom", "border-left", None))
    # Without a rule between them, cells need more room than words do.
    padding = rng.uniform(0.15, 0.8) + 0.45 * (sides in (None, "border-bottom"))
    cell = f"padding:{rng.uniform(0, 0.4):.2f}em {padding:.2f}em;white-space:nowrap;"
    cell += f"{sides}:{rule};" if sides else ""
    aligns = [one_of(rng, ("left", "right", "right", "center")) for _ in columns]
    stripe, rows = one_of(rng, ("#fff", "#fff", "#ddd", "#cdf")), []
    for row in range(whole(rng, 4, 16)):
        cells = "".join(
            f"<td style='{cell}text-align:{align}'>{escape((kind if row else name)(rng))}</td>"
            for kind, align in zip(columns, aligns, strict=True)
        )
        weight = "bold" if not row or rng.random() < 0.1 else "normal"
        shade = "#fff" if row % 2 else stripe
        rows.append(f"<tr style='background:{shade};font-weight:{weight}'>{cells}</tr> ")
    width = one_of(rng, ("auto", "100%"))
    style = f"border-collapse:collapse;margin-bottom:1em;width:{width}"
    return f"<table style='{style}'>{''.join(rows)}</table>"


def _menu(rng: Rng, texts: Texts) -> str:
    dot, space = one_of(rng, (".", ".", ". ")), one_of(rng, ("", " ", " "))
    most = whole(rng, 10, 40)
    rows = (
        f"{escape(texts.phrase(rng))}{space}{dot * whole(rng, most - 4, most)}{space}"
        + escape(one_of(rng, (str(whole(rng, 1, 40)), one_of(rng, FIGURES)(rng))))
        for _ in range(whole(rng, 4, 10))
    )
    return f"<p style='white-space:nowrap'>{'<br> '.join(rows)}</p>"


def _columns(rng: Rng, texts: Texts) -> str:
    def piece() -> str:
        if rng.random() < 0.15:
            return one_of(rng, PATTERNS)(rng)
        return texts.phrase(rng).lower() + one_of(rng, ("", "", "", ",", ".", ";", "-"))

    prose = escape(" ".join(piece() for _ in range(whole(rng, 30, 70))))
    style = f"columns:{whole(rng, 2, 4)};column-gap:{rng.uniform(1.1, 2):.2f}em"
    return f"<h2>{escape(texts.phrase(rng))}</h2> <p style='{style}'>{prose}</p>"


def _labels(rng: Rng, texts: Texts) -> str:
    labels = (
        f"<span style='display:inline-block;white-space:nowrap;margin:{rng.uniform(0.2, 1):.1f}em "
        f"{rng.uniform(1, 3):.1f}em;font-size:{log_uniform(rng, 12, 44):.0f}px;"
        f"font-weight:{one_of(rng, (400, 400, 700))}'>{escape(texts.printed(rng))}</span> "
        for _ in range(12)
    )
    return "".join(labels)
