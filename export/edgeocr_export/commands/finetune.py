"""`edgeocr-export finetune`"""

import hashlib
import sys
from argparse import Namespace
from pathlib import Path

import numpy as np

from edgeocr._reader import PACK_FOLDERS, Reader, open_bundle
from edgeocr_export.bundle import CARD, check_replaceable, save_settings, write_bundle
from edgeocr_export.evaluation.crops import CropScore, score_crops
from edgeocr_export.finetune.job import Job, Request, prepare
from edgeocr_export.finetune.mix import Mix
from edgeocr_export.finetune.weights import settings_for
from edgeocr_export.onnx_export.networks import export_recognizers
from edgeocr_export.onnx_export.samples import drawn_strips
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.recognizer.shape import CAREFUL
from edgeocr_export.recognizer.task import recognizer_task
from edgeocr_export.shapes import measure_shapes
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.training import loop
from edgeocr_export.training.checkpoint import CHECKPOINTS
from edgeocr_export.training.process import prepare_process
from edgeocr_export.tuning.confidence import corrected_confidence
from edgeocr_runtime.bidi import reordered
from edgeocr_runtime.bundle import PACK_SUFFIX, SHAPES, Bundle
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.language.pack import Language, Pack
from edgeocr_runtime.settings import changed

# A new script has more to learn, and less to lose.
_RATE, _NEW_SCRIPT_RATE = 0.002, 0.005
_SAVE_EVERY = 25  # steps
_CALIBRATION_BATCHES = 24


def finetune(args: Namespace) -> None:
    check_replaceable(args.out)
    base, start = open_bundle(None), args.start_from or CHECKPOINTS / "recognizer.pt"
    if args.out.resolve() == base.folder.resolve():
        raise InputError(f"{args.out} is the default bundle: name a new folder")
    prepare_process(args.seed, args.threads)
    careful = Recognizers.load(start).members[CAREFUL]
    request = Request(args.crops or [], args.fonts or [], args.words, args.language, args.add)
    job = prepare(request, careful.alphabet, base)
    model = Recognizers({CAREFUL: careful.grown(job.added, careful.shape, eager=True)})
    # The first layers see only strokes and edges, and cost a third of a step.
    for stage in ("stem", "rows8"):
        model.get_submodule(f"{CAREFUL}.segmenter.{stage}").requires_grad_(False)
    mix = Mix(job, model.alphabet)

    inputs = f"{job.digest} {args.steps} {args.seed}".encode() + start.read_bytes()
    folder = args.run / f"finetune-{hashlib.sha256(inputs).hexdigest()[:12]}"
    rate = _NEW_SCRIPT_RATE if job.new_script else _RATE
    run = loop.Run(folder, args.steps, args.seed, rate, save_every=_SAVE_EVERY)
    if (folder / "recognizer.state").exists():
        print(f"resuming from {folder}", file=sys.stderr)
    checkpoint = loop.train(recognizer_task(model, mix.batches()), run)

    strips = drawn_strips(mix, np.random.default_rng(0), _CALIBRATION_BATCHES)
    networks = export_recognizers(Recognizers.load(checkpoint), strips, int8=True)
    _write(args.out, base, job, model.alphabet, networks, args.steps)
    calibration = _calibrate(job, args.out)
    report = f"{_report(job, args.out)}\n{calibration}"
    card = args.out / CARD
    write_whole(card, card.read_bytes() + f"\n```text\n{report}\n```\n".encode())
    print(f"{report}\nbundle: {args.out}\ncheckpoint: {checkpoint}")


def _write(
    out: Path,
    base: Bundle,
    job: Job,
    alphabet: str,
    networks: dict[str, bytes],
    steps: int,
) -> None:
    files = networks | {"detector.onnx": base.read("detector.onnx")}
    if job.pack:
        files[job.language + PACK_SUFFIX] = job.pack
    elif job.language + PACK_SUFFIX in base.checksums:
        files[job.language + PACK_SUFFIX] = base.read(job.language + PACK_SUFFIX)
    settings = settings_for(job, base.settings)
    # The shape model knows only faces that it has measured.
    if faces := [face for material in job.materials for face in material.faces]:
        files[SHAPES] = measure_shapes(Fonts(faces, chosen=True), alphabet)
    elif alphabet == base.alphabet.characters:
        files[SHAPES] = base.read(SHAPES)
    else:
        settings = changed(settings, reranking={"shape": 0.0})
    card = (
        f"# Model card\n\nedgeocr's default bundle, fine-tuned for {steps:,} steps. The default's "
        "card, with its data, licences and limits, applies to this one too.\n\n"
        f"Added characters: {job.added or 'none'}\n"
    )
    write_bundle(out, "conv", alphabet, files, settings, card, job.language)


def _calibrate(job: Job, folder: Path) -> str:
    """Return what was done."""
    bundle = Bundle.open(folder)
    language = Language(Pack.open(bundle.pack_path(job.language, *PACK_FOLDERS)), bundle.alphabet)
    held_out = [part for material in job.materials for part in material.held_out.values()]
    examples = ((load(image, 0), reordered(text)) for part in held_out for image, text in part)
    if settings := corrected_confidence(bundle, language, examples):
        save_settings(folder, settings)
        return "Confidences were calibrated on the held-out images."
    return "Confidences were not calibrated again: too few held-out words were right, or wrong."


def _report(job: Job, bundle: Path) -> str:
    """Before is the default bundle, with the same language if that ships."""
    readers = (
        Reader(language="en" if job.pack else job.language, threads=1),
        Reader(bundle, threads=1),
    )
    rows = []
    for name, examples in (part for m in job.materials for part in m.held_out.items()):
        before, after = (score_crops(reader, examples) for reader in readers)
        rows += [f"On {len(examples):,} {name}:"]
        rows += [_row("before", before), _row("after", after)]
    return "\n".join(rows)


def _row(name: str, score: CropScore) -> str:
    return f"  {name:<7}{score.summary()}"
