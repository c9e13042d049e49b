"""A result as the commands print it."""

import json
import re

from edgeocr_runtime.result import jsonfile
from edgeocr_runtime.result.result import Result


def as_json(result: Result, find: re.Pattern[str] | None, **origin: str | int) -> str:
    """With `matches` if there is something to find. Each has the index of its `line`."""
    document = jsonfile.document(result, **origin)
    if find:
        indices = {id(line): index for index, line in enumerate(result.lines)}
        document["matches"] = [
            jsonfile.summary(match) | {"line": indices[id(match.line)]}
            for match in result.find(find)
        ]
    return json.dumps(document, separators=(",", ":"))


def as_plain_text(result: Result, find: re.Pattern[str] | None) -> str:
    return "\n".join([match.text for match in result.find(find)]) if find else result.text
