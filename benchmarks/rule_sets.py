"""The pictures that rules.py reads, and how each is scored."""

import random
import string
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
import rule_cases

from edgeocr_export.data.labels import folders_with, read_scenes, read_words
from edgeocr_export.tuning.scoring import (
    folded,
    labels_one_field,
    overlap,
    shows_field,
    tally,
)
from edgeocr_runtime.alphabet import plain

LEXICON_SIZE = 50  # as in Street View Text
SURE = 0.9
OVER_PICTURES = "right", "folded", "exact", "found", "empty"  # the other figures are over words


@dataclass(frozen=True)
class Sample:
    group: str
    source: Path | np.ndarray
    score: Callable  # from the words read to {figure: (part, whole)}
    crop: bool = False
    options: dict = field(default_factory=dict)


def groups(data):
    """Lists of samples: the drawn cases, and each labelled folder in `data`."""
    for kind in rule_cases.KINDS:
        yield [drawn(kind, *case) for font in rule_cases.FONTS for case in kind(font)]
    yield [dense_table(font) for font in rule_cases.FONTS]
    if not data:
        return
    for folder in folders_with(data, "labels.tsv"):
        yield from crops(folder)
    for folder in folders_with(data, "labels.jsonl"):
        scenes = read_scenes(folder)
        score = score_field if labels_one_field(scenes) else score_scene
        yield [Sample(folder.name, scene.path, partial(score, scene)) for scene in scenes]
    for folder in folders_with(data, "expected.tsv"):
        rows = (folder / "expected.tsv").read_text("utf-8").splitlines()
        yield [known_error(folder, *row.split("\t")[:2]) for row in rows]


def drawn(kind, image, text, options):
    constraints = {name: value for name, value in options.items() if name != "crop"}
    name = f"drawn {kind.__name__.replace('_', ' ')}"
    return Sample(name, image, partial(score_text, [text]), "crop" in options, constraints)


def dense_table(font):
    image, figures = rule_cases.dense_figures(font)
    return Sample("drawn dense tables", image, partial(score_words, figures))


def known_error(folder, name, text):
    texts = [text, ""] if "or-empty" in name else [text]
    return Sample(folder.name, folder / name, partial(score_text, texts))


def crops(folder):
    """Free, and with a lexicon that has the word or lacks it: then nothing should be read."""
    words, rng = read_words(folder), random.Random(0)
    yield [Sample(folder.name, path, partial(score_crop, text), True) for path, text in words]
    entries = sorted({text.upper() for _, text in words if text.isascii() and text.isalnum()})
    listed, unlisted = [], []
    for path, text in words:
        others = [entry for entry in entries if folded(entry) != folded(text)]
        if text.upper() in entries and others:
            others = rng.sample(others, min(LEXICON_SIZE - 1, len(others)))
            score, options = (
                partial(score_text, [text.upper()]),
                {"lexicon": [*others, text.upper()]},
            )
            listed.append(Sample(f"{folder.name} in a lexicon", path, score, True, options))
            score, options = partial(score_text, [""]), {"lexicon": others}
            unlisted.append(Sample(f"{folder.name} not in it", path, score, True, options))
    yield listed
    yield unlisted[::3]
    if all(text.isalnum() and text == text.upper() for _, text in words):  # codes, as on plates
        name, options = (
            f"{folder.name} with allow",
            {"allow": string.ascii_uppercase + string.digits},
        )
        yield [Sample(name, path, partial(score_crop, text), True, options) for path, text in words]


def score_text(right_texts, words):
    return {"right": (" ".join(word.text for word in words) in right_texts, 1)}


def score_words(texts, words):
    return {"exact F": exact_f(Counter(texts), Counter(word.text for word in words))}


def score_crop(label, words):
    text = " ".join(word.text for word in words)
    return {"folded": (folded(text) == folded(label), 1), "exact": (text == label, 1)}


def score_field(scene, words):
    return {"found": (shows_field(words, *scene.regions), 1)}


def score_scene(scene, words):
    if not scene.regions:
        return {"empty": (not words, 1)}
    counts, ignored = tally(words, scene.regions), [r for r in scene.regions if r.ignore]
    words = [word for word in words if all(overlap(word.quad, r) < 0.5 for r in ignored)]
    wanted = [text for r in scene.regions if not r.ignore for text in plain(r.text).split()]
    given = [word.text for word in words]
    sure = numbers(word.text for word in words if word.confidence >= SURE)
    return {
        "F": (2 * counts["hits"], counts["labelled"] + counts["reported"]),
        "exact F": exact_f(Counter(wanted), Counter(given)),
        "numbers' F": exact_f(numbers(wanted), numbers(given)),
        "sure numbers right": ((sure & numbers(wanted)).total(), sure.total()),
    }


def numbers(texts):
    return Counter(text for text in texts if any(char.isdigit() for char in text))


def exact_f(wanted, given):
    return 2 * (wanted & given).total(), wanted.total() + given.total()
