"""Results as hOCR 1.2 and ALTO 4."""

import os
import re
from collections.abc import Iterable, Sequence
from itertools import count
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from edgeocr_runtime.bidi import runs_right_to_left
from edgeocr_runtime.frame.pixels import Box
from edgeocr_runtime.result.boxes import box_around, box_of_block
from edgeocr_runtime.result.model import Page

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ALTO = "http://www.loc.gov/standards/alto/ns-v4#"
_WINDOWS_ROOT = re.compile(r"[A-Za-z]:\\|\\\\")
_UNSAFE_IN_TITLE = re.compile(r'[\x00-\x1f"%;\\\udc80-\udcff]')
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def hocr(pages: Iterable[Page], images: Sequence[str] = ()) -> str:
    """`images` has the name of each page's file, or is empty."""
    html = Element("html", xmlns="http://www.w3.org/1999/xhtml")
    head = SubElement(html, "head")
    SubElement(head, "title").text = "edgeocr"
    SubElement(head, "meta", {"http-equiv": "Content-Type", "content": "text/html;charset=utf-8"})
    SubElement(head, "meta", name="ocr-system", content="edgeocr")
    capabilities = "ocr_page ocr_carea ocr_par ocr_line ocrx_word ocrp_wconf ocrp_dir"
    SubElement(head, "meta", name="ocr-capabilities", content=capabilities)
    body = SubElement(html, "body")
    for p, page in enumerate(pages, 1):
        _add_hocr_page(body, page, p, images[p - 1] if images else None)
    return _document(html, "<!DOCTYPE html>\n")


def alto(pages: Iterable[Page], images: Sequence[str] = ()) -> str:
    """`images` has the name of each page's file, or is empty."""
    root = Element("alto", xmlns=_ALTO)
    description, layout = SubElement(root, "Description"), SubElement(root, "Layout")
    SubElement(description, "MeasurementUnit").text = "pixel"
    if len(set(images)) == 1:
        SubElement(SubElement(description, "sourceImageInformation"), "fileName").text = images[0]
    for p, page in enumerate(pages, 1):
        sheet = _add_alto_page(layout, page, p)
        if images:  # ALTO has one file name for a document, but a processing step for each page
            step = SubElement(description, "Processing", ID=f"image_{p}")
            SubElement(step, "processingStepSettings").text = images[p - 1]
            sheet.set("PROCESSING", f"image_{p}")
    return _document(root)


def _add_hocr_page(body: Element, page: Page, p: int, image: str | None) -> None:
    def add(parent: Element, tag: str, kind: str, name: str, box: Box, more: str = "") -> Element:
        title = "bbox {} {} {} {}".format(*box) + more
        return SubElement(parent, tag, {"class": kind, "id": name, "title": title})

    source = "" if image is None else f'; image "{_url_path(image)}"'
    sheet = add(
        body, "div", "ocr_page", f"page_{p}", (0, 0, *page.size), f"; ppageno {p - 1}{source}"
    )
    sheet.text = "\n"  # HTML parsers take <div/> for an opening tag
    numbers = count(1)
    for b, block in enumerate(page.blocks, 1):
        box = box_of_block(block, page.size)
        area = add(sheet, "div", "ocr_carea", f"block_{p}_{b}", box)
        paragraph = add(area, "p", "ocr_par", f"par_{p}_{b}", box)
        of_block = _set_direction(paragraph, block.text, "ltr")
        for line, n in zip(block.lines, numbers, strict=False):
            box = box_around(line.words, page.size)
            row = add(paragraph, "span", "ocr_line", f"line_{p}_{n}", box)
            of_line = _set_direction(row, line.text, of_block)
            for w, word in enumerate(line.words, 1):
                box, sure = box_around([word], page.size), f"; x_wconf {100 * word.confidence:.0f}"
                span = add(row, "span", "ocrx_word", f"word_{p}_{n}_{w}", box, sure)
                span.text = word.text
                _set_direction(span, word.text, of_line)


def _set_direction(element: Element, text: str, inherited: str) -> str:
    """hOCR wants each change marked. Text with no letter has no direction of its own."""
    if not any(map(str.isalpha, text)):
        return inherited
    if (direction := "rtl" if runs_right_to_left(text) else "ltr") != inherited:
        element.set("dir", direction)
    return direction


def _url_path(name: str) -> str:
    """hOCR forbids Windows paths. It takes a Unix path, so that keeps all that is safe in it."""
    if os.sep == "\\" or _WINDOWS_ROOT.match(name):
        rooted = re.sub("^(?=[A-Za-z]:)", "/", name.replace("\\", "/"))
        return quote(rooted, "/:", errors="surrogatepass")
    return _UNSAFE_IN_TITLE.sub(lambda found: quote(os.fsencode(found[0])), name)


def _add_alto_page(layout: Element, page: Page, p: int) -> Element:
    def add(parent: Element, tag: str, name: str, box: Box, **more: str) -> Element:
        left, top, right, bottom = box
        place = {"HPOS": left, "VPOS": top, "WIDTH": right - left, "HEIGHT": bottom - top}
        return SubElement(parent, tag, {"ID": name} | {k: str(v) for k, v in place.items()} | more)

    width, height = map(str, page.size)
    sheet = SubElement(
        layout, "Page", ID=f"page_{p}", PHYSICAL_IMG_NR=str(p), WIDTH=width, HEIGHT=height
    )
    space, numbers = add(sheet, "PrintSpace", f"space_{p}", (0, 0, *page.size)), count(1)
    for b, block in enumerate(page.blocks, 1):
        area = add(space, "TextBlock", f"block_{p}_{b}", box_of_block(block, page.size))
        for line, n in zip(block.lines, numbers, strict=False):
            row = add(area, "TextLine", f"line_{p}_{n}", box_around(line.words, page.size))
            for w, word in enumerate(line.words, 1):
                if w > 1:
                    SubElement(row, "SP")
                box, sure = box_around([word], page.size), f"{word.confidence:.3f}"
                add(row, "String", f"word_{p}_{n}_{w}", box, CONTENT=word.text, WC=sure)
    return sheet


def _document(root: Element, doctype: str = "") -> str:
    """ASCII, so that it stays right in whatever encoding the caller saves it."""
    indent(root, " ")
    # A file's name may hold what XML cannot, such as the bytes of another encoding.
    body = _NOT_XML.sub("\ufffd", tostring(root, "unicode"))
    return _DECLARATION + doctype + body.encode("ascii", "xmlcharrefreplace").decode() + "\n"
