"""The table of docs/papers.md: scorer x decoder, and each language term on and off."""

# Brief run: {dev}/words {dev}/plates

import argparse
import shutil
import tempfile
from collections import Counter
from pathlib import Path
from time import perf_counter

import cv2

import edgeocr
from edgeocr._reader import MODELS
from edgeocr_export.bundle import save_settings
from edgeocr_export.data.labels import read_scenes, read_words
from edgeocr_export.tuning.scoring import f_score, folded, tally
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.settings import changed

NO_NGRAMS = {"weights": {"ngram": 0, "character_bonus": 0}}
NO_DICTIONARY = {"weights": {"word_bonus": 0, "letter_bonus": 0, "tier_bonus": 0}}
NO_JUNK_FILTER = {"judging": {"least_line_confidence": 0}}
DECODERS = {
    "beam": "PhotoOCR: 87.6 on ICDAR 2013",
    "two-pass": "the same, with its second pass",
    "semi-markov": "17.7% character error on signs",
    "semi-markov-open": "20.3%",
    "semi-markov-closed": "20.5%",
    "crf": "78.2 on SVT with its lexicon",
    "learned": "81.6% of paths, from 68.5",
}
# Model, decoder, what is left out, the settings that leave it out, and the paper's figure.
ROWS = [
    *(("default", name, "", {}, paper) for name, paper in DECODERS.items()),
    *(("hog", name, "", {}, "") for name in DECODERS),
    ("hog-mrf", "beam", "", {}, ""),
    ("default", "beam", "the language pack", None, "PhotoOCR: its n-grams remove 39.5% of errors"),
    ("default", "beam", "character n-grams", NO_NGRAMS, ""),
    ("default", "beam", "dictionary", NO_DICTIONARY, ""),
    (
        "default",
        "two-pass",
        "word n-grams",
        {"reranking": {"words": 0}},
        "they remove 4% of errors",
    ),
    ("default", "two-pass", "shape model", {"reranking": {"shape": 0}}, ""),
    ("default", "two-pass", "punctuation search", {"reranking": {"punctuation": 0}}, ""),
    ("default", "beam", "junk filter", NO_JUNK_FILTER, ""),
    ("default", "crf", "higher-order terms", {"crf": {"higher_order": 0}}, ""),
    ("default", "crf", "pairwise bigrams", {"crf": {"pairwise": 0}}, ""),
    ("default", "semi-markov", "bigrams", {"semi_markov": {"bigram": 0, "character_bonus": 0}}, ""),
]


def make_reader(model: str, decoder: str, changes: dict | None, scratch: Path) -> edgeocr.Reader:
    if not changes:
        return edgeocr.Reader(model, None if changes is None else "en", 1, decoder)
    folder = shutil.copytree(MODELS / model, Path(tempfile.mkdtemp(dir=scratch), model))
    save_settings(folder, changed(Bundle.open(folder).settings, **changes))
    return edgeocr.Reader(folder, "en", 1, decoder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", type=Path, help="crops with a labels.tsv")
    parser.add_argument("scenes", type=Path, help="photos with a labels.jsonl")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    crops = [(cv2.imread(str(path)), text) for path, text in read_words(args.words)]
    photos = [(cv2.imread(str(scene.path)), scene.regions) for scene in read_scenes(args.scenes)]
    print("| Model | Decoder | Without | Exact | Folded | ms a word | Scenes F | The paper |")
    print("|---|---|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for model, decoder, without, changes, paper in ROWS:
            reader, start = make_reader(model, decoder, changes, Path(scratch)), perf_counter()
            pairs = [(reader.read_line(crop).text, text) for crop, text in crops]
            ms = 1000 * (perf_counter() - start) / len(crops)
            exact = 100 * sum(a == b for a, b in pairs) / len(pairs)
            alike = 100 * sum(folded(a) == folded(b) for a, b in pairs) / len(pairs)
            f = ""
            if decoder in ("beam", "two-pass") and model != "hog-mrf":
                counts = sum(
                    (tally(reader.read(p).words, regions) for p, regions in photos), Counter()
                )
                f = f"{f_score(counts):.1f}"
            figures = f"{exact:.1f} | {alike:.1f} | {ms:.1f} | {f}"
            print(f"| `{model}` | `{decoder}` | {without} | {figures} | {paper} |", flush=True)


if __name__ == "__main__":
    main()
