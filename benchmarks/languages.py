"""What a language pack is worth: each shipped one against `en`, and accuracy against budget.

python benchmarks/languages.py shipped
python benchmarks/languages.py budget data/dev/words docs/budget.svg

Synthetic text is words of the system's translated messages, which no pack was built from, drawn
with the training generator's degradations in the font families that training leaves out.
"""

# Brief run: --count 5 --fonts {fonts} --locales {dev}/locale shipped
# Brief run: budget {dev}/words {out}/budget.svg --only en --top 999

import argparse
import gettext
import re
import tempfile
from itertools import islice
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import edgeocr
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.labels import read_words
from edgeocr_export.evaluation.crops import score_crops
from edgeocr_export.finetune.texts import Words
from edgeocr_export.language.corpus import CorpusBuilder
from edgeocr_export.language.pack import build_pack
from edgeocr_export.language.sources import WORD, Vocabulary, vocabulary_of
from edgeocr_export.synth.fonts import FONT_FOLDERS, load_fonts
from edgeocr_export.synth.strips import photograph
from edgeocr_export.synth.typeset import Typesetter

SHIPPED = ("de", "es", "fr", "it", "pt")
CATALOGS = ("coreutils", "bash", "apt", "dpkg", "grep", "tar", "findutils")
BUDGETS = (100e3, 300e3, 1e6, 3e6, 10e6, 30e6, 60e6)


def message_words(code, locales):
    words = []
    for name in CATALOGS:
        catalog = gettext.translation(name, locales, [code], fallback=True)
        for original, text in getattr(catalog, "_catalog", {}).items():
            # What the English has too is a command's or an option's name.
            kept = set(re.findall(r"\w+", str(original).lower()))
            tokens = (token.strip(".,:;") for token in text.split())
            words += [t for t in tokens if WORD.fullmatch(t) and t.lower() not in kept]
    if not words:
        raise SystemExit(f"no translated messages for {code} are under {locales}")
    return [word for word in words if set(word) <= set(ALPHABET)]


def drawn(code, args):
    rng, words = np.random.default_rng(0), Words(message_words(code, args.locales), ranked=False)
    typesetter = Typesetter(load_fonts(args.run, args.fonts, unseen=True), words)
    samples = [photograph(rng, typesetter.line(rng)) for _ in range(args.count)]
    return [(sample.pixels, sample.text) for sample in samples]


def figures(language, crops):
    return score_crops(edgeocr.Reader(language=language, threads=1), crops).figures()


def shipped(args):
    print("| Pack | Wrong words with `en` | With the pack | Fewer |\n|---|--:|--:|--:|")
    for code in SHIPPED:
        crops = drawn(code, args)
        english, own = (figures(language, crops)["wrong_words"] for language in ("en", code))
        fewer = f"{1 - own / english:.0%}" if english else ""
        print(f"| `{code}` | {english:.1f}% | {own:.1f}% | {fewer} |", flush=True)


def commonest(vocabulary, count):
    frequencies = dict(islice(vocabulary.frequencies.items(), count))
    return Vocabulary(vocabulary.code, frequencies, vocabulary.real[:count])


def budget(args):
    sets = {
        "en": ("English, real crops", lambda: read_words(args.words)),
        "de": ("German, synthetic", lambda: drawn("de", args)),
    }
    _, axes = plt.subplots(figsize=(6, 3.4), layout="constrained")
    for code in args.only or sets:
        name, crops, builder = sets[code][0], sets[code][1](), CorpusBuilder()
        builder.add_language(commonest(vocabulary_of(code), args.top))
        corpus, points = builder.build(), []
        for limit in BUDGETS:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "trial.pack")
                size = path.write_bytes(build_pack(corpus, int(limit), word_budget=None).to_bytes())
                points.append((size / 1e6, figures(path, crops)["folded"]))
            print(code, *points[-1], flush=True)
            if size < 0.8 * limit:  # the text has run out
                break
        (curve,) = axes.plot(*zip(*points, strict=True), marker="o", label=name)
        axes.axhline(figures(None, crops)["folded"], color=curve.get_color(), linestyle=":")
    axes.set(xscale="log", xlabel="Size of the pack, MB", ylabel="Words right, folded, %")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(title="Dotted: no pack")
    plt.rcParams["svg.fonttype"] = "none"
    plt.savefig(args.plot, metadata={"Date": None})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--run", type=Path, default=Path("runs"), help="keeps rendered glyphs")
    parser.add_argument("--count", type=int, default=2000, help="synthetic words")
    parser.add_argument("--fonts", type=Path, nargs="+", default=FONT_FOLDERS)
    parser.add_argument("--locales", default="/usr/share/locale", help="has the messages")
    commands = parser.add_subparsers(required=True)
    commands.add_parser("shipped").set_defaults(measure=shipped)
    plot = commands.add_parser("budget")
    plot.add_argument("words", type=Path, help="labelled English crops")
    plot.add_argument("plot", type=Path)
    plot.add_argument("--top", type=int, help="build from only the commonest so many words")
    plot.add_argument("--only", choices=["en", "de"], action="append")
    plot.set_defaults(measure=budget)
    arguments = parser.parse_args()
    arguments.measure(arguments)
