"""`edgeocr-export documents`"""

import itertools
from argparse import Namespace
from pathlib import Path

import numpy as np

from edgeocr_export.data.labels import DOCUMENT
from edgeocr_export.synth.folder import write_scenes
from edgeocr_export.synth.texts import Texts
from edgeocr_runtime.errors import InputError


def documents(args: Namespace) -> None:
    try:
        from edgeocr_export.documents.browser import web_pages
        from edgeocr_export.documents.pdf import pdf_pages
    except ModuleNotFoundError as error:
        raise InputError(f"{error}: install edgeocr[export,documents]") from error
    if missing := [source for source in args.sources if not source.exists()]:
        raise InputError(f"{missing[0]} does not exist")
    rng = np.random.default_rng(args.seed)
    pdfs = [path for source in args.sources for path in _files(source, (".pdf", ".pdf.gz"))]
    sites = [_files(source, (".html",)) for source in args.sources]
    printed = pdf_pages(rng, pdfs, args.pdf_pages) if pdfs else iter(())
    shown = web_pages(rng, sites, Texts(), args.web_pages) if args.web_pages else iter(())
    write_scenes(args.out, itertools.chain(printed, shown), DOCUMENT)


def _files(source: Path, endings: tuple[str, ...]) -> list[Path]:
    paths = sorted(source.rglob("*")) if source.is_dir() else [source]
    return [path for path in paths if path.name.endswith(endings) and path.is_file()]
