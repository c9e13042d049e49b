"""A model on disk: networks, a language pack and the manifest that vouches for them."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.settings import Settings

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
PACK_SUFFIX = ".pack"


@dataclass(frozen=True, slots=True)
class Bundle:
    folder: Path
    scorer: str
    alphabet: Alphabet
    settings: Settings
    checksums: dict[str, str]  # file name to SHA-256

    @classmethod
    def open(cls, folder: Path) -> "Bundle":
        path = folder / MANIFEST
        try:
            manifest = json.loads(path.read_bytes())
            version = manifest["format_version"]
            if version != FORMAT_VERSION:
                raise ModelError(
                    f"its format version is {version!r}, and this edgeocr reads {FORMAT_VERSION}"
                )
            characters = manifest["alphabet"]
            if not characters.startswith("\0 ") or len(set(characters)) != len(characters):
                raise ModelError("its alphabet must be noise, the space and distinct characters")
            settings = Settings.from_dict(manifest["settings"])
            return cls(
                folder,
                str(manifest["scorer"]),
                Alphabet(characters),
                settings,
                dict(manifest["files"]),
            )
        except OSError as error:
            raise ModelError(f"{folder} is not a model bundle: {path}: {error.strerror}") from error
        except ModelError as error:
            raise ModelError(f"{path} cannot be used: {error}") from error
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise ModelError(f"{path} is damaged: {error!r}") from error

    def read(self, name: str) -> bytes:
        path = self.folder / name
        try:
            content = path.read_bytes()
        except OSError as error:
            raise ModelError(f"{path} cannot be read: {error.strerror}") from error
        if hashlib.sha256(content).hexdigest() != self.checksums.get(name):
            raise ModelError(f"{path} is damaged: its checksum is not the one in {MANIFEST}")
        return content

    def verify(self) -> None:
        """Check every file now, not on the day that it is first needed. A pack checks itself."""
        for name in self.checksums:
            if not name.endswith(PACK_SUFFIX):
                self.read(name)

    def pack_path(self, language: str | Path) -> Path:
        """The pack that a language code or a path names."""
        own = self.folder / f"{language}{PACK_SUFFIX}"
        if own.is_file() or own.name in self.checksums:
            return own
        if Path(language).is_file():
            return Path(language)
        codes = ", ".join(sorted(path.stem for path in self.folder.glob(f"*{PACK_SUFFIX}")))
        raise ModelError(
            f"no language pack {str(language)!r}: give a pack's path, or one of: {codes or 'none'}"
        )
