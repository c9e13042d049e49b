"""Hold a journal against today's files: which are new, which changed, and which only moved."""

import os
from collections import defaultdict
from collections.abc import Callable
from difflib import SequenceMatcher
from pathlib import Path

from edgeocr._bulk.journal import Journal, Record
from edgeocr._bulk.sources import identity
from edgeocr._bulk.versions import digest_of, last_change_in, size_in, stamp_of

_LEAST_LIKENESS = 0.7  # of two readings of one picture, perhaps by two releases


class Resumption:
    """Drops the records of files that changed, and renames those of files that moved."""

    def __init__(self, journal: Journal, names: list[str]) -> None:
        by_path = {identity(name): name for name in names}
        self.total, self._paths, self._journal = len(by_path), by_path.keys(), journal
        self._gone: defaultdict[str, defaultdict[str, list[str]]]  # paths by size and digest
        self._gone = defaultdict(lambda: defaultdict(list))
        doubted = set()  # paths whose records have no digest to go by
        for path, (stamp, digest) in journal.versions.items():
            if path in by_path or (os.path.lexists(path) and identity(path) == path):
                continue
            if digest:
                self._gone[size_in(stamp)][digest].append(path)
            else:
                doubted.add(path)
        self.unread: list[str] = []
        for path, name in by_path.items():
            if path not in journal.versions:
                self.unread += [name] * (not self._has_moved(path, name))
            elif self._has_changed(path):
                journal.amend(path, None)
                self.unread.append(name)
                doubted.update([path] * (not journal.versions[path].sha256))
        self._namesakes: defaultdict[str, list[Record]] = defaultdict(list)
        for record in journal.records() if doubted and self.unread else ():
            if record["path"] in doubted and record.get("page", 1) == 1:
                record |= {"lines": None, "blocks": None}  # the bulk of it
                self._namesakes[Path(record["path"]).name].append(record)
        journal.settle()

    def supersede(self, name: str, text: str, text_of: Callable[[Record], str]) -> Record | None:
        """Drop and return the record with no digest that this new reading repeats, if any.

        It is of a file of the same name that has changed or is gone, and says much the same.
        """
        path = identity(name)
        namesakes, words = self._namesakes.get(Path(path).name, []), sorted(text.split())
        likeness = [
            SequenceMatcher(None, sorted(text_of(record).split()), words, autojunk=False).ratio()
            for record in namesakes
        ]
        if max(likeness, default=0) < _LEAST_LIKENESS:
            return None
        record = namesakes.pop(likeness.index(max(likeness)))
        if record["path"] not in self._paths:  # else it is dropped already
            self._journal.amend(record["path"], None)
        return record

    def _has_changed(self, path: str) -> bool:
        earlier, stamp = self._journal.versions[path], stamp_of(path)
        if not stamp or stamp == earlier.stamp:  # a file that is out of reach keeps its text
            return False
        if not earlier.sha256:
            return last_change_in(stamp) > self._journal.last_written
        if (digest := digest_of(Path(path))) == earlier.sha256:
            self._journal.amend(path, {"stamp": stamp})
        return digest not in ("", earlier.sha256)

    def _has_moved(self, path: str, name: str) -> bool:
        stamp = stamp_of(path) if self._gone else ""
        by_digest = self._gone.get(size_in(stamp))
        if not by_digest or not (earlier := by_digest.get(digest_of(Path(path)))):
            return False
        self._journal.amend(earlier.pop(0), {"image": name, "path": path, "stamp": stamp})
        return True
