"""What a fine-tuning learns from, and the part of it that is held out."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from edgeocr_export.alphabet import capitals
from edgeocr_export.data.crops import LONGEST_LABEL, WIDEST_CROP, Crop
from edgeocr_export.data.labelfile import Label, load_labelled
from edgeocr_export.finetune.texts import Lessons, Words
from edgeocr_export.recognizer.augment import augment
from edgeocr_export.synth.atlas import Face
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.fonts import Fonts, family_of
from edgeocr_export.synth.strips import Sample, StripMaker, photograph, photograph_clearly
from edgeocr_export.synth.texts import LineSource
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_runtime.bidi import reordered
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.native import binding
from edgeocr_runtime.rectify import Band

_Item = TypeVar("_Item")
Examples = Sequence[tuple[Bytes | Path, str]]  # images, and their texts in logical order

FEWEST_CROPS = 5
_HELD_OUT_SHARE = 0.15
_MOST_HELD_OUT = 1000
_FAMILIES_TO_HOLD_OUT = 8  # with fewer, each is one that the user wants learned
_WARPED = 0.4  # of the lines, where other families are to be read too
_CROP_HEIGHT = 40  # pixels


@dataclass(frozen=True, slots=True)
class Material:
    draw: Callable[[Rng], Sample]
    texts: list[str]  # that it trains on
    held_out: dict[str, Examples]  # by their description
    widest: float = 0  # times its height, of its widest line
    faces: Sequence[Face] = ()


def from_crops(labels: list[Label]) -> Material:
    labels = list({label.image.resolve(): label for label in labels}.values())
    crops = [_crop(label) for label in labels]
    if len(labels) < FEWEST_CROPS:
        raise InputError(f"fine-tuning needs {FEWEST_CROPS} crops or more, not {len(labels)}")
    kept, held = _split(range(len(labels)))
    lessons = [crops[index] for index in kept]
    return Material(
        lambda rng: augment(rng, one_of(rng, lessons)),
        [labels[index].text for index in kept],
        {"held-out crops": [(labels[index].image, labels[index].text) for index in held]},
        max(max(c.pixels.shape[1] / _CROP_HEIGHT, len(c.text) / 2.4) for c in lessons),
    )


def from_fonts(
    faces: list[Face],
    entries: list[str],
    ranked: bool,
    alphabet: str,
    added: str,
    ordinary: LineSource,
) -> Material:
    """Held out are some of the entries and, if there are many families, some of those."""
    families = sorted({family_of(face) for face in faces})
    unseen = _split(families)[1] if len(families) >= _FAMILIES_TO_HOLD_OUT else []
    taught = [face for face in faces if family_of(face) not in unseen]
    tested = [face for face in faces if family_of(face) in unseen] or faces
    kept, held = _split(entries, len(entries)) if len(entries) >= 20 else (entries, entries)
    held = [entry for entry in held if drawable(entry, tested)]
    if not held:
        tested, held, unseen = faces, entries, []
    lessons = Lessons(Words(kept, ranked), added, ordinary)
    maker = StripMaker(
        Typesetter(Fonts(taught, chosen=True), lessons, alphabet, _WARPED * bool(unseen))
    )
    examiner = Typesetter(Fonts(tested, chosen=True), Words(held, ranked), alphabet)
    rng = np.random.default_rng(0)
    lines = [examiner.line(rng) for _ in range(_MOST_HELD_OUT)]
    name = "synthetic images" + " of held-out words" * (len(entries) >= 20)
    name += f" in {len(unseen)} held-out font families" * bool(unseen)
    held_out: dict[str, Examples] = {
        f"legible {name}": [(photograph_clearly(rng, n).pixels, reordered(n.text)) for n in lines],
        f"degraded {name}": [(photograph(rng, n).pixels, reordered(n.text)) for n in lines],
    }
    return Material(maker.sample, kept, held_out, faces=taught)


def drawable(text: str, faces: list[Face]) -> bool:
    forms = set(text), set(capitals(text))
    return any(form <= face.glyphs.keys() for face in faces for form in forms)


def check_drawable(where: str, text: str, faces: list[Face]) -> None:
    if any(unicodedata.bidirectional(char) == "AL" for char in text):
        raise InputError(f"{where}: letters that join cannot be drawn from fonts: use --crops")
    if not drawable(text, faces):
        lacking = "".join(char for char in dict.fromkeys(text) if not drawable(char, faces))
        raise InputError(f"{where}: none of the fonts can draw {lacking or text!r}")


def _split(items: Sequence[_Item], most: int = _MOST_HELD_OUT) -> tuple[list[_Item], list[_Item]]:
    count = min(max(round(_HELD_OUT_SHARE * len(items)), 1), most)
    held = set(np.random.default_rng(0).permutation(len(items))[:count].tolist())
    return (
        [item for index, item in enumerate(items) if index not in held],
        [item for index, item in enumerate(items) if index in held],
    )


def _crop(label: Label) -> Crop:
    """Without wide margins, as `read_line` sees it."""
    pixels = load_labelled(label)
    if len(label.text) > LONGEST_LABEL or pixels.size[0] > WIDEST_CROP * pixels.size[1]:
        raise InputError(
            f"{label.where}: a crop may be {WIDEST_CROP} times as wide as it is high, "
            f"with {LONGEST_LABEL} characters. Cut this one in two."
        )
    band = Band(*binding.find_in_crop(pixels))
    width = int(np.clip(_CROP_HEIGHT * band.length / band.height, 8, WIDEST_CROP * _CROP_HEIGHT))
    return Crop(binding.cut_strip(pixels, band, width, _CROP_HEIGHT), reordered(label.text))
