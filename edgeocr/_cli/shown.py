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


def as_plain_text(result: Result, find: re.Pattern[str] | None, layout: bool = False) -> str:
    if find:
        return "\n".join([match.text for match in result.find(find)])
    return result.to_text(layout=layout)


def as_csv(result: Result, source: str | None) -> str:
    """Its tables, with an empty row between them. Each gets a caption if there is a `source`."""
    tables = []
    for number, table in enumerate(result.tables, 1):
        # It opens with a word, so that no file's name can run as a formula.
        caption = f"Table {number} of {source}".replace('"', '""')
        tables.append(f'"{caption}"\n' * bool(source) + table.to_csv())
    return "\n".join(tables)
