"""Tell what a file is from its first bytes, and say why one cannot be read."""

import os
import re

_SIGNATURES = {
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\0|MM\0[*+]|MM\*\0|II\0\*",
    "AVIF": rb"....ftyp(?:....){0,5}avi[fs]",
    "HEIC": rb"....ftyp(?:hei[cxms]|hev[cx]|mif1|msf1)",
    "WebP": rb"RIFF....WEBP",
    # MP4 and QuickTime, AVI, Matroska and WebM, MPEG, Windows Media, Flash, transport streams
    "video": rb"....(?:ftyp(?!crx |M4A )|moov|mdat|wide)|RIFF....AVI |\x1aE\xdf\xa3"
    rb"|\0\0\x01[\xb3\xba]|0&\xb2u|FLV\x01|(?:G[\0@].{186}){4}",
}
_REFUSALS = {
    "AVIF": "this Pillow cannot decode AVIF: install Pillow 11.3 or later",
    "WebP": "this Pillow was built without WebP",
    "video": "this is a video: follow it with `edgeocr watch`, or pass its frames to a Stream",
}
_KNOWN = "JPEG, PNG, WebP, TIFF, BMP, GIF, PNM, JPEG 2000, AVIF, HEIC or PDF"


def kind_of(head: bytes) -> str | None:
    found = (kind for kind, start in _SIGNATURES.items() if re.match(start, head, re.DOTALL))
    return next(found, None)


def refusal(head: bytes) -> str:
    if not head:
        return "the file is empty"
    return _REFUSALS.get(kind_of(head) or "", f"the data is in no known image format ({_KNOWN})")


def is_url(name: str | os.PathLike[str]) -> bool:
    """`Path` keeps one of the two slashes. A scheme of one letter is a drive."""
    return bool(re.match(r"[A-Za-z][\w+.-]+:[/\\]", os.fspath(name))) and not os.path.lexists(name)
