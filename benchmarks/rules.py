"""What each of the engine's hand-made rules is worth: turn it off, and see what changes.

python benchmarks/rules.py data/dev

It reads the drawn cases of rule_cases.py, and every labelled folder in the one that is given. Each
picture is read once for each rule that can act on it, but a network runs only once for an input.
"""

# Brief run: {dev} --limit 1

import argparse
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import rule_sets
from tqdm import tqdm

from edgeocr._reader import PACK_FOLDERS, open_bundle
from edgeocr_export.tuning.replay import Replay
from edgeocr_runtime.constraints.compiler import ConstraintCompiler
from edgeocr_runtime.decode.decoders import BEAM_SUPPORTS
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.flat import lines_of
from edgeocr_runtime.settings import changed

FRAMES, CROPS, CONSTRAINED = {"frame"}, {"crop"}, {"constrained"}
FREE = FRAMES | CROPS
NEVER = 1e6
# Each rule, what it can act on, and the settings that turn it off, if the engine has no switch.
RULES = {
    "careful": (FREE, None),
    "colour": (FREE, None),
    "turned": (FREE, None),
    "traced": (CROPS | CONSTRAINED, None),
    "stretched": (CROPS | CONSTRAINED, None),
    "magnified": (FREE | CONSTRAINED, None),
    "aligned": (FRAMES, None),
    "fitted_pitch": (FREE, {"detection": {"pitch": 0}}),
    "far_pass": (FRAMES, {"detection": {"large_text": NEVER}}),
    "fitted_zoom": (FRAMES, {"detection": {"closer_text": 0}}),
    "direction_filter": (FRAMES, {"detection": {"least_sense": 0}}),
    "stripes": (FRAMES, None),
    "short_bands": (FRAMES, None),
    "long_bands": (FRAMES, None),
    "smoothing": (FREE, None),
    "ink_widening": (FRAMES, None),
    "lone_character": (FRAMES, None),
    "repeats": (FRAMES, None),
    "word_leeway": (FREE, None),
    "foreign_words": (FREE, {"judging": {"foreign": NEVER}}),
    "loose_hyphen": (FREE, {"weights": {"loose_hyphen": 0}}),
    "number_cap": (FRAMES, {"judging": {"number_error": 0}}),
    "junk_filter": (FRAMES, {"judging": {"least_line_confidence": 0}}),
    "free_reading": (CONSTRAINED, None),
    "fair_lengths": (CONSTRAINED, None),
    "sign_joining": (CONSTRAINED, None),
}
LEAST_SHOWN = 0.1  # points, of a figure that is over words


@dataclass
class Totals:
    figures: dict = field(default_factory=lambda: defaultdict(lambda: np.zeros(2)))
    seconds: dict = field(default_factory=lambda: defaultdict(float))  # in the networks, by set

    def add(self, sample, figures, seconds):
        for name, counts in figures.items():
            self.figures[sample.group, name] += counts
        self.seconds[sample.group] += seconds


class Readers:
    """One with every rule, under the name None, and one without each."""

    def __init__(self, model, rules):
        bundle, self.replay, self._readers = open_bundle(model), Replay(), {}
        language = Language(bundle.pack_path(bundle.language, *PACK_FOLDERS), bundle.alphabet)
        for rule in [None, *rules]:
            changes = RULES[rule][1] if rule else {}
            own = replace(bundle, settings=changed(bundle.settings, **changes or {}))
            self._readers[rule] = self.replay.reader(own, language)
            binding.switch_off(self._readers[rule], [rule] * (changes is None))
        self._compiler = ConstraintCompiler(
            self._readers[None], bundle.alphabet, "beam", BEAM_SUPPORTS
        )

    def outcomes(self, sample):
        """For each rule, the figures without it and the networks' CPU seconds."""
        pixels, options, scored = load(sample.source), sample.options, {}
        given = self._compiler.compile(*map(options.get, ("allow", "pattern", "words", "lexicon")))
        kind = "constrained" if options else "crop" if sample.crop else "frame"
        self.replay.forget()
        for rule, reader in self._readers.items():
            if rule and kind not in RULES[rule][0]:
                yield rule, *scored[None]
                continue
            before = self.replay.seconds
            flat = reader.read(pixels, given, None, None, sample.crop, None)[0]
            words = [word for line in lines_of(flat) for word in line.words]
            key = tuple((word.text, word.confidence >= rule_sets.SURE) for word in words)
            scored[key] = scored.get(key) or sample.score(words)
            scored[rule] = scored[key], self.replay.seconds - before
            yield rule, *scored[rule]


def effects(totals, usual):
    """On figures over pictures as a count, and on those over words in points."""
    for (group, name), (part, whole) in totals.figures.items():
        usual_part, usual_whole = usual.figures[group, name]
        points = 100 * (part / max(whole, 1) - usual_part / max(usual_whole, 1))
        if name in rule_sets.OVER_PICTURES and part != usual_part:
            yield f"{group}, {name} {part - usual_part:+.0f}"
        elif name not in rule_sets.OVER_PICTURES and abs(points) >= LEAST_SHOWN:
            yield f"{group}, {name} {points:+.1f}"


def time_range(totals, usual):
    ratios = [totals.seconds[group] / own - 1 for group, own in usual.seconds.items() if own]
    whole = sum(totals.seconds.values()) / sum(usual.seconds.values()) - 1
    return f"{whole:+.1%} | {min(ratios):+.0%} to {max(ratios):+.0%}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="a folder of labelled folders")
    parser.add_argument("--model", default="default")
    parser.add_argument("--rules", nargs="+", choices=RULES, default=list(RULES))
    parser.add_argument("--limit", type=int, help="of the pictures of each set")
    args = parser.parse_args()
    if unmeasured := set(binding.switches()) - {"quick", *RULES}:
        raise SystemExit(f"RULES lacks the engine's {', '.join(sorted(unmeasured))}")
    readers, totals = Readers(args.model, args.rules), defaultdict(Totals)
    samples = [sample for group in rule_sets.groups(args.data) for sample in group[: args.limit]]
    for sample in tqdm(samples, mininterval=5):
        for rule, figures, seconds in readers.outcomes(sample):
            totals[rule].add(sample, figures, seconds)
    usual = totals.pop(None)
    print("| With every rule | Percent | Of |\n|---|--:|--:|")
    for (group, name), (part, whole) in usual.figures.items():
        print(f"| {group}, {name} | {100 * part / max(whole, 1):.1f} | {whole:.0f} |")
    print("\n| Without | Networks' time | By set | Accuracy |\n|---|--:|--:|---|")
    for rule, own in totals.items():
        print(f"| {rule} | {time_range(own, usual)} | {'; '.join(effects(own, usual))} |")


if __name__ == "__main__":
    main()
