"""Results as versioned JSON. docs/formats.md describes it."""

import json
import math
from typing import Any, TypeVar

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result.cells import keep_tables, tables_of
from edgeocr_runtime.result.model import (
    Alternative,
    Block,
    Cell,
    Char,
    Line,
    Page,
    Quad,
    Table,
    Word,
    upright,
)
from edgeocr_runtime.result.search import Match

FORMAT = "edgeocr-result"
FORMAT_VERSION = 1

_Page = TypeVar("_Page", bound=Page)


def dumps(page: Page, /, **origin: str | int) -> str:
    """One line of ASCII. `origin` says where the frame came from."""
    return json.dumps(document(page, **origin), separators=(",", ":"))


def document(page: Page, /, **origin: str | int) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        **origin,
        "width": page.size[0],
        "height": page.size[1],
        "complete": page.complete,
        "text": "\n".join(line.text for line in page.lines),
        "lines": [_line_entry(line) for line in page.lines],
        "blocks": _block_entries(page.blocks),
        "tables": _table_entries(page),
        "timings": {stage: round(ms, 3) for stage, ms in page.timings.items()},
    }


def summary(part: Line | Word | Match) -> dict[str, Any]:
    return _reading(part) | {"clipped": part.clipped}


def loads(text: str | bytes, kind: type[_Page]) -> _Page:
    try:
        saved = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise InputError("the JSON is not an edgeocr result")
        if (version := saved["version"]) != FORMAT_VERSION:
            raise InputError(
                f"the result is of version {version!r}, and this edgeocr reads {FORMAT_VERSION}"
            )
        page = kind(
            tuple(_line(entry) for entry in saved["lines"]),
            (_checked(saved["width"], int), _checked(saved["height"], int)),
            _checked(saved["complete"], bool),
            {stage: _number(ms) for stage, ms in saved["timings"].items()},
            tuple(len(_checked(block["lines"], list)) for block in saved.get("blocks", ())),
        )
        if "tables" in saved:
            words = dict(enumerate(word for line in page.lines for word in line.words))
            keep_tables(page, [_table(entry, words) for entry in _checked(saved["tables"], list)])
        return page
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the result is damaged: it lacks {error}") from error
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"the result is damaged: {error}") from error


def _block_entries(blocks: tuple[Block, ...]) -> list[dict[str, Any]]:
    entries, start = [], 0
    for block in blocks:
        indices = list(range(start, start + len(block.lines)))
        entries.append({"text": block.text, **_place(block.quad), "lines": indices})
        start += len(block.lines)
    return entries


def _table_entries(page: Page) -> list[dict[str, Any]]:
    indices = {id(w): at for at, w in enumerate(w for line in page.lines for w in line.words)}

    def cell_entry(cell: Cell) -> dict[str, Any]:
        return _reading(cell) | {"words": [indices[id(word)] for word in cell.words]}

    return [
        _place(table.quad) | {"rows": [list(map(cell_entry, row)) for row in table.rows]}
        for table in tables_of(page)
    ]


def _line_entry(line: Line) -> dict[str, Any]:
    words = [summary(word) | {"chars": list(map(_char_entry, word.chars))} for word in line.words]
    alternatives = [alternative._asdict() for alternative in line.alternatives]
    return summary(line) | {"track_id": line.track_id, "alternatives": alternatives, "words": words}


def _char_entry(char: Char) -> dict[str, Any]:
    """Not rounded, so that loading gives the same character."""
    quad = list(map(list, char.quad))
    return {"text": char.text, "quad": quad, "box": list(char.box), "confidence": char.confidence}


def _reading(part: Line | Word | Match | Cell) -> dict[str, Any]:
    """For other programs; loading derives these again."""
    return {"text": part.text, **_place(part.quad), "confidence": round(part.confidence, 4)}


def _place(quad: Quad) -> dict[str, Any]:
    return {"quad": [[round(x, 2), round(y, 2)] for x, y in quad], "box": list(upright(quad))}


def _line(entry: dict[str, Any]) -> Line:
    alternatives = [
        Alternative(_checked(other["text"], str), _number(other["confidence"]))
        for other in entry["alternatives"]
    ]
    track_id = None if entry["track_id"] is None else _checked(entry["track_id"], int)
    return Line(tuple(map(_word, entry["words"])), tuple(alternatives), track_id)


def _word(entry: dict[str, Any]) -> Word:
    return Word(tuple(map(_char, entry["chars"])), _checked(entry.get("clipped", False), bool))


def _char(entry: dict[str, Any]) -> Char:
    return Char(_checked(entry["text"], str), _quad(entry), _number(entry["confidence"]))


def _table(entry: dict[str, Any], words: dict[int, Word]) -> Table:
    def cell(own: dict[str, Any]) -> Cell:
        if not set(own["words"]) <= words.keys():
            raise ValueError(f"a cell has the words {own['words']}, of only {len(words)}")
        return Cell(_checked(own["text"], str), _quad(own), tuple(words[n] for n in own["words"]))

    rows = tuple(tuple(map(cell, row)) for row in entry["rows"])
    if len(set(map(len, rows))) != 1 or not rows[0]:
        raise ValueError("a table's rows are empty, or differ in length")
    return Table(rows)


def _quad(entry: dict[str, Any]) -> Quad:
    a, b, c, d = ((_number(x), _number(y)) for x, y in entry["quad"])
    return a, b, c, d


def _checked(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r} is not of type {kind.__name__}")
    return value


def _number(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{value!r} is not a finite number")
    return float(value)
