"""The kinds of value that a scanner knows."""

from libc.stdint cimport int32_t

from engine.scan.kinds.card cimport card_kind
from engine.scan.kinds.container cimport container_kind
from engine.scan.kinds.gtin cimport gtin_kind
from engine.scan.kinds.iban cimport iban_kind
from engine.scan.kinds.kind cimport Cue, Kind
from engine.scan.kinds.mrz cimport mrz_kind
from engine.scan.kinds.vin cimport vin_kind


cdef extern from *:
    const char *KIND_NAMES '"iban,vin,card,gtin,container,mrz"'


cdef enum:  # where two kinds fit the same print, the first is reported
    IBAN, VIN, CARD, GTIN, CONTAINER, MRZ, PATTERN, KIND_COUNT


cdef inline Kind kind_at(int32_t index) noexcept nogil:
    return (
        iban_kind() if index == IBAN
        else vin_kind() if index == VIN
        else card_kind() if index == CARD
        else gtin_kind() if index == GTIN
        else container_kind() if index == CONTAINER
        else mrz_kind() if index == MRZ
        else pattern_kind()
    )


cdef inline Kind pattern_kind() noexcept nogil:
    """Its symbols come from the caller's automaton."""
    return Kind(
        name="pattern", expects=NULL, passes=NULL, is_grouped=NULL, stands_apart=NULL, parse=NULL,
        separators="", cue=Cue(0, 0), reach=1, margin=0.5, open_ended=True, misprint_odds=0.1,
        misfit_odds=0.1,
    )
