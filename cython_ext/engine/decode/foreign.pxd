"""Leave out what the segmenter tags as not ours: other scripts, and mirrored or inverted text."""

from libc.math cimport expf, log1pf
from libc.stdint cimport int32_t

from engine.decode.reading cimport Reading
from engine.lattice.lattice cimport Lattice, editable, left_of, only_noise, peak_of, set_classes
from engine.lattice.segments cimport column_of
from engine.model.alphabet cimport NOISE, SPACE
from engine.rectify.sample cimport COLUMN_WIDTH
from engine.support.arena cimport Arena
from engine.support.geometry cimport clamp
from engine.text.text cimport Range, next_word


cdef extern from *:
    const double CONTAGION "0.25"  # of the threshold, for a word in a line that is mostly foreign


cdef inline bint silence_foreign_words(
    Arena *arena, Lattice *lattice, const Reading *reading, double threshold
) noexcept nogil:
    """Change the lattice so that those words can only be noise. False if the reading has none."""
    if not lattice.foreign or peak_of(lattice.foreign, lattice.columns) < -1:
        return False
    cdef Range word = Range(0, 0)
    cdef bint found = False
    cdef float left, right
    if mean_tag(lattice, 0, lattice.strip.width) > threshold:
        threshold *= CONTAGION
    while next_word(reading.text, &word):
        left = left_of(lattice, reading.segments[word.start])
        right = lattice.segments[reading.segments[word.end - 1]].ink_end
        if mean_tag(lattice, left, right) > threshold:
            if not found:
                lattice[0], found = editable(arena, lattice), True
            silence(arena, lattice, left - 2 * COLUMN_WIDTH, right)
    return found


cdef inline double mean_tag(const Lattice *lattice, float left, float right) noexcept nogil:
    cdef int32_t column, first = min(column_of(left), lattice.columns - 1)
    cdef int32_t end = min(max(column_of(right), first + 1), lattice.columns)
    cdef double total = 0
    for column in range(first, end):
        total += 1 / (1 + expf(-clamp(lattice.foreign[column], -20, 20)))
    return total / (end - first)


cdef inline void silence(Arena *arena, Lattice *lattice, float left, float right) noexcept nogil:
    """Spaces stay."""
    cdef float *row
    cdef int32_t at
    for at in range(lattice.count):
        if left <= left_of(lattice, at) < right:
            row = only_noise(arena, lattice.classes)
            row[<int>SPACE] = lattice.segments[at].log_probs[<int>SPACE]
            row[<int>NOISE] = log1pf(-min(expf(row[<int>SPACE]), <float>0.999))
            set_classes(lattice.segments + at, row, lattice.classes)
