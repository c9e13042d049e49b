"""The table that names each crop's text, as people and spreadsheets save it."""

import csv
import io
import os
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from edgeocr._bulk.sources import IMAGE_SUFFIXES
from edgeocr_runtime.alphabet import plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import FileFinder, write_whole
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.result.table import as_text
from edgeocr_runtime.tablefile import Row, read_rows

NAMES = ("labels.tsv", "labels.csv", "labels.txt")
_MOST_HEADINGS = 5  # rows of titles and column names
_NAMED_MISSING = 5
_SUFFIX = "|".join(re.escape(suffix) for suffix in sorted(IMAGE_SUFFIXES))
_FILE_THEN_DELIMITER = re.compile(rf'(?:{_SUFFIX})"? *([\t,;|])', re.I)
_DELIMITER_THEN_FILE = re.compile(rf'([\t,;|])[^\t,;|]*(?:{_SUFFIX})"? *$', re.I)
_TEXT_COLUMNS = (
    "text",
    "label",
    "labels",
    "transcription",
    "word",
    "words",
    "texte",
    "texto",
    "testo",
)
# What people call the column of files, in the languages that ship.
_FILE_HEADING = re.compile(
    r"((file|imag(e[nm]?|ine)|img|path|crop|[pf]h?oto|picture|name|sample|id|source|datei|bild|pfad"
    r"|fichier|chemin|nom(e|bre)?|archivo|arquivo|d[eou])s?[ _-]?){1,4}",
    re.I,
)
_ESCAPED = re.compile(r"'(?=[=+\-@'])")  # see `as_text`


@dataclass(frozen=True, slots=True)
class Label:
    image: Path
    text: str
    where: str  # the file and line, for errors


def label_file(source: Path) -> Path | None:
    """`source` itself, or the one in that folder."""
    paths = source, *(FileFinder().find(source, name) for name in NAMES)
    return next(filter(Path.is_file, paths), None)


def read_labels(source: Path) -> list[Label]:
    if (path := label_file(source)) is None:
        raise InputError(f"{source} is no label file, and no folder with {' or '.join(NAMES)}")
    rows, finder = read_rows(path), FileFinder()
    start, delimiter = _layout(path, rows)
    first = rows[start].cells(delimiter)
    file_column = next((n for n, cell in enumerate(first) if _is_image(cell)), 0)
    start, header = _header(path, rows[:start], delimiter, file_column)
    named = (n for n, name in enumerate(header) if name.lower() in _TEXT_COLUMNS)
    text_column = next(named, file_column + 1 if file_column + 1 < len(first) else file_column - 1)
    columns = max(len(header), file_column + 1, text_column + 1)
    labels = []
    for row in rows[start:]:
        where, cells = f"{path}, line {row.line}", row.cells(delimiter)
        if cells == header or (row.text.startswith("#") and not _is_image(cells[0])):
            continue
        if len(cells) <= max(file_column, text_column) or not cells[file_column]:
            raise InputError(
                f"{where}: expected a file, {delimiter!r} and a text, not {row.text[:60]!r}"
            )
        if delimiter != "\t" and any(cells[columns:]):
            raise InputError(f"{where}: put a text that holds {delimiter!r} in double quotes")
        text = cells[text_column]
        image = finder.find(path.parent, cells[file_column].replace("\\", "/"))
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


def _layout(path: Path, rows: list[Row]) -> tuple[int, str]:
    """The first row that names an image, and the delimiter beside that name."""
    for index, row in enumerate(rows[: _MOST_HEADINGS + 1]):
        if found := _FILE_THEN_DELIMITER.search(row.text) or _DELIMITER_THEN_FILE.search(row.text):
            return index, found[1]
        if re.search(_SUFFIX, row.text, re.I):
            break
    if not rows:
        raise InputError(f"{path} has no labels")
    raise InputError(
        f"{path}, line {rows[0].line}: expected an image's file name, a tab or comma, and its text"
    )


def _header(
    path: Path, above: list[Row], delimiter: str, file_column: int
) -> tuple[int, list[str]]:
    """Where the labels start, and the columns' names. A label must never pass for a heading."""
    start = len(above)
    for index in reversed(range(start)):
        row, cells = above[index], above[index].cells(delimiter)
        name = cells[file_column] if file_column < len(cells) else ""
        signs = _FILE_HEADING.fullmatch(name), any(cell.lower() in _TEXT_COLUMNS for cell in cells)
        if sum(map(bool, cells)) < 2:  # a title
            continue
        if os.path.isfile(path.parent / name):  # noqa: PTH113
            start = index
        elif any(signs) and not re.search(r"\d|\w[./\\]\w", name):
            if not all(signs):
                warnings.warn(f"{path}, line {row.line} is taken for a header", stacklevel=1)
            return start, cells
        elif not row.text.startswith("#"):
            raise InputError(
                f"{path}, line {row.line}: the image {name[:60]!r} is missing. "
                "If this row is a header, call its columns file and text."
            )
    return start, []


def _is_image(cell: str) -> bool:
    return cell.lower().endswith(tuple(IMAGE_SUFFIXES))
