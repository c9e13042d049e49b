"""Take a few styles of a family from its Fontsource package."""

import io
import re
import tarfile
from pathlib import Path

from fontTools.ttLib import TTFont, TTLibError

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole

_STYLE = re.compile(r"-latin-(400-normal|700-normal|900-normal|700-italic)\.woff$")


def unpack_family(package: Path, folder: Path, heaviest: bool, italic: bool) -> None:
    """Its regular style and one heavy one: black if `heaviest`, or else bold."""
    try:
        with tarfile.open(package) as archive:
            styles = {found[1]: file for file in archive if (found := _STYLE.search(file.name))}
            if {"700-normal", "900-normal"} <= styles.keys():
                del styles["700-normal" if heaviest else "900-normal"]
            for style, file in styles.items():
                if (italic or style != "700-italic") and (woff := archive.extractfile(file)):
                    write_whole(folder / f"{Path(file.name).stem}.ttf", _plain_font(woff.read()))
    except (tarfile.TarError, TTLibError, EOFError) as error:
        raise InputError(f"{package} is not a sound Fontsource package: {error}") from error


def _plain_font(woff: bytes) -> bytes:
    font, plain = TTFont(io.BytesIO(woff), recalcBBoxes=False), io.BytesIO()
    font.flavor = None
    font.save(plain, reorderTables=None)
    return plain.getvalue()
