"""The name of a job, by which a second run knows that it may continue the first."""

import hashlib
import json
from pathlib import Path
from typing import Any

from edgeocr._reader import MODELS, PACK_FOLDERS, Reader
from edgeocr_runtime.bundle import MANIFEST
from edgeocr_runtime.language.pack import CHECKED_FROM

# A model or pack that ships counts as the same in every release, so that an upgrade does not
# strand an archive. It goes by what it first held.
_FIRST_RELEASE = Path(__file__).with_name("first-release.json")


def job_name(reader: Reader, *options: object) -> str:
    """Archives store it, so how it is derived must never change."""
    (bundle, pack), first = reader._sources, json.loads(_FIRST_RELEASE.read_bytes())
    manifest = json.loads((bundle.folder / MANIFEST).read_bytes())
    if bundle.folder.parent == MODELS:
        manifest = first["models"].get(bundle.folder.name, manifest)
    header = b""
    if pack and (pack.parent in PACK_FOLDERS or pack.parent.parent == MODELS):
        header = bytes.fromhex(first["packs"].get(pack.stem, ""))
    if pack and not header:
        with pack.open("rb") as file:
            header = file.read(CHECKED_FROM)
    model = f"{bundle.scorer!a}, {manifest['files']!a}, {_spelled(manifest['settings'])}"
    fingerprint = _digest(f"({model}, {header!a}, {reader._arguments[3]!a})")
    return _digest(ascii((fingerprint, options)))[:12]


def _spelled(settings: dict[str, dict[str, Any]]) -> str:
    """As saved, and not as loaded: a later release may add settings."""
    sections = []
    for name, section in settings.items():
        values = [f"{k}={tuple(v) if isinstance(v, list) else v}" for k, v in section.items()]
        sections.append(f"{name}={name.title().replace('_', '')}({', '.join(values)})")
    return f"Settings({', '.join(sections)})"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
