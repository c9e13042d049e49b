"""The user's own PDFs, with text layers added and nothing else changed."""

import io
import shutil
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple, cast

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.original import PdfPage
from edgeocr_runtime.pdf.document import PdfWriter
from edgeocr_runtime.pdf.hidden import remove_hidden_text
from edgeocr_runtime.pdf.layer import Layer
from edgeocr_runtime.pdf.libraries import open_pdf, pikepdf
from edgeocr_runtime.pdf.operators import entry

_MOST_IN_MEMORY = 2**22  # bytes of text layers
_MOST_OPEN = 100  # files; macOS allows a process 256


class Saved(NamedTuple):
    was_signed: bool
    is_copy: bool  # byte for byte, so that the signature holds


def add_layers(source: Path | bytes, layers: Iterable[Layer], file: IO[bytes]) -> Saved:
    """`layers` has one for each page."""
    with _editing() as held:
        pdf = held.enter_context(open_pdf(source))
        changed = _apply(pdf, zip(pdf.pages, layers, strict=True), held)
        if (was_signed := _remove_signatures(pdf)) and not changed:
            with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as original:
                shutil.copyfileobj(original, file)
        else:
            _save(pdf, file)
    return Saved(was_signed, was_signed and not changed)


def one_page(page: PdfPage, layer: Layer) -> bytes:
    """The page alone, or the whole file if it has no other."""
    file = io.BytesIO()
    with _editing() as held:
        pdf = whole = held.enter_context(open_pdf(page.file.source))
        if len(whole.pages) == 1:
            lost = add_layers(page.file.source, [layer], file) == Saved(True, False)
        else:
            lost, pdf = _remove_signatures(whole), held.enter_context(pikepdf.new())
            pdf.add_pages_from(whole, [page.number])
            if (info := whole.trailer.get("/Info")) is not None:
                pdf.trailer.Info = pdf.copy_foreign(whole.make_indirect(info))
            _apply(pdf, [(pdf.pages[0], layer)], held)
            pdf.remove_unreferenced_resources()  # pages may share one list of all their images
            _save(pdf, file, whole.pdf_version)
    if lost:
        warnings.warn(
            "the PDF is signed, and this copy cannot keep its digital signature", stacklevel=1
        )
    return file.getvalue()


def join(parts: Sequence[Path], file: IO[bytes]) -> None:
    """The first gains the pages of the others. Their folder must be ours to write in."""
    while len(parts) > _MOST_OPEN:
        with (joined := parts[0].with_name(f"joined-{len(parts)}.pdf")).open("wb") as draft:
            join(parts[:_MOST_OPEN], draft)
        parts = [joined, *parts[_MOST_OPEN:]]
    with _editing() as held:
        first, *others = pdfs = [held.enter_context(open_pdf(part)) for part in parts]
        for pdf in pdfs:
            _remove_signatures(pdf)
        for pdf in others:
            first.add_pages_from(pdf)
        _save(first, file, max(pdf.pdf_version for pdf in pdfs))


@contextmanager
def _editing() -> Iterator[ExitStack]:
    """qpdf copies streams only as it saves, so their files stay open until then."""
    try:
        with ExitStack() as held:
            yield held
    except pikepdf.PdfError as error:
        raise InputError(f"the PDF is too damaged to be saved: {error}") from error


def _apply(pdf: pikepdf.Pdf, layers: Iterable[tuple[pikepdf.Page, Layer]], held: ExitStack) -> bool:
    """Whether anything changed. The text is written as a PDF of its own, and copied from there."""
    file: Any = held.enter_context(SpooledTemporaryFile(_MOST_IN_MEMORY))  # noqa: SIM115
    font, changed, gaining = _unused_font_name(pdf), False, []
    writer = PdfWriter(file, font)
    for page, layer in layers:
        if layer.turns % 4:
            page.rotate(90 * layer.turns, relative=True)
            changed = True
        if layer.text is not None:
            changed |= remove_hidden_text(pdf, page)
            if any(line.words for line in layer.text.lines):
                writer.add_text(layer.text, layer.placement)
                gaining.append(page)
    if gaining:
        writer.finish()
        texts = held.enter_context(pikepdf.open(file))
        for page, text in zip(gaining, texts.pages, strict=True):
            # First, since the page's own operators may leave any state behind.
            page.contents_add(cast(pikepdf.Stream, pdf.copy_foreign(text.Contents)), prepend=True)
            _fonts_of(page)[font] = pdf.copy_foreign(text.Resources.Font[font])
    return changed or bool(gaining)


def _unused_font_name(pdf: pikepdf.Pdf) -> str:
    """On any page, since pages may share their fonts."""
    names = (f"/Ocr{number}" for number in count())
    return next(
        name
        for name in names
        if all(entry(page.obj, "/Resources", "/Font", name) is None for page in pdf.pages)
    )


def _fonts_of(page: pikepdf.Page) -> Any:
    owner: Any = page.obj
    for key in ("/Resources", "/Font"):
        if not isinstance(owner.get(key), pikepdf.Dictionary):
            owner[key] = pikepdf.Dictionary()
        owner = owner[key]
    return owner


def _remove_signatures(pdf: pikepdf.Pdf) -> bool:
    """Whether it had any. Left in, they would brand the file as forged. Their pictures stay."""
    holders = [(pdf.Root, "/Perms")]
    if (form := entry(pdf.Root, "/AcroForm")) is not None:
        holders += [
            (each, "/V") for each in pdf.objects if entry(each, "/V", "/ByteRange") is not None
        ]
    if not (holders := [(holder, key) for holder, key in holders if key in holder]):
        return False
    for holder, key in [*holders, (form, "/SigFlags")]:
        if entry(holder, key) is not None:
            del holder[key]
    return True


def _save(pdf: pikepdf.Pdf, file: Any, version: str = "") -> None:
    # It warns of widgets that belong to no form, which the user's file had already.
    with warnings.catch_warnings(action="ignore", category=pikepdf.PageCopyWarning):
        pdf.save(file, min_version=version, fix_metadata_version=False, encryption=pdf.is_encrypted)
