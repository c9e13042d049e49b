"""Drawn labels with long codes, which the dev sets lack: IBANs, passport lines, VINs, serials."""

import re
import string
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.atlas import CAP_HEIGHT, Face
from edgeocr_export.synth.camera import degrade
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.fonts import FONT_FOLDERS, HELD_OUT, font_files, render_files
from edgeocr_export.synth.patterns import digits
from edgeocr_export.synth.typeset import typeset
from edgeocr_runtime.frame.pixels import Bytes

_LETTERS = string.ascii_uppercase
_EITHER = _LETTERS + string.digits * 3
_DRAWN = _LETTERS + string.digits + " <-/:"
_NAMES = "ANNA MARIA ERIKSSON MUSTERMANN OKAFOR NGUYEN JOHN SILVA KOWALSKI LI".split()  # noqa: SIM905
_PLAIN_FONTS = re.compile(
    "^(liberation|dejavu|nimbus|free(sans|mono)|roboto|opensans|ocr|cousine|carlito|d-din)"
    "|^(ibmplex|fira|noto|pt|ubuntu|b612|jetbrains)mono|^sourcecode|^inconsolata",
    re.I,
)
_UNUSUAL_CUTS = re.compile("ital|obl|it$|thin|light|hair|black", re.I)
_MOST_FONTS = 80
_MARGIN = 60  # pixels


class Label(NamedTuple):
    kind: str
    text: str
    damage: float  # from 0 for a sharp picture to 1 for a barely legible one
    picture: Bytes  # grey


def labels(count: int, seed: int, folders: Sequence[Path] = FONT_FOLDERS) -> Iterator[Label]:
    """None without fonts."""
    rng, faces = np.random.default_rng(seed), _faces(folders)
    kinds = {"IBAN": _iban, "passport line": _passport_line, "VIN": _vin, "serial": _serial}
    for _ in range(count if faces else 0):
        kind = one_of(rng, list(kinds))
        text = kinds[kind](rng)
        picture, damage = _printed(rng, text, one_of(rng, faces)), rng.random()
        yield Label(kind, text, damage, degrade(rng, picture, damage))


def _faces(folders: Sequence[Path]) -> list[Face]:
    def is_wanted(path: Path) -> bool:
        known = _PLAIN_FONTS.search(path.stem) or HELD_OUT.search(path.stem)
        return bool(known) and not _UNUSUAL_CUTS.search(path.stem)

    paths = font_files(folders, is_wanted)
    return render_files(paths[:: len(paths) // _MOST_FONTS + 1], _DRAWN, _DRAWN)


def _printed(rng: Rng, text: str, face: Face) -> NDArray[np.float32]:
    ink = np.pad(typeset(rng, text, face, as_designed=True).ink, _MARGIN)
    height, width = ink.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), rng.normal(0, 1.5), 1)
    scale = log_uniform(rng, 12, 36) / CAP_HEIGHT
    shown = cv2.resize(
        cv2.warpAffine(ink, turn, (width, height)), None, None, scale, scale, cv2.INTER_AREA
    )
    paper = rng.uniform(150, 255)
    picture = paper * (1 - rng.uniform(0.5, 1) * shown / 255)
    return np.asarray(picture, np.float32)


def _random(rng: Rng, characters: str, length: int) -> str:
    return "".join(one_of(rng, characters) for _ in range(length))


def _iban(rng: Rng) -> str:
    bank = _random(rng, one_of(rng, (_LETTERS, string.digits)), 4)
    text = _random(rng, _LETTERS, 2) + digits(rng, f"##{bank}{'#' * whole(rng, 8, 20)}")
    groups = re.findall(".{1,4}", text) if rng.random() < 0.7 else [text]
    return one_of(rng, ("", "IBAN ")) + " ".join(groups)


def _passport_line(rng: Rng) -> str:
    country, width = _random(rng, _LETTERS, 3), one_of(rng, (30, 44))
    if rng.random() < 0.5:
        surname, *names = (one_of(rng, _NAMES) for _ in range(whole(rng, 2, 3)))
        return f"P<{country}{surname}<<{'<'.join(names)}".ljust(width, "<")[:width]
    text = _random(rng, _EITHER, 9) + digits(rng, f"#{country}#######{one_of(rng, 'MF')}#######")
    return text.ljust(width - 2, "<") + digits(rng, "##")


def _vin(rng: Rng) -> str:
    text = _random(rng, re.sub("[IOQ]", "", _LETTERS + string.digits), 11) + digits(rng, "######")
    return one_of(rng, ("", "VIN ")) + text


def _serial(rng: Rng) -> str:
    characters, groups = one_of(rng, (_EITHER, _EITHER, string.digits)), whole(rng, 1, 4)
    parts = [_random(rng, characters, whole(rng, 8, 16) // groups + 1) for _ in range(groups)]
    return one_of(rng, ("", "SN ", "S/N: ")) + one_of(rng, "-- ").join(parts)
