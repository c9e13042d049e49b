"""Decode under constraints, which may settle doubt but never invent a match."""

from libc.stdint cimport int32_t

from engine.constraints.constraint cimport Constraints
from engine.constraints.wordlist cimport WordList, respelled
from engine.decode.beam cimport Limits, Search, beam_search
from engine.decode.numbers cimport joins_sign, keeps_numbers
from engine.decode.reading cimport Reading, Readings, add_reading, append_character, new_reading
from engine.decode.searches cimport MOST_READINGS, SPREAD, search_under, visual_search
from engine.lattice.lattice cimport Lattice, Segment, between_cuts
from engine.model.alphabet cimport MARK, SPACE
from engine.model.model cimport Model
from engine.support.arena cimport Arena, allocate, rewind_to
from engine.text.text cimport Range, Text, count_with, next_word, same_text
from engine.text.unicode cimport IS_ALPHANUMERIC, IS_DECIMAL, IS_SPACE


cdef extern from *:
    const double WIDEST_MARGIN "16.0"  # nats
    const double CLEAR "0.25"  # nats of doubt below which no character was overlooked
    const double CUT_DOUBT "0.4"  # the share that counts: a cut may waver on clear print too
    const double DOUBTFUL_SPACE "3.0"  # nats
    const double USUAL_DOUBT "0.1"  # nats a character that clear print has too


cdef enum:  # many prefixes lead nowhere, and the right class may be far from the best
    CONSTRAINED_WIDTH = 24
    CONSTRAINED_CLASSES = 48


cdef struct Decoder:
    Arena *arena
    const Model *model
    Search search


cdef inline Readings decode_constrained(
    Arena *arena, const Model *model, const Lattice *lattice, Constraints constraints
) noexcept nogil:
    """None at all if the constraints do not fit what is seen."""
    cdef Decoder decoder = Decoder(arena, model, search_under(model, constraints))
    cdef Reading seen = as_seen(&decoder, lattice)
    cdef Readings readings = fitting(&decoder, lattice, &seen)
    if not constraints.lexicon:
        return readings
    if not readings.count and not constraints.pattern:
        readings = entries_among_words(&decoder, lattice, &seen, constraints.lexicon.most_words)
    return as_listed(arena, constraints.lexicon, readings)


cdef inline Reading as_seen(const Decoder *decoder, const Lattice *lattice) noexcept nogil:
    """What the print says with no help. If that is nothing, the best guess at something.

    Where it is in doubt whether a space parts a sign from its number, the sign is the number's.
    """
    cdef Search search = visual_search(decoder.model)
    cdef Readings found = beam_search(
        decoder.arena, &search, lattice, Limits(3, 4, 4 + SPREAD, 2, 3)
    )
    cdef Reading own, seen = new_reading(decoder.arena, 0)
    cdef bint near
    for own in found.items[: found.count]:
        near = own.visual_score > seen.visual_score - DOUBTFUL_SPACE
        near &= not decoder.model.settings.without.sign_joining
        if not seen.text.length or (near and joins_sign(own.text, seen.text)):
            seen = own
            seen.visual_score = found.items[0].visual_score
    return seen


cdef inline Readings fitting(
    const Decoder *decoder, const Lattice *lattice, const Reading *seen
) noexcept nogil:
    """Clear print may be overruled by less than one character, and a blur by more."""
    cdef Readings kept = Readings(NULL, 0)
    if not seen.text.length:
        return kept
    cdef double doubt = doubt_in(lattice, seen)
    cdef double limit = decoder.model.settings.decoding.constraint_cost
    limit += decoder.model.settings.decoding.constraint_doubt * doubt
    cdef Limits limits = Limits(
        CONSTRAINED_WIDTH, min(limit + 1, WIDEST_MARGIN), limit + SPREAD, CONSTRAINED_CLASSES,
        MOST_READINGS,
    )
    cdef Readings found = beam_search(decoder.arena, &decoder.search, lattice, limits)
    cdef Range lengths = fair_lengths(decoder, lattice, seen, doubt)
    cdef Reading own
    for own in found.items[: found.count]:
        if (
            own.text.length and seen.visual_score - own.visual_score <= limit
            and lengths.start <= count_with(own.text, IS_ALPHANUMERIC) < lengths.end
            and keeps_numbers(decoder.arena, lattice, seen, &own)
        ):
            add_reading(decoder.arena, &kept, own)
    return kept


