"""Write a bundle, or change its settings. Neither ever leaves half of one."""

import hashlib
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.bundle import MANIFEST, Bundle
from edgeocr_runtime.errors import InputError, ModelError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.settings import Settings

CARD = "MODEL_CARD.md"


def check_replaceable(folder: Path) -> None:
    if folder.exists() and not (folder / MANIFEST).is_file() and any(folder.iterdir()):
        raise InputError(f"{folder} holds something other than a bundle: name another folder")


def write_bundle(
    folder: Path,
    scorer: str,
    alphabet: str,
    files: dict[str, bytes],
    settings: Settings,
    card: str,
    language: str = "en",
) -> None:
    """Files that the user keeps in an earlier bundle at `folder` stay there."""
    check_replaceable(folder)
    checksums = {name: hashlib.sha256(own).hexdigest() for name, own in sorted(files.items())}
    manifest = Bundle(folder, scorer, Alphabet(alphabet), settings, checksums, language).manifest()
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=f".{folder.name}.") as scratch:
        draft, old = Path(scratch, "new"), Path(scratch, "old")
        if folder.exists():
            shutil.copytree(folder, draft)
            for name in _listed_files(folder):
                (draft / Path(name).name).unlink(missing_ok=True)
        for name, content in (files | {CARD: card.encode(), MANIFEST: manifest}).items():
            write_whole(draft / name, content)
        if folder.exists():
            folder.rename(old)
        draft.rename(folder)


def add_files(folder: Path, files: dict[str, bytes]) -> None:
    bundle = Bundle.open(folder)
    kept = {name: bundle.read(name) for name in bundle.checksums.keys() - files.keys()}
    card = (folder / CARD).read_text("utf-8") if (folder / CARD).exists() else ""
    write_bundle(
        folder,
        bundle.scorer,
        bundle.alphabet.characters,
        kept | files,
        bundle.settings,
        card,
        bundle.language,
    )


def save_settings(folder: Path, settings: Settings) -> None:
    write_whole(folder / MANIFEST, replace(Bundle.open(folder), settings=settings).manifest())


def _listed_files(folder: Path) -> list[str]:
    try:
        return list(Bundle.open(folder).checksums)
    except ModelError:
        return []
