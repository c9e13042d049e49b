"""Check the user's files, and turn them into one fine-tuning job."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from edgeocr._reader import PACK_FOLDERS
from edgeocr_export.data.labelfile import Label, check_images_exist, read_labels
from edgeocr_export.data.wordlists import Entry, count_tokens, read_entries
from edgeocr_export.finetune.characters import check_spelling, new_characters
from edgeocr_export.finetune.faces import own_faces, system_faces
from edgeocr_export.finetune.material import (
    Material,
    check_drawable,
    drawable,
    from_crops,
    from_fonts,
)
from edgeocr_export.finetune.texts import in_pieces
from edgeocr_export.language.codes import CODES
from edgeocr_export.language.corpus import CorpusBuilder
from edgeocr_export.language.pack import build_pack
from edgeocr_export.language.sources import Vocabulary, vocabulary_of
from edgeocr_export.synth.texts import Texts
from edgeocr_runtime.bundle import PACK_SUFFIX, Bundle
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.names import language_code
from edgeocr_runtime.language.pack import Pack

_OWN_LANGUAGE = "own"
_PACK_BUDGET = 10**6
_MOST_SYSTEM_FACES = 400
_MOST_WORDS = 60_000  # of a language
_NEW_SCRIPT_CHARACTERS = 15
_ENOUGH_WORDS = 10_000
_FOREIGN_SHARE = 0.2  # of the text in new letters, beyond which the English pack does harm


@dataclass(frozen=True, slots=True)
class Request:
    crops: list[Path]
    fonts: list[Path]
    words: Path | None
    language: str | None  # a code, or a pack's path
    add: str


@dataclass(frozen=True, slots=True)
class Job:
    added: str
    materials: list[Material]
    ordinary: Texts
    language: str
    pack: bytes | None  # None for one that ships
    digest: str  # changes with anything that training sees

    @property
    def new_script(self) -> bool:
        return len(self.added) >= _NEW_SCRIPT_CHARACTERS

    @property
    def few_words(self) -> bool:
        """Whether its pack knows too little of the language to be trusted over sight."""
        if self.language != _OWN_LANGUAGE:
            return False
        words = {word for m in self.materials for text in m.texts for word in text.split()}
        return len(words) < _ENOUGH_WORDS


def prepare(request: Request, alphabet: str, base: Bundle) -> Job:
    """Cheap checks come first, so that a slip in a label is reported at once."""
    labels = [label for source in request.crops for label in read_labels(source)]
    check_images_exist(labels)
    entries = read_entries(request.words) if request.words else []
    by_code = language_code(request.language or "") in CODES
    given = (
        None if by_code or not request.language else base.pack_path(request.language, *PACK_FOLDERS)
    )
    given_pack = Pack.open(given).to_bytes() if given else None
    vocabulary = vocabulary_of(request.language) if by_code and request.language else None
    if not (labels or entries or vocabulary or request.fonts):
        raise InputError("there is nothing to learn from: give --crops, or --fonts with --words")
    added = new_characters(request.add + (vocabulary.letters() if vocabulary else ""), alphabet)
    listed = [(f"{request.words}, line {entry.line}", entry.text) for entry in entries]
    check_spelling([(label.where, label.text) for label in labels] + listed, alphabet + added)

    ordinary, materials = Texts(), [from_crops(labels)] if labels else []
    if request.fonts or entries or not labels:
        materials.append(_drawn(request, listed, vocabulary, alphabet + added, added, ordinary))
    language, pack = (given.stem, given_pack) if given else _language(vocabulary, materials, added)
    return Job(added, materials, ordinary, language, pack, _digest(labels, materials, added))


def _drawn(
    request: Request,
    listed: list[tuple[str, str]],
    vocabulary: Vocabulary | None,
    alphabet: str,
    added: str,
    ordinary: Texts,
) -> Material:
    if request.fonts:
        faces = own_faces(request.fonts, added)
    else:
        used = vocabulary.letters() if vocabulary else "".join(text for _, text in listed)
        needed = "".join(sorted(set(used) - {" "} & set(added))) or "A"
        if not (faces := system_faces(needed, added, _MOST_SYSTEM_FACES)):
            raise InputError(f"no installed font has {needed}: name some with --fonts")
    for where, text in listed:
        check_drawable(where, text, faces)
    entries = [piece for _, text in listed for piece in in_pieces(text)]
    if not entries:
        common = (vocabulary or vocabulary_of("en")).real[:_MOST_WORDS]
        known = set(alphabet)
        entries = [word for word in common if known.issuperset(word) and drawable(word, faces)]
        if len(entries) < len(common) / 20:
            raise InputError("the fonts lack the language's letters: give their text with --words")
    return from_fonts(faces, list(dict.fromkeys(entries)), not listed, alphabet, added, ordinary)


def _language(
    vocabulary: Vocabulary | None, materials: list[Material], added: str
) -> tuple[str, bytes | None]:
    builder = CorpusBuilder()
    if vocabulary:
        if any((folder / f"{vocabulary.code}{PACK_SUFFIX}").is_file() for folder in PACK_FOLDERS):
            return vocabulary.code, None
        builder.add_language(vocabulary)
    else:
        texts = [text for material in materials for text in material.texts]
        letters, new = [char for text in texts for char in text if char.isalpha()], set(added)
        if sum(char in new for char in letters) <= _FOREIGN_SHARE * len(letters):
            return "en", None
        builder.add_text(count_tokens([Entry(0, text) for text in texts]))
    pack = build_pack(builder.build(), _PACK_BUDGET, word_budget=None)
    return vocabulary.code if vocabulary else _OWN_LANGUAGE, pack.to_bytes()


def _digest(labels: list[Label], materials: list[Material], added: str) -> str:
    digest = hashlib.sha256(ascii((added, [material.texts for material in materials])).encode())
    for label in labels:
        digest.update(label.image.read_bytes())
    for face in (face for material in materials for face in material.faces):
        digest.update(b"".join(glyph.ink.tobytes() for glyph in face.glyphs.values()))
    return digest.hexdigest()
