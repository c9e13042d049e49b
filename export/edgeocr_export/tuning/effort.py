"""Set the thresholds of detection and of retries, which trade errors against the networks' time."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from edgeocr_export.data.labels import Scene, read_image
from edgeocr_export.tuning.replay import Replay
from edgeocr_export.tuning.scenes import MOST_LABELS, labelled_scenes
from edgeocr_export.tuning.scoring import shows_field, tally
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.result.flat import lines_of
from edgeocr_runtime.settings import Settings, changed

# Each one's first step and bounds. F leaves out short words and punctuation, so the bounds keep
# the thresholds from where lone digits, signs and decimal points would be lost for time.
THRESHOLDS = {
    ("detection", "least_score"): (0.05, 0.45, 0.7),
    ("detection", "sure_score"): (0.05, 0.7, 0.95),
    ("detection", "sure_sense"): (0.2, 0.2, 0.95),
    ("detection", "small_text"): (2, 10, 18),
    ("detection", "small_text_threshold"): (0.1, 0.15, 0.6),
    ("judging", "no_text"): (0.05, 0.05, 0.35),
    ("judging", "hopeless"): (0.05, 0.1, 0.4),
    ("judging", "doubtful"): (0.1, 0.4, 0.85),
    ("judging", "sure"): (0.1, 0.6, 0.97),
    ("judging", "sure_class"): (0.1, 0.5, 0.9),
    ("judging", "sure_error"): (0.1, 0.05, 0.3),  # beyond, more long codes are misread
}
_LEAST_GAIN = 0.05  # points of F; a smaller one is likely noise
_FIELD_WORDS = 4  # that a field counts as, about those of a photo


def tune_effort(
    bundle: Bundle, language: Language, data: Path, sweeps: int, time_price: float
) -> Settings:
    """`time_price` is the points of F that twice the time must bring.

    A sweep tries a step each way for each threshold, in one pass over the pictures. The next starts
    from all the steps that paid. The result is the best that was tried, so never worse than before.
    """
    scenes, start = labelled_scenes(data), bundle.settings
    if not scenes:
        raise InputError(f"{data} has no set of pictures in which all text is labelled")
    fields, best, best_gain = labelled_scenes(data, one_field=True), start, 0.0
    for sweep in range(sweeps + 1):
        moves = _moves(start, 0.7**sweep) if sweep < sweeps else []
        trials = [start, *(_moved(start, [move]) for move in moves)]
        # A machine's pace drifts between sweeps, so each also times the bundle's own settings.
        scores, seconds = measure(bundle, language, scenes, [*trials, bundle.settings], fields)
        gains = (scores - time_price * np.log2(seconds / seconds[-1]) - scores[-1])[:-1].tolist()
        if max(gains) > best_gain + _LEAST_GAIN:
            best, best_gain = trials[int(np.argmax(gains))], max(gains)
        order = np.argsort(gains[1:])  # the better of a threshold's two steps comes last, and stays
        start = _moved(start, [moves[n] for n in order if gains[n + 1] > gains[0] + _LEAST_GAIN])
    return best


def measure(
    bundle: Bundle,
    language: Language,
    scenes: list[Scene],
    trials: list[Settings],
    fields: Sequence[Scene] = (),
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each one's F, and its networks' CPU seconds. A page counts no more than a busy photo."""
    replay = Replay()
    readers = [replay.reader(replace(bundle, settings=own), language) for own in trials]
    counts, seconds = np.zeros((len(trials), 2)), np.zeros(len(trials))
    for at, scene in enumerate(tqdm([*scenes, *fields], desc="effort", mininterval=2)):
        pixels = Pixels(read_image(scene.path, colour=True))
        weight = MOST_LABELS / max(len(scene.regions), MOST_LABELS)
        replay.forget()
        for index, reader in enumerate(readers):
            before = replay.seconds
            lines = lines_of(reader.read(pixels, FREE, None, None, False, None)[0])
            seconds[index] += weight * (replay.seconds - before)
            words = [word for line in lines for word in line.words]
            if at < len(scenes):
                own = tally(words, scene.regions)
                counts[index] += weight * own["hits"], weight * (own["labelled"] + own["reported"])
            else:
                counts[index] += _FIELD_WORDS * shows_field(words, *scene.regions), 2 * _FIELD_WORDS
    return 200 * counts[:, 0] / np.maximum(counts[:, 1], 1), seconds


_Move = tuple[str, str, float]  # a section, a name and a value


def _moves(settings: Settings, scale: float) -> list[_Move]:
    return [
        (section, name, round(min(max(settings[section][name] + way * scale * step, low), high), 3))
        for (section, name), (step, low, high) in THRESHOLDS.items()
        for way in (-1, 1)
    ]


def _moved(settings: Settings, moves: list[_Move]) -> Settings:
    for section, name, value in moves:
        settings = changed(settings, **{section: {name: value}})
    return settings
