"""Results as versioned JSON. docs/formats.md describes it."""

import json
import math
from typing import Any

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result.model import Alternative, Block, Char, Line, Page, Quad, Word, upright
from edgeocr_runtime.result.search import Match

FORMAT = "edgeocr-result"
FORMAT_VERSION = 1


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
        "timings": {stage: round(ms, 3) for stage, ms in page.timings.items()},
    }


def summary(part: Line | Word | Match) -> dict[str, Any]:
    """For other programs; loading derives these again."""
    return {"text": part.text, **_place(part.quad), "confidence": round(part.confidence, 4)}


def loads(text: str | bytes) -> Page:
    try:
        saved = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise InputError("the JSON is not an edgeocr result")
        if (version := saved["version"]) != FORMAT_VERSION:
            raise InputError(
                f"the result is of version {version!r}, and this edgeocr reads {FORMAT_VERSION}"
            )
        return Page(
            tuple(_line(entry) for entry in saved["lines"]),
            (_checked(saved["width"], int), _checked(saved["height"], int)),
            _checked(saved["complete"], bool),
            {stage: _number(ms) for stage, ms in saved["timings"].items()},
            tuple(len(_checked(block["lines"], list)) for block in saved.get("blocks", ())),
        )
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


def _line_entry(line: Line) -> dict[str, Any]:
    words = [summary(word) | {"chars": list(map(_char_entry, word.chars))} for word in line.words]
    alternatives = [alternative._asdict() for alternative in line.alternatives]
    return summary(line) | {"track_id": line.track_id, "alternatives": alternatives, "words": words}


def _char_entry(char: Char) -> dict[str, Any]:
    """Not rounded, so that loading gives the same character."""
    quad = list(map(list, char.quad))
    return {"text": char.text, "quad": quad, "box": list(char.box), "confidence": char.confidence}


def _place(quad: Quad) -> dict[str, Any]:
    return {"quad": [[round(x, 2), round(y, 2)] for x, y in quad], "box": list(upright(quad))}


def _line(entry: dict[str, Any]) -> Line:
    words = [Word(tuple(_char(char) for char in word["chars"])) for word in entry["words"]]
    alternatives = [
        Alternative(_checked(other["text"], str), _number(other["confidence"]))
        for other in entry["alternatives"]
    ]
    track_id = None if entry["track_id"] is None else _checked(entry["track_id"], int)
    return Line(tuple(words), tuple(alternatives), track_id)


def _char(entry: dict[str, Any]) -> Char:
    a, b, c, d = ((_number(x), _number(y)) for x, y in entry["quad"])
    quad: Quad = a, b, c, d
    return Char(_checked(entry["text"], str), quad, _number(entry["confidence"]))


def _checked(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r} is not of type {kind.__name__}")
    return value


def _number(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{value!r} is not a finite number")
    return float(value)
