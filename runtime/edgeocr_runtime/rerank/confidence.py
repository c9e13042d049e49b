"""The chance that each word is right, from a logistic model fitted on dev data."""

import numpy as np

from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.decode.lookalikes import memberships
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native.judge import Judge

# As cython_ext/weighing.pxd computes them.
FEATURES = (
    "bias",
    "agreement",  # logit of the share of the best readings that have this word
    "mean class score",
    "worst class score",
    "mean cut score",
    "log length",
    "log doubt",
    "known word",
    "number",
    "detected",  # by us, as against cropped by the caller
    "detector's doubt",
    "rest of the line",  # log of its mean doubt
    "log chance of a fault",  # by sight, in a character, a mark or the space on either side
    "the same, look-alikes aside",
    "has a mark",
    "has a digit",
    "that chance, with a digit",
    "that chance, in a known word",
    "log height",  # of small text
    "quick",  # read by the quick recognizer alone
    "detected known word",
)


def make_judge(bundle: Bundle, language: Language | None) -> Judge:
    alphabet = bundle.alphabet
    folds = np.array([ord(char) for char in lower(alphabet.characters)], np.int32)
    dictionary = language.dictionary if language else None
    weights = bundle.settings.judging.confidence
    return Judge(alphabet.kinds, folds, memberships(alphabet), dictionary, weights)


def shared_out(confidence: float, doubts: list[float]) -> list[float]:
    """Characters' confidences that multiply to their word's. The more doubtful get less."""
    total = sum(doubts)
    return [round(confidence ** (doubt / total), 5) for doubt in doubts]
