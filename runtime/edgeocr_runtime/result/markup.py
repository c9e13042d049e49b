"""Results as hOCR 1.2 and ALTO 4."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from edgeocr_runtime.frame.pixels import Box
from edgeocr_runtime.result.boxes import box_around
from edgeocr_runtime.result.model import Page

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ALTO = "http://www.loc.gov/standards/alto/ns-v4#"


def hocr(pages: Iterable[Page]) -> str:
    html = Element("html", xmlns="http://www.w3.org/1999/xhtml")
    head = SubElement(html, "head")
    SubElement(head, "title").text = "edgeocr"
    SubElement(head, "meta", {"http-equiv": "Content-Type", "content": "text/html;charset=utf-8"})
    SubElement(head, "meta", name="ocr-system", content="edgeocr")
    capabilities = "ocr_page ocr_line ocrx_word ocrp_wconf"
    SubElement(head, "meta", name="ocr-capabilities", content=capabilities)
    body = SubElement(html, "body")

    def add(parent: Element, tag: str, kind: str, name: str, box: Box, more: str = "") -> Element:
        title = "bbox {} {} {} {}".format(*box) + more
        return SubElement(parent, tag, {"class": kind, "id": name, "title": title})

    for p, page in enumerate(pages, 1):
        sheet = add(body, "div", "ocr_page", f"page_{p}", (0, 0, *page.size), f"; ppageno {p - 1}")
        sheet.text = "\n"  # HTML parsers take <div/> for an opening tag
        for n, line in enumerate(page.lines, 1):
            row = add(sheet, "span", "ocr_line", f"line_{p}_{n}", box_around(line.words, page.size))
            for w, word in enumerate(line.words, 1):
                box, sure = box_around([word], page.size), f"; x_wconf {100 * word.confidence:.0f}"
                add(row, "span", "ocrx_word", f"word_{p}_{n}_{w}", box, sure).text = word.text
    return _document(html, "<!DOCTYPE html>\n")


def alto(pages: Iterable[Page]) -> str:
    root = Element("alto", xmlns=_ALTO)
    SubElement(SubElement(root, "Description"), "MeasurementUnit").text = "pixel"
    layout = SubElement(root, "Layout")

    def add(parent: Element, tag: str, name: str, box: Box, **more: str) -> Element:
        left, top, right, bottom = box
        place = {"HPOS": left, "VPOS": top, "WIDTH": right - left, "HEIGHT": bottom - top}
        return SubElement(parent, tag, {"ID": name} | {k: str(v) for k, v in place.items()} | more)

    for p, page in enumerate(pages, 1):
        width, height = map(str, page.size)
        sheet = SubElement(
            layout, "Page", ID=f"page_{p}", PHYSICAL_IMG_NR=str(p), WIDTH=width, HEIGHT=height
        )
        space = add(sheet, "PrintSpace", f"space_{p}", (0, 0, *page.size))
        if not (words := [word for line in page.lines for word in line.words]):
            continue
        block = add(space, "TextBlock", f"block_{p}", box_around(words, page.size))
        for n, line in enumerate(page.lines, 1):
            row = add(block, "TextLine", f"line_{p}_{n}", box_around(line.words, page.size))
            for w, word in enumerate(line.words, 1):
                if w > 1:
                    SubElement(row, "SP")
                box, sure = box_around([word], page.size), f"{word.confidence:.3f}"
                add(row, "String", f"word_{p}_{n}_{w}", box, CONTENT=word.text, WC=sure)
    return _document(root)


def _document(root: Element, doctype: str = "") -> str:
    """ASCII, so that it stays right in whatever encoding the caller saves it."""
    indent(root, " ")
    body: bytes = tostring(root, "us-ascii")
    return _DECLARATION + doctype + body.decode() + "\n"
