"""Feed damaged packs and wild arrays to the native core. `.ci/fuzz` runs this under ASan."""

import struct
import sys
import zlib
from contextlib import suppress
from dataclasses import asdict, replace

import numpy as np

import layout_fuzz
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.language.pack import CHECKED_FROM, HEADER, Language, Pack
from edgeocr_runtime.language.trie import build_trie
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native import bands, judge, segments, strips, tracing
from edgeocr_runtime.native.beam import Search
from edgeocr_runtime.settings import Weights

ALPHABET = Alphabet("\0 abB1")
SECTIONS = ("buckets", "entries", "arcs", "word_buckets", "word_entries")
WILD = np.array([0, 1, 2, 7, 255, 256, 2**21, 2**31, 2**32 - 1], np.uint32)


def whole_pack():
    arcs = build_trie({b"\2\3": 3, b"\2\3\3\2": 1, b"\3": 2})
    table = np.uint32([0, 3, 6]), np.arange(6, dtype=np.uint32)
    return Pack(" ab0", 8, *table, arcs, *table).to_bytes()


def damaged(rng, content):
    """Mostly with the checksum mended, so that the damage reaches the code behind it."""
    numbers = np.frombuffer(content, np.uint32).copy()
    for _ in range(rng.integers(1, 6)):
        at = rng.integers(0 if rng.random() < 0.2 else HEADER.size // 4, len(numbers))
        numbers[at] = (
            rng.choice(WILD) if rng.random() < 0.5 else numbers[at] ^ (1 << rng.integers(32))
        )
    content = numbers.tobytes()[: rng.integers(len(content)) if rng.random() < 0.1 else None]
    if len(content) > CHECKED_FROM and rng.random() < 0.9:
        checksum = struct.pack("<I", zlib.crc32(content[CHECKED_FROM:]))
        content = content[: CHECKED_FROM - 4] + checksum + content[CHECKED_FROM:]
    return content


def wild_floats(rng, *shape):
    numbers = rng.normal(0, 10 ** rng.uniform(-1, 3), shape).astype(np.float32)
    if rng.random() < 0.2:
        numbers.flat[rng.integers(numbers.size)] = rng.choice([np.nan, np.inf, -np.inf, 1e30])
    return numbers


def use_pack(rng, content):
    pack = Pack.from_buffer(content)
    # Each section in a block of its own, so that a read past its end is seen.
    arrays = {name: getattr(pack, name).copy() for name in SECTIONS}
    language = Language(replace(pack, **arrays), ALPHABET)
    tries = [language.dictionary, language.dictionary, rng.choice([None, language.dictionary])]
    tags = wild_floats(rng, rng.integers(1, 12), 2)
    cuts, spans, scores, _ = segments.propose(tags, -3, 20)
    segments.pool(wild_floats(rng, len(tags), 3), cuts, spans)
    log_probs = wild_floats(rng, len(spans), len(ALPHABET))
    segments.silence(spans, log_probs)
    search = Search(
        ALPHABET.kinds, asdict(Weights()), language.ngrams, *tries, letters_only=rng.random() < 0.5
    )
    found = search.run(spans, scores, log_probs, 3, 1e4, 1e4, 4, 3)
    readings = [Reading("", labels, path, score) for score, _, labels, path in found]
    places = wild_floats(rng, len(cuts)), wild_floats(rng, len(spans))
    strip = rng.integers(0, 256, (32, rng.integers(1, 9)), np.uint8)
    lattice = Lattice(places[0], spans, scores, log_probs, places[1], strip)
    if readings and readings[0].labels:
        judge.misfits(lattice, readings, wild_floats(rng, 2, len(ALPHABET), 2))
        classes = np.arange(len(ALPHABET), dtype=np.int32)
        scales = ALPHABET.kinds, classes, np.int32([[2, 0], [5, 0]]), language.dictionary, [-1] * 21
        judge.Judge(*scales).weigh(lattice, readings, wild_floats(rng, 3, 4), (9, 9), 0.9, 0, 0)
    if language.words:
        language.words.log_score("ab abba")
    language.dictionary.tier(rng.integers(len(ALPHABET), size=5))


def use_geometry(rng):
    rows, columns = rng.integers(1, 24, 2)
    band, geometry = rng.random((rows, columns), np.float32), wild_floats(rng, rows, columns, 5)
    image = rng.integers(0, 256, (rows, columns, rng.choice([1, 3])), np.uint8)
    strips.yuv_to_bgr(image[..., 0].T, *[image[::-2, ::2, 0].copy()] * 2, *rng.integers(1, 30, 2))
    cover = bands.Cover()
    for count in rng.integers(2, 200, 3):
        cover.add(wild_floats(rng, count, 4))
    cover.share(wild_floats(rng, 3, 4))
    try:
        for ribs, _, _ in tracing.trace(band, geometry / 100, 6, 0.3, 0.5, 1, 0.4)[:3]:
            strips.normalize(strips.cut(np.rot90(image), ribs, 8, 9))
        strips.cut(image[::-1], wild_floats(rng, 3, 4), 4, 5)
    except ValueError:
        pass
    with suppress(ValueError):
        strips.inked(image[:, ::-1], *rng.integers(0, 12, 2).tolist(), rng.uniform(-1, 2))


def fuzz(rounds):
    """Return how many damaged packs were refused, and how many were used."""
    rng, content, refused = np.random.default_rng(0), whole_pack(), 0
    for _ in range(rounds):
        try:
            use_pack(rng, damaged(rng, content))
        except ModelError:
            refused += 1
        use_geometry(rng)
    return refused, rounds - refused


if __name__ == "__main__":
    print("{} damaged packs refused, {} used without a fault".format(*fuzz(int(sys.argv[1]))))
    layout_fuzz.fuzz(int(sys.argv[1]) // 5)
