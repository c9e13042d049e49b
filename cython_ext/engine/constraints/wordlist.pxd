"""A caller's list of words or phrases. Entries match in any case, and are kept as printed."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.stdlib cimport qsort
from libc.string cimport memset

from engine.header cimport EDGEOCR_BAD_INPUT
from engine.model.alphabet cimport NOISE, Alphabet, folded_class_of
from engine.model.trie cimport MOST_SYMBOLS, Trie
from engine.model.trie_builder cimport TrieBuilder, add_word, finish_trie, start_trie
from engine.support.arena cimport Arena, allocate, copy_of, fail, with_room, zeros
from engine.text.bidi cimport reordered
from engine.text.text cimport (
    SPACE_CODE, Range, Text, append_code, compare_texts, copy_text, new_text, next_word, part_of,
    same_text,
)
from engine.text.unicode cimport IS_SPACE, has, lower, plain_form


cdef struct WordList:
    Text *entries  # sorted by their lower case, and then as they are spelled
    int32_t count
    int32_t most_words  # in one entry
    Trie trie


cdef struct Unreadable:  # the entries that were left out
    int32_t count
    Text first


cdef inline WordList compile_word_list(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, Text source, bint phrases,
    Unreadable *unreadable,  # out
) noexcept nogil:
    """`source` has an entry a line. Unless they are `phrases`, each word is one."""
    cdef WordList words
    cdef Text entry, store = new_text(arena, source.length)
    cdef int32_t at = 0
    memset(&words, 0, sizeof(WordList))
    while at < source.length:
        entry = read_entry(source, &at, phrases, store.codes + store.length)
        if entry.length and is_readable(alphabet, entry):
            store.length += entry.length
            add_entry(scratch, &words, entry)
        elif entry.length:
            unreadable.first = unreadable.first if unreadable.count else copy_text(scratch, entry)
            unreadable.count += 1
    words.entries = <Text *>copy_of(arena, words.entries, words.count, sizeof(Text))
    qsort(words.entries, words.count, sizeof(Text), compare_entries)
    if words.count:
        words.trie = trie_of(arena, scratch, alphabet, &words, store)
    return words


cdef inline Text read_entry(Text source, int32_t *at, bint phrases, uint32_t *out) noexcept nogil:
    """With plain quotes and dashes, and single spaces between its words."""
    cdef Text entry = Text(out, 0)
    cdef uint32_t code
    cdef bint gap = False
    while at[0] < source.length:
        code, at[0] = source.codes[at[0]], at[0] + 1
        if not has(code, IS_SPACE):
            if gap:
                append_code(&entry, SPACE_CODE)
            append_code(&entry, plain_form(code))
        elif code == ord("\n") or not phrases:
            break
        gap = has(code, IS_SPACE) and entry.length > 0
    return entry


cdef inline bint is_readable(const Alphabet *alphabet, Text entry) noexcept nogil:
    cdef int32_t at
    for at in range(entry.length):
        if folded_class_of(alphabet, entry.codes[at]) == NOISE:
            return False
    return True


cdef inline void add_entry(Arena *scratch, WordList *words, Text entry) noexcept nogil:
    cdef Text printed = reordered(scratch, entry)
    cdef int32_t at, count = 1
    for at in range(entry.length):
        entry.codes[at] = printed.codes[at]
        count += entry.codes[at] == SPACE_CODE
    words.entries = <Text *>with_room(scratch, words.entries, words.count, sizeof(Text))
    words.entries[words.count] = entry
    words.count, words.most_words = words.count + 1, max(words.most_words, count)


cdef inline int compare_folded(Text a, Text b) noexcept nogil:
    cdef int32_t at
    for at in range(min(a.length, b.length)):
        if a.codes[at] != b.codes[at] and lower(a.codes[at]) != lower(b.codes[at]):
            return -1 if lower(a.codes[at]) < lower(b.codes[at]) else 1
    return (a.length > b.length) - (a.length < b.length)


cdef inline int compare_entries(const void *first, const void *second) noexcept nogil:
    cdef Text a = (<const Text *>first)[0], b = (<const Text *>second)[0]
    return compare_folded(a, b) or compare_texts(a, b)


cdef inline Trie trie_of(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, const WordList *words, Text store
) noexcept nogil:
    cdef uint8_t *symbols = number_symbols(arena, alphabet, store)
    cdef uint8_t *spelled = <uint8_t *>allocate(scratch, store.length, 1)
    cdef TrieBuilder builder = start_trie(scratch, store.length)
    cdef int32_t index, at
    cdef Text entry
    cdef bint spellable
    for index in range(words.count):
        entry, spellable = words.entries[index], True
        for at in range(entry.length):
            spelled[at] = symbols[folded_class_of(alphabet, entry.codes[at])]
            spellable &= spelled[at] != 0  # it may have gained a mirrored bracket that is unknown
        if spellable:
            add_word(&builder, spelled, entry.length, 1)
    cdef Trie trie = finish_trie(&builder)
    return Trie(
        <uint32_t *>copy_of(arena, trie.arcs, trie.arc_count, sizeof(uint32_t)),
        symbols, trie.arc_count,
    )


cdef inline uint8_t *number_symbols(
    Arena *arena, const Alphabet *alphabet, Text store
) noexcept nogil:
    """Each class's symbol. They ascend with the code points, as the entries do."""
    cdef uint8_t *symbols = <uint8_t *>zeros(arena, alphabet.count, 1)
    cdef int32_t at, label, used = 0
    cdef uint32_t code
    for at in range(store.length):
        symbols[folded_class_of(alphabet, store.codes[at])] = True
    symbols[<int>NOISE] = 0
    for code in range(alphabet.code_limit):
        label = alphabet.folded_classes[code]
        if symbols[label]:
            used += 1
            symbols[label] = <uint8_t>used
    if used > MOST_SYMBOLS:
        fail(arena, EDGEOCR_BAD_INPUT, "the word list has over 255 different characters")
    for label in range(alphabet.count):
        symbols[label] = symbols[alphabet.folds[label]]
    return symbols


cdef inline const Text *spelling_of(const WordList *words, Text text) noexcept nogil:
    """The entry that is just this text, else the first that is it in another case, else NULL."""
    cdef int32_t middle, at, low = 0, high = words.count
    while low < high:
        middle = (low + high) // 2
        if compare_folded(words.entries[middle], text) < 0:
            low = middle + 1
        else:
            high = middle
    at = low
    while at < words.count and compare_folded(words.entries[at], text) == 0:
        if same_text(words.entries[at], text):
            return words.entries + at
        at += 1
    return words.entries + low if at > low else NULL


cdef inline Text respelled(Arena *arena, const WordList *words, Text text) noexcept nogil:
    """A run of entries, in the case that the list gives them. Empty if it is no such run."""
    # For each place where a run of entries ends, its last entry.
    cdef const Text **last = <const Text **>zeros(arena, text.length + 1, sizeof(Text *))
    cdef Range first = Range(0, 0), word
    cdef int32_t at, end = text.length
    while next_word(text, &first):
        word = Range(first.start, first.start)
        for _ in range(words.most_words if not first.start or last[first.start - 1] else 0):
            if not next_word(text, &word):
                break
            if not last[word.end]:
                last[word.end] = spelling_of(words, part_of(text, Range(first.start, word.end)))
    if not last[end]:
        return Text(NULL, 0)
    text = copy_text(arena, text)
    while end > 0:
        for at in range(last[end].length):
            text.codes[end - last[end].length + at] = last[end].codes[at]
        end -= last[end].length + 1
    return text
