"""A bundle's tables, loaded through the host."""

from libc.stdint cimport int32_t, uint32_t
from libc.stdio cimport snprintf
from libc.string cimport memset, strlen

from engine.header cimport EDGEOCR_BAD_MODEL, edgeocr_bytes, edgeocr_error, edgeocr_files
from engine.model.alphabet cimport MARK, Alphabet, make_alphabet
from engine.model.manifest cimport Manifest, checksum_of, read_manifest
from engine.model.pack cimport Language, Pack, bind_pack, read_pack
from engine.model.settings cimport Settings
from engine.model.trie cimport Trie, follow, root_of, tier
from engine.support.arena cimport Arena, allocate, fail, raise_from_host
from engine.support.checksums cimport CrcTables, fill_crc_tables
from engine.text.text cimport Range


cdef struct Model:
    Alphabet alphabet
    Settings settings
    Language language


cdef struct Bundle:  # while it is being opened
    const edgeocr_files *files
    Manifest manifest
    Arena *scratch


cdef inline Bundle open_bundle(Arena *scratch, const edgeocr_files *files) noexcept nogil:
    cdef Bundle bundle
    bundle.files, bundle.scratch = files, scratch
    bundle.manifest = read_manifest(scratch, load(&bundle, "manifest.json", NULL))
    return bundle


cdef inline void load_model(
    Arena *arena, const Bundle *bundle, const char *pack_name, Model *model
) noexcept nogil:
    """The pack's name is NULL for the bundle's own, and empty for none."""
    cdef Pack pack
    cdef CrcTables crc
    memset(model, 0, sizeof(Model))
    fill_crc_tables(&crc)
    model.alphabet = make_alphabet(arena, bundle.manifest.alphabet)
    model.settings = bundle.manifest.settings
    pack_name = pack_name if pack_name else own_pack(bundle)
    if pack_name[0]:
        pack = read_pack(arena, &crc, pack_name, load(bundle, pack_name, NULL))
        model.language = bind_pack(arena, &pack, &model.alphabet)


cdef inline bint lists(const Bundle *bundle, const char *name) noexcept nogil:
    return checksum_of(&bundle.manifest, name) != NULL


cdef inline edgeocr_bytes load_listed(const Bundle *bundle, const char *name) noexcept nogil:
    if not lists(bundle, name):
        fail(bundle.scratch, EDGEOCR_BAD_MODEL, "manifest.json is damaged: it lacks %s", name)
    return load(bundle, name, checksum_of(&bundle.manifest, name))


cdef inline edgeocr_bytes load(
    const Bundle *bundle, const char *name, const char *sha256
) noexcept nogil:
    cdef edgeocr_bytes content = edgeocr_bytes(NULL, 0)
    cdef edgeocr_error error
    error.message[0] = 0
    if not bundle.files.load(bundle.files.context, name, sha256, &content, &error):
        raise_from_host(bundle.scratch, "cannot read", name, &error)
    return content


cdef inline const char *own_pack(const Bundle *bundle) noexcept nogil:
    cdef size_t size = strlen(bundle.manifest.language) + 6
    cdef char *name = <char *>allocate(bundle.scratch, size, 1)
    snprintf(name, size, "%s.pack", bundle.manifest.language)
    return name


cdef inline bint in_dictionary(
    const Model *model, const int32_t *labels, Range word
) noexcept nogil:
    """Without the punctuation at its ends."""
    cdef const Trie *dictionary = &model.language.dictionary
    cdef uint32_t arc = root_of(dictionary)
    cdef int32_t at
    while word.start < word.end and model.alphabet.kinds[labels[word.start]] == MARK:
        word.start += 1
    while word.start < word.end and model.alphabet.kinds[labels[word.end - 1]] == MARK:
        word.end -= 1
    for at in range(word.start, word.end):
        arc = follow(dictionary, arc, dictionary.symbols[labels[at]])
    return word.start < word.end and tier(arc) > 0
