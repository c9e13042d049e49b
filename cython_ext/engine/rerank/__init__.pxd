"""Rerank: PhotoOCR's second pass rescores the few best readings, with slower signals."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from engine.decode.reading cimport Reading, Readings, add_reading
from engine.frame.view cimport Box
from engine.lattice.lattice cimport Lattice
from engine.model.model cimport Model
from engine.model.settings cimport Reranking
from engine.rerank.punctuation cimport propose_punctuation
from engine.rerank.shapes cimport misfit
from engine.rerank.words cimport word_model_score
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.ranking cimport Key, sort_keys
from engine.text.unicode cimport among


cdef extern from *:  # in nats
    const double SETTLED_LEAD "2.5"  # that the second pass hardly ever overturns
    const double CLOSE_CALL "2.5"  # the shape model is asked only about readings this near the best
    const double LONE_DIGIT "2.0"  # "0" and "1" stand alone more often than "O" and "l"


cdef inline Readings rerank(
    Arena *arena, const Model *model, const Lattice *lattice, Readings readings
) noexcept nogil:
    cdef const Reranking *weights = &model.settings.reranking
    if readings.count and weights.punctuation:
        propose_punctuation(arena, &model.alphabet, lattice, &readings, weights.punctuation - 1)
    if readings.count < 2 or readings.items[0].score - best_score(readings, 1) > SETTLED_LEAD:
        return readings
    add_word_scores(arena, model, readings)
    if model.faces.count:
        add_shape_scores(arena, model, lattice, readings)
    return best_first(arena, readings)


cdef inline void add_word_scores(
    Arena *arena, const Model *model, Readings readings
) noexcept nogil:
    cdef const Reranking *weights = &model.settings.reranking
    cdef Reading *reading
    cdef int32_t at
    for at in range(readings.count):
        reading = readings.items + at
        if reading.text.length == 1 and among(reading.text.codes[0], "01"):
            reading.score += LONE_DIGIT
        if model.token_parsers.states:
            reading.score += weights.words * (
                word_model_score(arena, model, reading) + weights.word_offset * reading.text.length
            )


cdef inline void add_shape_scores(
    Arena *arena, const Model *model, const Lattice *lattice, Readings readings
) noexcept nogil:
    cdef Key *misfits = <Key *>allocate(arena, readings.count, sizeof(Key))
    cdef double least = INFINITY, best = best_score(readings, 0)
    cdef int32_t at, count = 0
    for at in range(readings.count):
        if readings.items[at].score > best - CLOSE_CALL and readings.items[at].text.length:
            misfits[count], count = Key(0, at), count + 1
    if count < 2:
        return
    cdef Box *boxes = <Box *>zeros(arena, lattice.count, sizeof(Box))
    for at in range(count):
        misfits[at].value = misfit(&model.faces, lattice, readings.items + misfits[at].index, boxes)
        least = min(least, misfits[at].value)
    for at in range(count):
        readings.items[misfits[at].index].score -= (
            model.settings.reranking.shape * (misfits[at].value - least)
        )


cdef inline double best_score(Readings readings, int32_t first) noexcept nogil:
    cdef double best = -INFINITY
    cdef int32_t at
    for at in range(first, readings.count):
        best = max(best, readings.items[at].score)
    return best


cdef inline Readings best_first(Arena *arena, Readings readings) noexcept nogil:
    cdef Key *order = <Key *>allocate(arena, readings.count, sizeof(Key))
    cdef Readings ranked = Readings(NULL, 0)
    cdef int32_t at
    for at in range(readings.count):
        order[at] = Key(-readings.items[at].score, at)
    sort_keys(order, readings.count)
    for at in range(readings.count):
        add_reading(arena, &ranked, readings.items[order[at].index])
    return ranked
