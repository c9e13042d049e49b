"""A font that has every character and shows none, for text that is only searched and selected."""

import struct

from edgeocr_runtime.pdf.objects import ObjectWriter

ADVANCE, DESCENT = 0.5, 0.2  # of the font's size; the ascent is the rest of it
_EM = 1000
_WIDTH, _BOTTOM, _TOP = round(_EM * ADVANCE), round(-_EM * DESCENT), round(_EM * (1 - DESCENT))
_NAME = "/EdgeocrBlank"
_MOST_IN_BLOCK = 100  # entries of a CMap


class BlankFont:
    """Characters get their codes as they first appear."""

    def __init__(self, objects: ObjectWriter) -> None:
        self._objects, self.reference = objects, objects.reserve()
        self._codes: dict[str, int] = {" ": 1}

    def encoded(self, text: str) -> str:
        codes = [self._codes.setdefault(char, len(self._codes) + 1) for char in text]
        return f"<{''.join([f'{code:04X}' for code in codes])}>"

    def finish(self) -> None:
        objects, program = self._objects, _truetype()
        descriptor = objects.add(
            f"/Type /FontDescriptor /FontName {_NAME} /Flags 5 /ItalicAngle 0 /StemV 80 "
            f"/FontBBox [0 {_BOTTOM} {_WIDTH} {_TOP}] /Ascent {_TOP} /Descent {_BOTTOM} "
            f"/CapHeight {_TOP} "
            f"/FontFile2 {objects.add_deflated(program, f'/Length1 {len(program)}')}"
        )
        glyphs = objects.add_deflated(b"\0\0" + b"\0\1" * len(self._codes))
        descendant = objects.add(
            f"/Type /Font /Subtype /CIDFontType2 /BaseFont {_NAME} /DW {_WIDTH} "
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> "
            f"/FontDescriptor {descriptor} /CIDToGIDMap {glyphs}"
        )
        objects.add(
            f"/Type /Font /Subtype /Type0 /BaseFont {_NAME} /Encoding /Identity-H "
            f"/DescendantFonts [{descendant}] /ToUnicode {objects.add_deflated(self._cmap())}",
            reference=self.reference,
        )

    def _cmap(self) -> bytes:
        pairs = [f"<{code:04X}> <{utf16(char)}>" for char, code in self._codes.items()]
        rows = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <FFFF> endcodespacerange",
        ]
        for start in range(0, len(pairs), _MOST_IN_BLOCK):
            block = pairs[start : start + _MOST_IN_BLOCK]
            rows += [f"{len(block)} beginbfchar", *block, "endbfchar"]
        rows.append("endcmap CMapName currentdict /CMap defineresource pop end end")
        return "\n".join(rows).encode()


def utf16(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex().upper()


def _truetype() -> bytes:
    """Glyph 1 is its cell's diagonal: it has no area, but gives viewers a box to highlight."""
    box = 0, _BOTTOM, _WIDTH, _TOP
    glyph = struct.pack(">5h2H2B4h", 1, *box, 1, 0, 1, 1, 0, _WIDTH, _BOTTOM, _EM)
    version, magic = 0x10000, 0x5F0F3CF5
    tables = {
        b"cmap": struct.pack(">4HI5H", 0, 1, 1, 0, 12, 6, 10, 0, 0, 0),
        b"glyf": glyph,
        b"head": struct.pack(">4I2H16x9h", version, version, 0, magic, 1, _EM, *box, 0, 8, 2, 0, 0),
        b"hhea": struct.pack(
            ">I10h10xH", version, _TOP, _BOTTOM, 0, _WIDTH, 0, 0, _WIDTH, 1, 0, 0, 2
        ),
        b"hmtx": struct.pack(">4h", _WIDTH, 0, _WIDTH, 0),
        b"loca": struct.pack(">3H", 0, 0, len(glyph) // 2),
        b"maxp": struct.pack(">I6H16x", version, 2, 2, 1, 0, 0, 1),
        b"post": struct.pack(">I28x", 3 * version),
    }
    directory, body = struct.pack(">I4H", version, len(tables), 128, 3, 0), b""
    for tag, table in tables.items():
        padded = table + bytes(-len(table) % 4)
        checksum = sum(struct.unpack(f">{len(padded) // 4}I", padded)) % 2**32
        offset = 12 + 16 * len(tables) + len(body)
        directory += struct.pack(">4s3I", tag, checksum, offset, len(table))
        body += padded
    return directory + body
