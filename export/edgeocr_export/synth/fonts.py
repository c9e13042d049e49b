"""Find the installed faces that show readable Latin text, and draw from them."""

import hashlib
import logging
import pickle
import re
import string
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import cv2
import numpy as np
from fontTools.ttLib import TTLibError
from numpy.typing import NDArray
from tqdm import tqdm

from edgeocr_export.alphabet import ALPHABET, ORNAMENTS, RARE_SYMBOLS
from edgeocr_export.synth.atlas import CAP_HEIGHT, Face, render_face
from edgeocr_export.synth.chance import one_of
from edgeocr_runtime.alphabet import PLAIN_FORMS
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole

FONT_FOLDERS = (
    Path("/usr/share/fonts"),
    Path("/usr/share/texlive/texmf-dist/fonts"),
    Path("/usr/share/texmf/fonts"),
)
DRAWN = ALPHABET[2:] + "".join(PLAIN_FORMS) + ORNAMENTS
FILES_PER_FOLDER = 24  # some families come in hundreds of near-equal cuts
MIN_LIKENESS = 0.42  # correlation with the average letter shapes; symbol fonts fall below
_TELLING_LETTERS = 4  # whose two cases differ most

_NOT_TEXT = re.compile("math|symbol|dingbat|icon|awesome|ornament|initial|keyboard|barcode", re.I)
# Never trained on, so that accuracy can be measured on unseen fonts.
HELD_OUT = re.compile("^(cantarell|tuffy|spectral|literat|overlock|gudea|sora|domitian)", re.I)
# The shapes of most signs and print.
_COMMON = re.compile(
    "liberation|nimbus|heros|arimo|freesans|dejavu|roboto|open ?sans|adventor|urw ?gothic|termes"
    "|gillius|montserrat|oswald|bebas|spartan|\\bdin\\b|opendin|roadgeek|archivo|source ?sans"
    "|lato|tahoma",
    re.I,
)
# And of documents and screens.
PRINT_FAMILIES = re.compile(
    _COMMON.pattern + "|noto (sans|serif)|carlito|caladea|cmu (serif|sans|type)|pagella|schola"
    "|bonum|cursor|courier|freeserif|freemono|garamond|libertin|charter|plex|fira|pt s|ocr ?b",
    re.I,
)
_PLATE = re.compile(
    r"roadgeek|\bdin\b|opendin|osifont|routed|oswald|bebas|condensed|narrow|b612|league mono"
    "|ocr ?b|^play$|heros|liberation (sans|mono)|share ?tech|overpass|barlow|national park",
    re.I,
)
_FIXED_WIDTH = re.compile("mono|code|courier|typewriter|ocr", re.I)
_ALWAYS = re.compile("Noto(Sans|Serif|SansMono)-|cmun(rm|bx|ti|tt|ss)")  # lost in large folders
# Some Greek fonts put their letters at Latin codes, and most capitals then still look right.
_UNLIKE_GREEK = [string.ascii_uppercase.index(char) for char in "CDGLS"]
_DISPLAY = re.compile("DSEG(7|14) (Classic|Modern)")
_SEGMENTED = re.compile("dseg", re.I)


class Fonts:
    """Faces, each with a chance that keeps large families from crowding out small ones."""

    def __init__(self, faces: Sequence[Face], chosen: bool = False) -> None:
        """Segment displays show only meter readings, unless the user has `chosen` the faces."""
        self.displays = [face for face in faces if _DISPLAY.match(face.family) and not chosen]
        self.faces = [face for face in faces if chosen or not _SEGMENTED.search(face.family)]
        if not self.faces:
            raise InputError("no usable font was found: install some, or name their folder")
        kin = Counter(family_of(face) for face in self.faces)
        weights = [
            kin[family_of(face)] ** -0.5
            * (3 if _COMMON.search(face.family) else 1)
            * _boldness(face)
            for face in self.faces
        ]
        self._chances = np.cumsum(weights) / sum(weights)
        self.print_faces = [f for f in self.faces if PRINT_FAMILIES.search(f.family)] or self.faces
        self.plate_faces = [f for f in self.faces if _PLATE.search(f.family)] or self.faces
        fixed_width = [f for f in self.faces if _FIXED_WIDTH.search(f.family)]
        self.fixed_width_faces = fixed_width or self.faces
        self.screen_faces = self.print_faces + 3 * fixed_width
        self._lenders = {
            char: lenders
            for char in RARE_SYMBOLS + ORNAMENTS
            if not chosen and (lenders := [f for f in self.print_faces if char in f.glyphs])
        }

    def with_fallbacks(self, rng: np.random.Generator, face: Face, text: str) -> Face:
        """Borrow the symbols that `face` lacks from another, as a browser does."""
        lacking = sorted(self._lenders.keys() & set(text) - face.glyphs.keys())
        borrowed = {char: one_of(rng, self._lenders[char]).glyphs[char] for char in lacking}
        return Face(face.family, face.glyphs | borrowed) if borrowed else face

    def common(self, count: int) -> list[Face]:
        """One face from each of the commonest families, and then from others."""
        ranked = sorted(
            self.faces, key=lambda face: (not _COMMON.search(face.family), -len(face.glyphs))
        )
        firsts: dict[str, Face] = {}
        for face in ranked:
            firsts.setdefault(family_of(face), face)
        return list(firsts.values())[:count]

    def pick(self, rng: np.random.Generator) -> Face:
        return self.faces[int(np.searchsorted(self._chances[:-1], rng.random()))]


