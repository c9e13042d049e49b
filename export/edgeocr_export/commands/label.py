"""`edgeocr-export label`"""

import hashlib
import json
import re
from argparse import Namespace
from functools import lru_cache
from pathlib import Path

from edgeocr._bulk.journal import Journal
from edgeocr._bulk.progress import Progress
from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._bulk.sources import find_images, identity
from edgeocr._cli import options
from edgeocr._reader import Reader
from edgeocr_export.data.labelfile import NAMES, read_labels, write_labels
from edgeocr_export.labelling.align import MOST_CHARACTERS
from edgeocr_export.labelling.photo import LabelPhoto, Verified
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.textfile import read_lines

FORMAT, FORMAT_VERSION = "edgeocr-model-labels", 1
SOURCES = "sources.jsonl"
_NOTICE = f"""\
These crops are model-labelled: edgeocr read the photos, and kept the lines that their known text
verified. Nobody has checked them. {SOURCES} has each crop's photo, place and first reading.
"""


def label(args: Namespace) -> int:
    if args.out.exists() and not (args.out / SOURCES).exists() and any(args.out.iterdir()):
        raise InputError(f"{args.out} is not empty: name a new folder")
    if args.text and not args.text.is_dir():
        _read_text.cache_clear()
        _read_text(args.text)
    reader, problems = Reader(**options.reader_options(args)), options.Problems("edgeocr-export")
    by_path = {identity(name): name for name in find_images(args.images, problems.report, args.out)}
    if not by_path:
        return 1
    with Journal(args.out / SOURCES, FORMAT, job := ReaderRecipe.of(reader, 1).job()) as journal:
        names = [name for path, name in by_path.items() if path not in journal.done]
        workers, recipe = options.workers(args, reader, len(names))
        progress = Progress(len(by_path), len(by_path) - len(names))
        jobs = ((name, LabelPhoto(recipe, _text_of(Path(name), args.text))) for name in names)
        for name, outcome in workers.map(jobs):
            if isinstance(outcome, InputError):
                progress.clear()
                problems.report_image(name, outcome)
            else:
                journal.append([_saved(args.out, name, job, *outcome)])
            progress.advance()
        progress.finish()
        _finish(args.out)
    return int(problems.count > 0)


def _text_of(photo: Path, given: Path | None) -> str | InputError:
    if given and not given.is_dir():
        return _read_text(given)
    folder = given or photo.parent
    paths = [
        folder / f"{stem}.{end}" for stem in (photo.stem, photo.name) for end in ("txt", "TXT")
    ]
    try:
        return _read_text.__wrapped__(next(filter(Path.is_file, paths)))
    except StopIteration:
        return InputError(f"its text, {paths[0]}, is missing")
    except InputError as error:
        return error


@lru_cache(1)
def _read_text(path: Path) -> str:
    if len(text := "\n".join(read_lines(path))) > MOST_CHARACTERS:
        raise InputError(f"{path} is over the limit of {MOST_CHARACTERS:,} characters")
    if not text.strip():
        raise InputError(f"{path} has no text")
    return text


def _saved(out: Path, name: str, job: str, kept: list[Verified], lines_read: int) -> str:
    """Write the crops, and return the photo's record."""
    path = identity(name)
    stem = re.sub(r"[^\w-]", "_", Path(name).stem, flags=re.ASCII)[:40].lstrip("-")
    prefix = f"{stem}-{hashlib.sha256(ascii(path).encode()).hexdigest()[:8]}"
    crops = []
    for number, crop in enumerate(kept):
        write_whole(out / (file := f"{prefix}-{number:03}.png"), crop.png)
        quad = [[round(x, 1), round(y, 1)] for x, y in crop.quad]
        seen = {"reading": crop.reading, "confidence": round(crop.confidence, 3), "quad": quad}
        crops.append({"file": file, "text": crop.text} | seen)
    origin = {"format": FORMAT, "version": FORMAT_VERSION, "image": name, "path": path, "job": job}
    return json.dumps(origin | {"lines_read": lines_read, "crops": crops}, separators=(",", ":"))


def _finish(out: Path) -> None:
    """Labels that an earlier run wrote stay as they are, since the user may have corrected them."""
    with (out / SOURCES).open("rb") as file:
        records = [json.loads(line) for line in file if line.strip()]
    crops = [crop for record in records for crop in record["crops"]]
    texts = {crop["file"]: crop["text"] for crop in crops if (out / crop["file"]).exists()}
    if (table := out / NAMES[0]).exists() and table.stat().st_size:
        edited = {label.image.name: label.text for label in read_labels(table)}
        newer = {
            f: t
            for f, t in texts.items()
            if (out / f).stat().st_mtime_ns >= table.stat().st_mtime_ns
        }
        texts = newer | edited
    write_labels(out, sorted(texts.items()))
    write_whole(out / "README.txt", _NOTICE.encode())
    corrected = sum(crop["text"].split() != crop["reading"].split() for crop in crops)
    print(
        f"{len(crops):,} model-labelled crops from {sum(r['lines_read'] for r in records):,} lines "
        f"in {len(records):,} photos; the text corrected {corrected:,} of them"
    )
