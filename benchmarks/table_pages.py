"""Made-up web pages with one table each, as Chromium draws them and as a camera might see them."""

import html
import random
import shutil
from dataclasses import dataclass

import cv2
import numpy as np

# From Debian's fonts-liberation, fonts-dejavu-core, fonts-noto-core and fonts-crosextra-carlito.
FONTS = "Liberation Sans", "Liberation Serif", "Liberation Mono", "DejaVu Sans", "DejaVu Serif"
FONTS += "Noto Sans", "Noto Serif", "Carlito"
_THINGS = """hinge bracket washer cable lamp filter valve paper coffee rent salary refund ticket
repair delivery licence battery handle service insurance fuel postage timber paint"""
_WORDS = """the of and for with from after before each new spare annual monthly small large steel
office kitchen garden north south main second order account customer supplier payment return
checked replaced ordered delivered approved cleaned fitted during under week site store"""
_NAMES = "Alice Robert Maria Chen Omar Ingrid Pedro Hannah Yusuf Clara Tom Nadia"
_SURNAMES = "Johnson Miller Garcia Wong Haddad Larsen Silva Becker Novak Okafor"
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
THINGS, WORDS, NAMES, SURNAMES, MONTHS = map(
    str.split, (_THINGS, _WORDS, _NAMES, _SURNAMES, _MONTHS)
)
TOWNS = "London", "New York", "Lyon", "Porto", "San Diego", "Leeds", "Cape Town", "Oslo", "Madrid"
TOWNS += ("Graz",)
RULES = {
    "grid": "td, th { border: 1px solid RULE }",
    "rows": "td, th { border-bottom: 1px solid RULE }",
    "head": "th { border-bottom: 1px solid RULE } table { border-block: 2px solid RULE }",
    "stripes": "tr:nth-child(even) { background: #eee } th { background: #345; color: #fff }",
    "none": "",
}
_CELL_BOXES = """() => [...document.querySelectorAll("tr")].map(row => [...row.cells].map(cell => {
  const box = cell.getBoundingClientRect();
  return [box.left, box.top, box.right, box.bottom];
}))"""


@dataclass
class Sample:
    picture: np.ndarray
    rows: list  # of texts
    boxes: np.ndarray  # (rows, columns, 4) left, top, right and bottom on the page
    view: np.ndarray  # (3, 3) from the page to the picture
    style: str
    photographed: bool


def phrase(rng, least, most):
    words = rng.choices(WORDS + THINGS, k=rng.randint(least, most))
    return " ".join(words).capitalize()


def text_column(rng):
    """Its heading, and a function that makes a cell."""
    date = rng.choice(["2026-{1:02}-{0:02}", "{0:02}/{1:02}/2026", "{0} {2} 2026", "{2} {0:02}"])
    makers = {
        "Item": lambda: rng.choice(THINGS).title(),
        "Product name": lambda: phrase(rng, 1, 3),
        "Name": lambda: f"{rng.choice(NAMES)} {rng.choice(SURNAMES)}",
        "City": lambda: rng.choice(TOWNS),
        "Status": lambda: rng.choice(["open", "closed", "in progress", "paid", "on hold"]),
        "Date": lambda: date.format(rng.randint(1, 28), m := rng.randint(1, 12), MONTHS[m - 1]),
        "Code": lambda: f"{rng.choice(['AB', 'KX', 'TR', 'MN'])}-{rng.randint(100, 9999)}",
    }
    return rng.choice(list(makers.items()))


def figure_column(rng):
    sign = rng.choice(["", "", "$", "£"])
    makers = {
        "Qty": lambda: str(rng.randint(1, rng.choice([9, 40, 500]))),
        "Unit price": lambda: f"{sign}{10 ** rng.uniform(-0.5, 3):,.2f}",
        "Total": lambda: f"{sign}{10 ** rng.uniform(1, 5):,.2f}",
        "Change": lambda: f"{rng.uniform(-50, 50):.2f}",
        "Share": lambda: f"{rng.uniform(0, 100):.1f}%",
        "Weight": lambda: f"{rng.randint(1, 900)} kg",
        "Time": lambda: f"{rng.randint(0, 23):02}:{rng.randint(0, 59):02}",
        "2025": lambda: f"{rng.randint(10, 99999):,}",
    }
    return rng.choice(list(makers.items()))