cdef inline double doubt_in(const Lattice *lattice, const Reading *seen) noexcept nogil:
    """In nats, beyond what clear print has."""
    cdef double classes = 0
    cdef int32_t at
    for at in range(seen.text.length):
        classes += lattice.segments[seen.segments[at]].log_probs[seen.labels[at]]
    cdef double doubt = -max(classes + CUT_DOUBT * (seen.visual_score - classes), seen.visual_score)
    return max(doubt - USUAL_DOUBT * seen.text.length, 0.0)


cdef inline Range fair_lengths(
    const Decoder *decoder, const Lattice *lattice, const Reading *seen, double doubt
) noexcept nogil:
    """In letters and digits. To skip or add one costs less than to change it, but is as false."""
    cdef Range lengths = Range(0, lattice.cut_count + 1)
    cdef const Segment *segment
    cdef int32_t at
    if doubt >= 1 or decoder.model.settings.without.fair_lengths:
        return lengths
    for at in range(seen.text.length):
        segment = lattice.segments + seen.segments[at]
        if decoder.model.alphabet.kinds[seen.labels[at]] != MARK:
            lengths.start += segment.log_probs[seen.labels[at]] + 0.1 * segment.score > -CLEAR
    if doubt < CLEAR or count_with(seen.text, IS_DECIMAL):
        lengths.end = seen.text.length - count_with(seen.text, IS_SPACE) + 1
    return lengths


cdef inline Readings entries_among_words(
    const Decoder *decoder, const Lattice *lattice, const Reading *seen, int32_t most_words
) noexcept nogil:
    """Keep those runs of a line's words that are in the lexicon, the longest first."""
    cdef Range *words = <Range *>allocate(decoder.arena, seen.text.length, sizeof(Range))
    cdef Reading entries = new_reading(decoder.arena, lattice.cut_count)
    cdef Readings found = Readings(NULL, 0)
    cdef Range word = Range(0, 0)
    cdef int32_t end, start = 0, count = 0
    while next_word(seen.text, &word):
        words[count], count = word, count + 1
    while start < count and count > 1:
        end = start + min(most_words, count - start)
        while end > start and not append_entry(
            decoder, lattice, seen, Range(words[start].start, words[end - 1].end), &entries
        ):
            end -= 1
        start = max(end, start + 1)
    if entries.text.length:
        add_reading(decoder.arena, &found, entries)
    return found


cdef inline bint append_entry(
    const Decoder *decoder, const Lattice *lattice, const Reading *seen, Range run, Reading *entries
) noexcept nogil:
    """If one fits between the spaces on each side of these characters."""
    cdef void *mark = decoder.arena.newest
    cdef int32_t at, first = 0, last = lattice.cut_count - 1
    if run.start:
        first = lattice.segments[seen.segments[run.start - 1]].end
    if run.end < seen.text.length:
        last = lattice.segments[seen.segments[run.end]].start
    cdef int32_t *sources = <int32_t *>allocate(decoder.arena, lattice.count, sizeof(int32_t))
    cdef Lattice part = between_cuts(decoder.arena, lattice, first, last, sources)
    cdef Reading own = as_seen(decoder, &part)
    cdef Readings found = fitting(decoder, &part, &own)
    if found.count:
        own = found.items[0]
        if entries.text.length:
            append_character(entries, &decoder.model.alphabet, SPACE, seen.segments[run.start - 1])
        for at in range(own.text.length):
            append_character(
                entries, &decoder.model.alphabet, own.labels[at], sources[own.segments[at]]
            )
        entries.score += own.score
    rewind_to(decoder.arena, mark)
    return found.count > 0


cdef inline Readings as_listed(
    Arena *arena, const WordList *lexicon, Readings readings
) noexcept nogil:
    cdef Readings listed = Readings(NULL, 0)
    cdef Reading reading, other
    cdef Text text
    for reading in readings.items[: readings.count]:
        text = respelled(arena, lexicon, reading.text)
        reading.text = text if text.length else reading.text
        for other in listed.items[: listed.count]:
            if same_text(other.text, reading.text):
                break
        else:
            add_reading(arena, &listed, reading)
    return listed
