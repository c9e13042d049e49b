"""Decode: the best texts that a lattice can spell, given the language and the constraints."""

from libc.stdint cimport uint8_t

from engine.constraints.constraint cimport Constraints
from engine.decode.beam cimport Search, beam_search
from engine.decode.constrained cimport decode_constrained
from engine.decode.foreign cimport silence_foreign_words
from engine.decode.lookalikes cimport with_shared_odds
from engine.decode.reading cimport Readings
from engine.decode.searches cimport search_under, usual_limits
from engine.header cimport EDGEOCR_BAD_MODEL
from engine.lattice.lattice cimport Lattice
from engine.support.arena cimport fail
from engine.support.clock cimport DECODE, enter
from engine.work cimport Work


cdef inline Readings decode(Work *work, Lattice *lattice, Constraints constraints) noexcept nogil:
    """`lattice` becomes the one that the readings are scored on."""
    enter(&work.clock, DECODE)
    if constraints.strict:
        lattice[0] = with_shared_odds(
            &work.scratch, &work.model.alphabet, lattice,
            <const uint8_t *>NULL if constraints.prescribed else constraints.allowed,
        )
    cdef Readings readings = run_decoder(work, lattice, constraints)
    if readings.count and silence_foreign_words(
        &work.scratch, lattice, readings.items, work.settings.judging.foreign
    ):
        readings = run_decoder(work, lattice, constraints)
    return readings


cdef inline Readings run_decoder(
    Work *work, const Lattice *lattice, Constraints constraints
) noexcept nogil:
    cdef Readings readings = Readings(NULL, 0)
    if work.reader.plugins.decode:
        if not work.reader.plugins.decode(
            work.reader.host.context, &work.scratch, lattice, &constraints, &readings
        ):
            fail(&work.scratch, EDGEOCR_BAD_MODEL, "the decoder failed")
        return readings
    if constraints.strict:
        return decode_constrained(&work.scratch, work.model, lattice, constraints)
    cdef Search search = search_under(work.model, constraints)
    return beam_search(&work.scratch, &search, lattice, usual_limits(work.model))
