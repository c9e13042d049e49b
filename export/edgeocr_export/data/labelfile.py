"""The table that names each crop's text, as people and spreadsheets save it."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from edgeocr._bulk.sources import IMAGE_SUFFIXES
from edgeocr_runtime.alphabet import plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.result.table import as_text
from edgeocr_runtime.textfile import read_lines

NAMES = ("labels.tsv", "labels.csv", "labels.txt")
_MOST_HEADINGS = 5  # rows of titles and column names
_NAMED_MISSING = 5
_SUFFIX = "|".join(re.escape(suffix) for suffix in sorted(IMAGE_SUFFIXES))
_FILE_THEN_DELIMITER = re.compile(rf'(?:{_SUFFIX})"? *([\t,;|])', re.I)
_DELIMITER_THEN_FILE = re.compile(rf'([\t,;|])[^\t,;|]*(?:{_SUFFIX})"? *$', re.I)
_TEXT_COLUMNS = ("text", "label", "labels", "transcription", "word", "words")
_ESCAPED = re.compile(r"'(?=[=+\-@'])")  # see `as_text`


@dataclass(frozen=True, slots=True)
class Label:
    image: Path
    text: str
    where: str  # the file and line, for errors


def label_file(source: Path) -> Path | None:
    """`source` itself, or the one in that folder."""
    found = (path for path in (source, *(source / name for name in NAMES)) if path.is_file())
    return next(found, None)


def read_labels(source: Path) -> list[Label]:
    if (path := label_file(source)) is None:
        raise InputError(f"{source} is no label file, and no folder with {' or '.join(NAMES)}")
    rows = [(n, row) for n, row in enumerate(read_lines(path), 1) if row.strip(' \t,;"')]
    start, delimiter = _layout(path, rows)
    header = _cells(rows[start - 1][1], delimiter) if start else []
    first = _cells(rows[start][1], delimiter)
    file_column = next((n for n, cell in enumerate(first) if _is_image(cell)), 0)
    named = (n for n, name in enumerate(header) if name.lower() in _TEXT_COLUMNS)
    text_column = next(named, file_column + 1 if file_column + 1 < len(first) else file_column - 1)
    columns = max(len(header), file_column + 1, text_column + 1)
    labels = []
    for number, row in rows[start:]:
        where, cells = f"{path}, line {number}", _cells(row, delimiter)
        if cells == header or (row.startswith("#") and not _is_image(cells[0])):
            continue
        if len(cells) <= max(file_column, text_column) or not cells[file_column]:
            raise InputError(
                f"{where}: expected a file, {delimiter!r} and a text, not {row[:60]!r}"
            )
        if delimiter != "\t" and any(cells[columns:]):
            raise InputError(f"{where}: put a text that holds {delimiter!r} in double quotes")
        text = cells[text_column]
        image = _file(path.parent, cells[file_column].replace("\\", "/"))
        labels.append(Label(image, plain(text[1:] if _ESCAPED.match(text) else text), where))
    if not any(label.text for label in labels):
        raise InputError(f"{path} has no text in column {text_column + 1}")
    return labels


def check_images_exist(labels: list[Label]) -> None:
    if missing := [label for label in labels if not os.path.isfile(label.image)]:  # noqa: PTH113
        named = [f"{label.where}: {label.image} is missing" for label in missing[:_NAMED_MISSING]]
        more = [f"and {len(missing) - len(named):,} more"] * (len(missing) > len(named))
        raise InputError("; ".join(named + more))


def load_labelled(label: Label) -> Pixels:
    try:
        return load(label.image)
    except InputError as error:
        raise InputError(f"{label.where}: {error}") from error


def write_labels(folder: Path, rows: Iterable[tuple[str, str]]) -> None:
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerows((name, as_text(text)) for name, text in rows)
    write_whole(folder / NAMES[0], table.getvalue().encode())


def _layout(path: Path, rows: list[tuple[int, str]]) -> tuple[int, str]:
    """The first row that names an image, and the delimiter beside that name."""
    for index, (_, row) in enumerate(rows[: _MOST_HEADINGS + 1]):
        if found := _FILE_THEN_DELIMITER.search(row) or _DELIMITER_THEN_FILE.search(row):
            return index, found[1]
        if re.search(_SUFFIX, row, re.I):
            break
    if not rows:
        raise InputError(f"{path} has no labels")
    raise InputError(
        f"{path}, line {rows[0][0]}: expected an image's file name, a tab or comma, and its text"
    )


def csv_cells(row: str, delimiter: str) -> list[str]:
    rows = csv.reader([row[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in next(rows)]


def _cells(row: str, delimiter: str) -> list[str]:
    if delimiter != "\t" or row.startswith('"'):
        return csv_cells(row, delimiter)
    # Plain tab-separated files quote nothing, so quotes count only where a spreadsheet needs them.
    cells = [cell.strip() for cell in re.findall(r'(?:^|\t)("[^"\t]+\t[^"]+"(?=\t|$)|[^\t]*)', row)]
    return [
        cell[1:-1].replace('""', '"')
        if re.fullmatch(r'"(?=.*[",;\t].*")([^"]|"")*"', cell)
        else cell
        for cell in cells
    ]


def _file(folder: Path, name: str) -> Path:
    """macOS may store a name's accents decomposed, whichever way the table has them."""
    forms = [folder / unicodedata.normalize(form, name) for form in ("NFC", "NFD")]
    return next(filter(os.path.isfile, [] if name.isascii() else forms), folder / name)


def _is_image(cell: str) -> bool:
    return cell.lower().endswith(tuple(IMAGE_SUFFIXES))
