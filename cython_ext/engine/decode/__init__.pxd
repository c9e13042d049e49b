"""Decode: the best texts that a lattice can spell, given the language and the constraints."""

from libc.stdint cimport uint8_t

from engine.decode.beam cimport Limits, Search, beam_search
from engine.decode.constrained cimport decode_constrained
from engine.decode.foreign cimport silence_foreign_words
from engine.decode.lookalikes cimport with_shared_odds
from engine.decode.reading cimport Readings
from engine.decode.searches cimport quick_limits, search_under, usual_limits
from engine.header cimport EDGEOCR_BAD_MODEL
from engine.lattice.lattice cimport Lattice
from engine.support.arena cimport fail
from engine.support.clock cimport DECODE, enter
from engine.work cimport Work


cdef inline Readings decode(Work *work, Lattice *lattice) noexcept nogil:
    """`lattice` becomes the one that the readings are scored on."""
    enter(&work.clock, DECODE)
    if work.constraints.strict:
        lattice[0] = with_shared_odds(
            &work.scratch, &work.model.alphabet, lattice,
            <const uint8_t *>NULL if work.constraints.prescribed else work.constraints.allowed,
        )
    cdef Readings readings = run_decoder(work, lattice)
    if readings.count and silence_foreign_words(
        &work.scratch, lattice, readings.items, work.settings.judging.foreign
    ):
        readings = run_decoder(work, lattice)
    return readings


cdef inline Readings run_decoder(Work *work, const Lattice *lattice) noexcept nogil:
    cdef Readings readings = Readings(NULL, 0)
    if work.reader.plugins.decode:
        if not work.reader.plugins.decode(
            work.reader.host.context, &work.scratch, lattice, &work.constraints, &readings
        ):
            fail(&work.scratch, EDGEOCR_BAD_MODEL, "the decoder failed")
        return readings
    if work.constraints.strict:
        return decode_constrained(&work.scratch, work.model, lattice, work.constraints)
    cdef Search search = search_under(work.model, work.constraints)
    cdef Limits limits = quick_limits(work.model) if lattice.quick else usual_limits(work.model)
    return beam_search(&work.scratch, &search, lattice, limits)
