"""The kinds of value that a scanner knows."""

from libc.stdint cimport int32_t

from engine.scan.kinds.card cimport card_kind
from engine.scan.kinds.container cimport container_kind
from engine.scan.kinds.gtin cimport gtin_kind
from engine.scan.kinds.iban cimport iban_kind
from engine.scan.kinds.kind cimport Kind
from engine.scan.kinds.mrz cimport mrz_kind
from engine.scan.kinds.pattern cimport pattern_kind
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
