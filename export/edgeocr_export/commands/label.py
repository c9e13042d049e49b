"""`edgeocr-export label`"""

import hashlib
import json
import re
from argparse import Namespace
from functools import lru_cache
from pathlib import Path

from edgeocr._bulk.jobs import job_name
from edgeocr._bulk.journal import Journal, Record
from edgeocr._bulk.progress import Progress
from edgeocr._bulk.resume import Resumption
from edgeocr._bulk.sources import find_images, identity, skipped_note
from edgeocr._bulk.versions import digest_of, stamp_of
from edgeocr._cli import options
from edgeocr._reader import Reader
from edgeocr_export.data.labelfile import NAMES, read_labels, write_labels
from edgeocr_export.labelling.align import MOST_CHARACTERS
from edgeocr_export.labelling.photo import LabelPhoto, Verified
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import FileFinder, write_whole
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
    photos, others = find_images(args.images, problems.report, args.out)
    if others := [path for path in others if not path.lower().endswith(".txt")]:
        options.complain(skipped_note(others), "edgeocr-export")
    if not photos:
        return 1
    with Journal(args.out / SOURCES, FORMAT, job := job_name(reader)) as journal:
        resumed, finder = Resumption(journal, photos), FileFinder()
        workers, recipe = options.workers(args, reader, len(resumed.unread))
        progress = Progress(resumed.total, resumed.total - len(resumed.unread))
        jobs = (
            (n, LabelPhoto(recipe, _text_of(Path(n), args.text, finder))) for n in resumed.unread
        )
        for name, outcome in workers.map(jobs):
            if isinstance(outcome, InputError):
                progress.clear()
                problems.report_image(name, outcome)
            else:
                journal.append([_record(args.out, name, job, resumed, *outcome)])
            progress.advance()
        progress.finish()
        journal.settle()
        _finish(args.out)
    return int(problems.count > 0)


def _text_of(photo: Path, given: Path | None, finder: FileFinder) -> str | InputError:
    if given and not given.is_dir():
        return _read_text(given)
    folder = given or photo.parent
    paths = [finder.find(folder, f"{stem}.txt") for stem in (photo.stem, photo.name)]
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


def _record(
    out: Path, name: str, job: str, resumed: Resumption, kept: list[Verified], lines_read: int
) -> str:
    origin = {"format": FORMAT, "version": FORMAT_VERSION, "image": name, "path": identity(name)}
    origin |= {"job": job, "stamp": stamp_of(name), "sha256": digest_of(Path(name))}
    earlier = resumed.supersede(name, " ".join([crop.text for crop in kept]), _texts_in)
    crops = earlier["crops"] if earlier else _saved(out, name, str(origin["sha256"]), kept)
    return json.dumps(origin | {"lines_read": lines_read, "crops": crops}, separators=(",", ":"))


def _texts_in(record: Record) -> str:
    return " ".join([crop["text"] for crop in record["crops"]])


def _saved(out: Path, name: str, digest: str, kept: list[Verified]) -> list[Record]:
    """The crops of a replaced photo get new names, since the old ones may have been corrected."""
    stem = re.sub(r"[^\w-]", "_", Path(name).stem, flags=re.ASCII)[:40].lstrip("-")
    prefix = f"{stem}-{hashlib.sha256(ascii((identity(name), digest)).encode()).hexdigest()[:8]}"
    crops = []
    for number, crop in enumerate(kept):
        write_whole(out / (file := f"{prefix}-{number:03}.png"), crop.png)
        quad = [[round(x, 1), round(y, 1)] for x, y in crop.quad]
        seen = {"reading": crop.reading, "confidence": round(crop.confidence, 3), "quad": quad}
        crops.append({"file": file, "text": crop.text} | seen)
    return crops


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
