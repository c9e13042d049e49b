"""Render web pages in Chromium, in other fonts and colours than their own."""

import json
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

import cv2
import numpy as np
from playwright.sync_api import Page, sync_playwright

from edgeocr_export.data.labels import Region
from edgeocr_export.documents.forms import form_page
from edgeocr_export.documents.lines import Placed, lines_of
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.fonts import HELD_OUT, PRINT_FAMILIES
from edgeocr_export.synth.texts import Texts
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes

_PIXEL_RATIOS = (1, 1, 1, 1.5, 2)
_WINDOW = {"width": 960, "height": 704}  # pixels
_NO_NETWORK = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_FORM_SHARE = 0.4
_MOST_BYTES = 200_000  # of a file; longer ones are slow to lay out
_USUAL = re.compile(
    r"(Liberation|DejaVu|Noto) (Sans|Serif)( Mono)?$|Liberation Mono|Roboto$|Carlito"
)
_REDIRECT = re.compile(rb"http-equiv=.?refresh|location\.(href|replace)", re.I)
_FIXED = re.compile("mono|courier|cursor|typewriter|code", re.I)

# Whatever would show text that is not in the document's own text is taken away.
_STYLE = """
* {{ font-family: "{text}" !important; text-transform: none !important;
    font-variant: normal !important;
    list-style: none !important; hyphens: manual !important; text-overflow: clip !important;
    background-image: none !important; scroll-behavior: auto !important; {colours} }}
*::before, *::after {{ content: none !important; }}
pre, pre *, code, code *, tt, kbd, samp {{ font-family: "{code}" !important; }}
img, svg, object, input, select, button, textarea, iframe {{ visibility: hidden !important; }}
p, li, dd, dt, td, th, pre, body {{ font-size: {size:.1f}px !important; }}
p, li, dd {{ line-height: {leading:.2f} !important; text-align: {align}; }}
"""
_CHARACTERS = """(share) => {
  for (const item of document.querySelectorAll("ul > li"))
    (item.querySelector(":scope > p") || item).prepend("• ");
  scrollTo(0, share * (document.documentElement.scrollHeight - innerHeight));
  const found = [], range = document.createRange();
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node, cell; (node = walker.nextNode()); ) {
    range.selectNode(node);
    const all = range.getBoundingClientRect(), parent = node.parentElement;
    if (all.bottom < 0 || all.top > innerHeight) continue;
    if (!parent.checkVisibility({visibilityProperty: true})) continue;
    if (cell !== (cell = parent.closest("td, th"))) found.push(["\\n"]);
    let covered = null;
    for (let at = 0; at < node.length; at++) {
      const char = node.data[at];
      if (/\\s/.test(char)) { found.push([" "]); covered = null; continue; }
      range.setStart(node, at);
      range.setEnd(node, at + 1);
      const box = range.getBoundingClientRect();
      if (!box.width || box.bottom < 0 || box.top > innerHeight) continue;
      covered ??= !document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)
        ?.contains(node);
      const known = !covered && char.isWellFormed();
      found.push([known ? char : "\\ufffd", box.left, box.top, box.right, box.bottom]);
    }
  }
  return JSON.stringify(found);
}"""


def web_pages(
    rng: Rng, sites: Sequence[Sequence[Path]], texts: Texts, count: int
) -> Iterator[tuple[Bytes, list[Region]]]:
    """Windows on the files of some sites, and on made-up tables, menus and columns."""
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        raise InputError("web pages need the program chromium on the PATH")
    sites = [[path for path in site if _worth_showing(path)] for site in sites]
    sites, families = [site for site in sites if site], _families()
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=_NO_NETWORK)
        windows = {
            ratio: browser.new_page(
                viewport={
                    "width": round(_WINDOW["width"] / ratio),
                    "height": round(_WINDOW["height"] / ratio),
                },
                device_scale_factor=ratio,
                offline=True,
            )
            for ratio in set(_PIXEL_RATIOS)
        }
        for window in windows.values():
            window.route(
                lambda url: not url.startswith("file:") or ".js" in url, lambda r: r.abort()
            )
        for _ in range(count):
            ratio = one_of(rng, _PIXEL_RATIOS)
            if sites and rng.random() > _FORM_SHARE:
                windows[ratio].goto(one_of(rng, one_of(rng, sites)).absolute().as_uri())
            else:
                windows[ratio].goto("about:blank")
                windows[ratio].set_content(form_page(rng, texts))
            yield _captured(rng, windows[ratio], ratio, families)


def _worth_showing(path: Path) -> bool:
    """Not if it only leads to another."""
    return path.stat().st_size < _MOST_BYTES and not _REDIRECT.search(path.read_bytes())


def _captured(
    rng: Rng, window: Page, ratio: float, families: list[str]
) -> tuple[Bytes, list[Region]]:
    ink, paper = one_of(
        rng, (("#ddd", "#222"), ("#fff", "#124"), ("#555", "#eee"), ("#210", "#fed"))
    )
    colours = f"color: {ink} !important; background-color: {paper} !important;"
    style = _STYLE.format(
        text=one_of(rng, families),
        code=one_of(rng, [family for family in families if _FIXED.search(family)] or families),
        size=log_uniform(rng, 12, 20),
        leading=rng.uniform(1.1, 1.6),
        align=one_of(rng, ("left", "left", "justify")),
        colours=colours * (whole(rng, 0, 4) == 0),
    )
    window.add_style_tag(content=style)
    found = json.loads(window.evaluate(_CHARACTERS, rng.random()))
    image = cv2.imdecode(np.frombuffer(window.screenshot(), np.uint8), cv2.IMREAD_COLOR)
    assert image is not None
    chars = [Placed(char, *(ratio * side for side in box)) for char, *box in found]
    grey = np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), np.uint8)
    return np.asarray(image, np.uint8), lines_of(chars, grey, bare_gaps=False)


def _families() -> list[str]:
    """The usual ones come up as often as all others together."""
    listing = subprocess.run(
        ["fc-list", ":lang=en", "--format", "%{family[0]}\n"],
        capture_output=True,
        text=True,
        check=True,
    )
    names = sorted(set(listing.stdout.splitlines()))
    names = [name for name in names if PRINT_FAMILIES.search(name) and not HELD_OUT.search(name)]
    names = [name for name in names if not re.search("ding|math|initial|keyb|SC$|caps", name, re.I)]
    usual = [name for name in names if _USUAL.match(name)]
    return names + usual * (len(names) // max(len(usual), 1)) or ["sans-serif"]
