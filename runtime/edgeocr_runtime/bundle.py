"""A model on disk: networks, a language pack and the manifest that vouches for them."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.interruptions import reraise_interruption
from edgeocr_runtime.language.names import language_code
from edgeocr_runtime.native.binding import settings_of
from edgeocr_runtime.settings import Settings

FORMAT_VERSION = 3
MANIFEST = "manifest.json"
PACK_SUFFIX = ".pack"
QUICK_PREFIX = "quick-"  # of the files of a bundle's second recognizer
SHAPES = "shapes.npz"


@dataclass(frozen=True, slots=True)
class Bundle:
    folder: Path
    scorer: str
    alphabet: Alphabet
    settings: Settings
    checksums: dict[str, str]  # file name to SHA-256
    language: str = "en"  # the pack to read with, unless the caller names another
    checked: set[str] = field(default_factory=set, compare=False)

    @classmethod
    def open(cls, folder: Path) -> "Bundle":
        path = folder / MANIFEST
        try:
            manifest = json.loads(path.read_bytes())
            settings = settings_of(json.dumps(manifest).encode())
            return cls(
                folder,
                str(manifest["scorer"]),
                Alphabet(manifest["alphabet"]),
                settings,
                dict(manifest["files"]),
                str(manifest.get("language", "en")),
            )
        except OSError as error:
            reraise_interruption(error)
            raise ModelError(f"{folder} is not a model bundle: {path}: {error.strerror}") from error
        except ModelError as error:
            raise ModelError(f"{folder}: {error}") from error
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise ModelError(f"{path} is damaged: {error!r}") from error

    def manifest(self) -> bytes:
        """Of these fields, which may differ from those on disk."""
        manifest = {
            "format_version": FORMAT_VERSION,
            "scorer": self.scorer,
            "alphabet": self.alphabet.characters,
            "language": self.language,
            "files": self.checksums,
            "settings": self.settings,
        }
        text = json.dumps(manifest, indent=1, ensure_ascii=False) + "\n"
        return text.encode("utf-8", "surrogatepass")

    def read(self, name: str) -> bytes:
        path = self.folder / name
        try:
            content = path.read_bytes()
        except OSError as error:
            reraise_interruption(error)
            raise ModelError(f"{path} cannot be read: {error.strerror}") from error
        if name.endswith(".json"):  # Git on Windows changes a text file's line ends
            content = content.replace(b"\r\n", b"\n")
        if hashlib.sha256(content).hexdigest() != self.checksums.get(name):
            raise ModelError(f"{path} is damaged: its checksum is not the one in {MANIFEST}")
        self.checked.add(name)
        return content

    def verify(self) -> None:
        """Check what has not been read, not on the day that it is needed. A pack checks itself."""
        for name in self.checksums:
            if not name.endswith(PACK_SUFFIX) and name not in self.checked:
                self.read(name)

    def pack_path(self, language: str | Path, *shared: Path) -> Path:
        """The pack that a path names, or a code: the bundle's own, or one in a `shared` folder."""
        own = self.folder / f"{language}{PACK_SUFFIX}"
        if own.is_file() or own.name in self.checksums:
            return own
        folders = *shared, self.folder
        by_code = {path.stem: path for f in folders for path in f.glob(f"*{PACK_SUFFIX}")}
        if (path := by_code.get(str(language), Path(language))).is_file():
            return path
        if (code := language_code(str(language))) != str(language):
            return self.pack_path(code, *shared)
        raise ModelError(
            f"no language pack {str(language)!r}: give one of {', '.join(sorted(by_code))}, "
            "or the path of a pack from `edgeocr-export language`"
        )
