# Manifests, packs, tries and the order of text, for the Python that writes them.


def settings_of(const uint8_t[::1] manifest not None):
    cdef Call call = Call()
    cdef edgeocr_bytes content = bytes_of(manifest)
    cdef Manifest read
    if guarded(&call.work.escape):
        read = read_manifest(call.arena, content)
        make_alphabet(call.arena, read.alphabet)
    call.check()
    return named_settings(&read.settings)


def default_settings():
    return named_settings(NULL)


cdef dict named_settings(const Settings *given):
    cdef SettingList names
    cdef Settings settings
    cdef dict sections = {}
    cdef int32_t at
    list_defaults(&settings, &names)
    if given:
        settings = given[0]
    for at in range(names.count):
        values = [value for value in names.items[at].values[: names.items[at].count]]
        section = sections.setdefault(names.items[at].section.decode(), {})
        section[names.items[at].name.decode()] = values[0] if len(values) == 1 else values
    return sections


def check_pack(const uint8_t[::1] content not None, bytes name not None):
    cdef Call call = Call()
    cdef edgeocr_bytes own = bytes_of(content)
    cdef const char *own_name = name
    cdef CrcTables tables
    fill_crc_tables(&tables)
    if guarded(&call.work.escape):
        read_pack(call.arena, &tables, own_name, own)
    call.check()


def build_trie(tiers):
    cdef Call call = Call()
    cdef list words = sorted(filter(None, tiers))
    cdef bytes joined = b"".join(words)
    if b"\0" in joined or not set(tiers.values()) <= {1, 2, 3}:
        raise ValueError("symbols are from 1 up, and tiers from 1 to 3")
    cdef const int32_t[:, ::1] facts = np.array(
        [(len(w), tiers[w]) for w in words], np.int32
    ).reshape(-1, 2)
    cdef const uint8_t *symbols = joined
    cdef size_t total = len(joined)
    cdef TrieBuilder builder
    cdef Py_ssize_t at
    cdef Trie trie
    if guarded(&call.work.escape):
        builder = start_trie(call.arena, total)
        for at in range(facts.shape[0]):
            add_word(&builder, symbols, facts[at, 0], facts[at, 1])
            symbols += facts[at, 0]
        trie = finish_trie(&builder)
    call.check()
    return array_of(trie.arcs, np.uint32, (trie.arc_count,))


def has_right_to_left(str text not None):
    cdef Py_UCS4 letter
    for letter in text:
        if count_with(Text(<uint32_t *>&letter, 1), RUNS_RIGHT_TO_LEFT):
            return True
    return False


def reads_right_to_left(str text not None):
    cdef Call call = Call()
    return runs_right_to_left(text_from(call.arena, text))


def reorder(str text not None):
    cdef Call call = Call()
    cdef Text own = text_from(call.arena, text)
    if guarded(&call.work.escape):
        own = reordered(call.arena, own)
    call.check()
    return str_of(own)
