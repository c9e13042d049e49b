"""Fake networks that give each attempt at a line the reading that a test has staged for it."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from edgeocr_runtime.bundle import QUICK_PREFIX
from edgeocr_runtime.constraints.compiler import ConstraintCompiler
from edgeocr_runtime.decode.decoders import BEAM_SUPPORTS
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.host import Host
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.flat import lines_of
from edgeocr_runtime.settings import changed
from models import DEFAULT

SIZE = 256, 64  # of the picture, whose line is 160 by 24
_SURE = 20.0  # a logit
# A word's odds are then one over the probability of an error in it.
_BY_ERRORS_ALONE = [0] * 12 + [-1] + [0] * 8


@dataclass(frozen=True)
class Call:
    quick: bool
    strip: np.ndarray

    @property
    def turned(self):
        """The picture's ink is darker toward the start of a line."""
        half = self.strip.shape[1] // 2
        return bool(self.strip[:, :half].min() > self.strip[:, half:].min())


class Staged:
    """A reading is a text, or a text and the probability of each character."""

    def __init__(self, *readings, score=0.9, sense=1.0, tagged=True, **settings):
        self.score, self.sense, self.tagged, self.now = score, sense, tagged, 0.0
        self.readings, self.calls, self.turned_rows = [], [], slice(0)
        judging = {"legibility": _BY_ERRORS_ALONE, "doubtful": 0.7, "hopeless": 0.4, "no_text": 0.3}
        own = changed(changed(binding.default_settings(), judging=judging), **settings)
        pack = Language(DEFAULT.pack_path("en"), DEFAULT.alphabet)
        host = _Host(replace(DEFAULT, settings=own), pack, staged=self)
        self.reader = binding.Reader(host, host.pack_name.encode(), 1)
        self.readings, self.calls = list(readings), []  # opening a reader runs its networks

    def read(self, image=None, crop=False, pattern=None, deadline=None, stream=None):
        compiler = ConstraintCompiler(self.reader, DEFAULT.alphabet, "beam", BEAM_SUPPORTS)
        given = compiler.compile(None, pattern, None, None)
        pixels = load(picture() if image is None else image)
        flat, self.complete, _ = self.reader.read(pixels, given, None, deadline, crop, stream)
        return " ".join(line.text for line in lines_of(flat))

    @property
    def attempts(self):
        return [("quick" if c.quick else "careful") + " turned" * c.turned for c in self.calls]

    def detect(self, batch):
        """Each run of inked rows is a line."""
        ink = batch[0, 2::4, 2::4, 0] < 110  # less blue than the grey that pads the input
        band = np.float32(self.score * ink)[None, :, :, None]
        geometry = np.tile(np.float32([0, 1, 0, self.sense, 0]), band.shape)
        geometry[0, self.turned_rows, :, 3] *= -1
        return [band, geometry]

    def segment(self, quick, batch):
        self.calls.append(Call(quick, batch[0, :, :, 0]))
        self.now += 0.001 if quick else 0.01
        reading = (
            self.readings[min(len(self.calls), len(self.readings)) - 1] if self.readings else ""
        )
        self.text, self.probability = (reading, 1.0) if isinstance(reading, str) else reading
        columns = batch.shape[2] // 4
        tags = np.full((1, columns, 2), -_SURE, np.float32)
        tags[0, np.linspace(2, columns - 2, len(self.text), endpoint=False).astype(int), 0] = _SURE
        return [tags * 0, tags, tags[..., :1] * 0 - _SURE][: 2 + self.tagged]

    def classify(self, batch):
        """What is left of a character's probability is spread thinly over all other classes."""
        rest = max(1 - self.probability, 1e-6) / len(DEFAULT.alphabet)
        probabilities = np.full((len(batch), len(DEFAULT.alphabet)), rest, np.float32)
        for row, char in zip(probabilities, self.text, strict=False):
            row[DEFAULT.alphabet.classes[char]] = self.probability
        return [np.log(probabilities)]


def picture(ink=(0, 0, 0), paper=(255, 255, 255), lines=1):
    image = np.full((SIZE[1], SIZE[0], 3), paper, np.uint8)
    image[26:38, 48:208] = ink
    image[26:38, 100:208] += 40
    return np.concatenate([image] * lines)


@dataclass(frozen=True)
class _Host(Host):
    staged: Staged = None

    def clock(self):
        return self.staged.now

    def open_network(self, name, content, threads):
        quick, kind = name.startswith(QUICK_PREFIX), name.removeprefix(QUICK_PREFIX)

        segment = partial(self.staged.segment, quick)
        answer, outputs = {
            "detector.onnx": (self.staged.detect, ["band", "geometry"]),
            "segmenter.onnx": (segment, ["features", "tags", "foreign"]),
            "characters.onnx": (self.staged.classify, ["log_probs"]),
        }[kind]
        return lambda batch: dict(zip(outputs, answer(batch), strict=False))