def load_fonts(cache: Path, folders: Sequence[Path] = FONT_FOLDERS, unseen: bool = False) -> Fonts:
    """Return the training faces, or the held-out ones. Glyphs are kept in the folder `cache`."""
    paths = font_files(folders)
    digest = hashlib.sha256(f"{paths}{DRAWN}".encode()).hexdigest()[:12]
    rendered = cache / f"glyphs-{digest}.pickle"
    if not rendered.exists():
        if not (found := render_files(paths, DRAWN, string.ascii_uppercase)):
            raise InputError(f"no usable .ttf or .otf font is under {', '.join(map(str, folders))}")
        write_whole(rendered, pickle.dumps(readable(found)))
    faces: list[Face] = pickle.loads(rendered.read_bytes())
    return Fonts([face for face in faces if bool(HELD_OUT.search(face.family)) == unseen])


def render_files(paths: list[Path], characters: str, needed: str) -> list[Face]:
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    faces = []
    for path in tqdm(paths, desc="fonts", unit="font", mininterval=2):
        try:
            face = render_face(path, characters)
        except (OSError, TTLibError, KeyError, ValueError):
            continue  # bitmap-only or damaged
        if all(char in face.glyphs for char in needed):
            faces.append(face)
    return faces


def font_files(folders: Sequence[Path], wanted: Callable[[Path], bool] = bool) -> list[Path]:
    by_name = {
        path.stem: path
        for folder in folders
        for path in (sorted(folder.rglob("*.[ot]tf")) if folder.is_dir() else [folder])
        if not _NOT_TEXT.search(path.stem) and wanted(path)
    }
    by_folder = defaultdict(list)
    for path in by_name.values():
        by_folder[path.parent].append(path)
    chosen = []
    for folder, paths in by_folder.items():
        limit = FILES_PER_FOLDER * (6 if folder.name == "aenigma" else 1)  # all different designs
        picks = set(np.random.default_rng(0).permutation(len(paths))[:limit].tolist())
        chosen += [path for n, path in enumerate(paths) if n in picks or _ALWAYS.match(path.stem)]
    return chosen


def readable(faces: list[Face]) -> list[Face]:
    """Drop symbol fonts, and the lower case or digits of a face that shows something else."""
    groups = (string.ascii_uppercase, "abdefghmnqrt", string.digits)
    upper, lower, digits = (
        np.mean([_shapes(face, group) for face in faces], axis=0) for group in groups
    )
    capitals = upper[[string.ascii_lowercase.index(char) for char in groups[1]]]
    kept = []
    for face in faces:
        if _SEGMENTED.search(face.family):
            kept.append(face)
            continue
        shapes = _shapes(face, groups[0])
        if (
            min(_likeness(shapes, upper), _likeness(shapes[_UNLIKE_GREEK], upper[_UNLIKE_GREEK]))
            < MIN_LIKENESS
        ):
            continue
        if abs(len(face.glyphs["H"].ink) / CAP_HEIGHT - 1) > 0.3:
            continue
        small = _shapes(face, groups[1])
        no_lower = _likeness(small, lower) < max(MIN_LIKENESS, _likeness(small, capitals))
        no_digits = _likeness(_shapes(face, groups[2]), digits) < MIN_LIKENESS
        glyphs = {
            char: glyph
            for char, glyph in face.glyphs.items()
            if not (no_lower and char.islower()) and not (no_digits and char.isdigit())
        }
        kept.append(Face(face.family, glyphs))
    return kept


def readable_in(faces: list[Face], letters: str) -> list[Face]:
    """As `readable`, for another script. Small capitals lose their lower case here too."""
    large = "".join(char for char in letters if not char.islower()) or letters
    average = np.mean([_shapes(face, large) for face in faces], axis=0)
    faces = [f for f in faces if _likeness(_shapes(f, large), average) >= MIN_LIKENESS] or faces
    small = "".join(char for char in letters if char.islower() and char.upper() in large)
    if not small:
        return faces
    lower, upper = (np.mean([_shapes(f, g) for f in faces], axis=0) for g in (small, small.upper()))
    telling = np.argsort((lower * upper).sum(axis=1))[:_TELLING_LETTERS]

    def without_small_capitals(face: Face) -> Face:
        shapes = _shapes(face, small)[telling]
        if _likeness(shapes, lower[telling]) > _likeness(shapes, upper[telling]):
            return face
        return Face(face.family, {c: glyph for c, glyph in face.glyphs.items() if not c.islower()})

    return [without_small_capitals(face) for face in faces]


def _shapes(face: Face, characters: str) -> NDArray[np.float32]:
    """(characters, 64): thumbnails with zero mean and unit length."""
    shapes = np.zeros((len(characters), 64), np.float32)
    for row, char in zip(shapes, characters, strict=True):
        if char in face.glyphs:
            row[:] = cv2.resize(face.glyphs[char].ink, (8, 8), interpolation=cv2.INTER_AREA).ravel()
    shapes -= shapes.mean(axis=1, keepdims=True)
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-6
    return shapes


def _likeness(shapes: NDArray[np.float32], average: NDArray[np.float32]) -> float:
    return float(np.mean((shapes * average).sum(axis=1) / (np.linalg.norm(average, axis=1) + 1e-6)))


def family_of(face: Face) -> str:
    """The same for "Noto Sans" and "Noto Serif"."""
    return face.family[:5].lower()


def _boldness(face: Face) -> float:
    """Signs favour heavy strokes, and hairlines vanish when reduced."""
    glyph = face.glyphs.get("E")
    return float(np.clip(glyph.ink.mean() / 100, 0.3, 1.6)) if glyph else 1.0
