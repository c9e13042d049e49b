"""PhotoOCR's punctuation search: look again after each word, now that its scale is known."""

from libc.math cimport fabs
from libc.stdint cimport int32_t, uint32_t

from engine.decode.reading cimport Reading, Readings, add_if_new, append_character, new_reading
from engine.frame.view cimport Box
from engine.lattice.lattice cimport Lattice, Segment
from engine.model.alphabet cimport MARK, NOISE, Alphabet, class_of
from engine.model.faces cimport Extent
from engine.rectify.sample cimport STRIP_HEIGHT
from engine.rerank.glyphs cimport glyph_box
from engine.support.arena cimport Arena
from engine.support.ranking cimport Key, sort_keys
from engine.text.text cimport Range, next_word


cdef extern from *:
    const double MOST_COST "6.0"  # nats of visual score
    const double TOLERANCE "0.2"  # letter heights


cdef enum:
    NEIGHBOURS = 4  # letters that give the baseline


cdef struct Split:  # of one character's segment
    int32_t character
    int32_t letter, tail  # segments
    int32_t mark  # the tail's class


cdef inline void propose_punctuation(
    Arena *arena, const Alphabet *alphabet, const Lattice *lattice, Readings *readings, double bonus
) noexcept nogil:
    """Add the best reading with one more mark, wherever a word's last segment may hold one."""
    cdef Reading longer, best = readings.items[0]
    cdef Range word = Range(0, 0)
    cdef double change
    cdef int32_t cut, last
    cdef Split split
    while next_word(best.text, &word):
        last = word.end - 1
        if alphabet.kinds[best.labels[last]] != MARK:
            for cut in range(
                lattice.segments[best.segments[last]].start + 1,
                lattice.segments[best.segments[last]].end
            ):
                split = split_at(alphabet, lattice, &best, last, cut)
                if split.mark == NOISE:
                    continue
                change = visual_change(lattice, &best, split)
                if change > -MOST_COST and in_its_place(alphabet, lattice, &best, split):
                    longer = with_mark(arena, alphabet, &best, split)
                    longer.score = best.score + min(change, 0.0) + bonus
                    add_if_new(arena, readings, longer)


cdef inline Split split_at(
    const Alphabet *alphabet, const Lattice *lattice, const Reading *reading, int32_t character,
    int32_t cut,
) noexcept nogil:
    """Its mark is NOISE if the lattice lacks one of the two parts."""
    cdef Segment whole = lattice.segments[reading.segments[character]]
    cdef Split split = Split(character, -1, -1, NOISE)
    cdef const char *marks = ".,:!'"
    cdef const float *log_probs
    cdef int32_t at, label
    for at in range(lattice.count):
        if lattice.segments[at].start == whole.start and lattice.segments[at].end == cut:
            split.letter = at
        elif lattice.segments[at].start == cut and lattice.segments[at].end == whole.end:
            split.tail = at
    for at in range(5 if min(split.letter, split.tail) >= 0 else 0):
        label, log_probs = class_of(alphabet, marks[at]), lattice.segments[split.tail].log_probs
        if label != NOISE and (split.mark == NOISE or log_probs[label] > log_probs[split.mark]):
            split.mark = label
    return split


cdef inline double visual_change(
    const Lattice *lattice, const Reading *reading, Split split
) noexcept nogil:
    cdef int32_t label = reading.labels[split.character]
    return (
        visual_score(lattice, split.letter, label) + visual_score(lattice, split.tail, split.mark)
        - visual_score(lattice, reading.segments[split.character], label)
    )


cdef inline double visual_score(
    const Lattice *lattice, int32_t segment, int32_t label
) noexcept nogil:
    return lattice.segments[segment].score + lattice.segments[segment].log_probs[label]


cdef inline bint in_its_place(
    const Alphabet *alphabet, const Lattice *lattice, const Reading *reading, Split split
) noexcept nogil:
    cdef int32_t at, top = STRIP_HEIGHT, count = min(split.character + 1, NEIGHBOURS)
    cdef Extent place = place_of(alphabet.codes[split.mark])
    cdef Key bottoms[NEIGHBOURS]
    cdef Box box
    for at in range(count):
        box = glyph_box(lattice, reading.segments[split.character - at])
        bottoms[at], top = Key(box.bottom, at), min(top, box.top)
    sort_keys(bottoms, count)
    cdef double baseline = (bottoms[(count - 1) // 2].value + bottoms[count // 2].value) / 2
    cdef double height = max(baseline - top, 1.0)
    box = glyph_box(lattice, split.tail)
    return TOLERANCE > max(
        fabs((box.top - baseline) / height - place.top),
        fabs((box.bottom - baseline) / height - place.bottom)
    )


cdef inline Extent place_of(uint32_t mark) noexcept nogil:
    """In letter heights below the baseline."""
    if mark == ord("'"):
        return Extent(-1, -0.6)
    if mark == ord(","):
        return Extent(-0.2, 0.2)
    return Extent(-0.2 if mark == ord(".") else -0.7 if mark == ord(":") else -1, 0)


cdef inline Reading with_mark(
    Arena *arena, const Alphabet *alphabet, const Reading *reading, Split split
) noexcept nogil:
    cdef Reading longer = new_reading(arena, reading.text.length + 1)
    cdef int32_t at
    for at in range(reading.text.length):
        if at == split.character:
            append_character(&longer, alphabet, reading.labels[at], split.letter)
            append_character(&longer, alphabet, split.mark, split.tail)
        else:
            append_character(&longer, alphabet, reading.labels[at], reading.segments[at])
    return longer