def contents(rng):
    """The columns, each as its class and its texts from the heading down."""
    count = rng.randint(3, 14)

    def column(kind, heading, make, empty=0.0):
        return kind, [heading, *("" if rng.random() < empty else make() for _ in range(count))]

    columns = [column("text", *text_column(rng)) for _ in range(rng.randint(1, 2))]
    for _ in range(rng.randint(1, 3)):
        columns.append(column("figure", *figure_column(rng), rng.choice([0, 0, 0.3])))
    for heading in rng.sample(["Description", "Notes"], rng.choice([0, 0, 0, 1, 1, 1, 2])):
        wrapped = column("wrapped", heading, lambda: phrase(rng, 2, 11), rng.choice([0, 0, 0.2]))
        columns.insert(rng.choice([0, 1, 1, len(columns)]), wrapped)
    if len(columns) < 6 and rng.random() < 0.25:
        sums = [(f"{10 ** rng.uniform(0, 3.5):,.2f}", "") for _ in range(count)]
        sides = zip(("Debit", "Credit"), *(rng.sample(pair, 2) for pair in sums), strict=True)
        columns += [("figure", list(side)) for side in sides]
    return columns


def page(rng):
    """Its HTML, its table's texts, and a few words on its style."""
    columns, rules, font = contents(rng), rng.choice(list(RULES)), rng.choice(FONTS)
    rows = [list(row) for row in zip(*(texts for _, texts in columns), strict=True)]
    padding = rng.uniform(0.1, 0.6), rng.uniform(0.3 if rules == "grid" else 0.5, 1.2)
    down, figures = rng.choice(["top", "middle"]), rng.choice(["right"] * 4 + ["left", "center"])
    style = f"""
    body {{ font: {rng.randint(13, 18)}px/{rng.uniform(1.15, 1.5):.2f} "{font}"; margin: 0 }}
    main {{ display: inline-block; padding: 2em; min-width: {rng.choice([0, 0, 45])}em }}
    p {{ width: 0; min-width: 100% }}
    table {{ border-collapse: collapse; width: 100% }}
    td, th {{ padding: {padding[0]:.2f}em {padding[1]:.2f}em; vertical-align: {down} }}
    .text {{ text-align: left; white-space: nowrap }}
    .figure {{ text-align: {figures}; white-space: nowrap }}
    .wrapped {{ text-align: left; width: {rng.randint(10, 20)}em }}
    {rng.choice(["", "", "th[class] { text-align: center; white-space: normal }"])}
    {RULES[rules].replace("RULE", rng.choice(["#000", "#888", "#ccc"]))}"""
    body = ""
    for number, row in enumerate(rows):
        tag, cells = "td" if number else "th", zip(columns, row, strict=True)
        body += "<tr>" + "".join(f"<{tag} class={c[0]}>{html.escape(text)}" for c, text in cells)
    before = rng.choice(["", f"<h2>{phrase(rng, 1, 3)}</h2>", f"<p>{phrase(rng, 8, 40)}.</p>"])
    after = rng.choice(["", f"<p>{phrase(rng, 3, 40)}.</p>"])
    source = f"<!doctype html><style>{style}</style><main>{before}<table>{body}</table>{after}"
    return source, rows, f"{font}, rules: {rules}, aligned: {down}"


def photograph(picture, rng):
    """Turned, in perspective, unevenly lit, blurred, noisy and compressed. With its (3, 3) map."""
    height, width = picture.shape[:2]
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    turn = cv2.getRotationMatrix2D((0, 0), rng.uniform(-8, 8), rng.uniform(0.75, 0.95))
    moved = (corners + rng.uniform(-0.05, 0.05, (4, 2)) * (width, height)) @ turn[:, :2].T
    moved += 20 - moved.min(axis=0)
    view = cv2.getPerspectiveTransform(corners, np.float32(moved))
    size = (moved.max(axis=0) + 20).astype(int).tolist()
    seen = cv2.warpPerspective(picture, view, size, borderValue=(70, 90, 110))
    light = cv2.resize(rng.uniform(0.65, 0.95, (2, 3)), size)[..., None]
    seen = cv2.GaussianBlur(seen * light + 10, (0, 0), rng.uniform(0.6, 1.1))
    seen = np.clip(seen + rng.normal(0, 4, seen.shape), 0, 255).astype(np.uint8)
    return cv2.imdecode(cv2.imencode(".jpg", seen, [cv2.IMWRITE_JPEG_QUALITY, 80])[1], 1), view


def samples(seed, count):
    """Every third is photographed."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-background-networking", "--disable-component-update"],
        )
        size = {"width": 1400, "height": 300}
        windows = {
            zoom: browser.new_page(viewport=size, device_scale_factor=zoom, offline=True)
            for zoom in (1, 1.5, 2)
        }
        for number in range(count):
            rng, photographed = random.Random(f"{seed} {number}"), number % 3 == 2
            source, rows, style = page(rng)
            zoom = 2 if photographed else rng.choice([1, 1.5, 2])
            windows[zoom].set_content(source)
            boxes = zoom * np.array(windows[zoom].evaluate(_CELL_BOXES))
            shot = windows[zoom].locator("main").screenshot()
            picture, view = cv2.imdecode(np.frombuffer(shot, np.uint8), 1), np.eye(3)
            if photographed:
                picture, view = photograph(picture, np.random.default_rng([seed, number]))
            yield Sample(picture, rows, boxes, view, style, photographed)
