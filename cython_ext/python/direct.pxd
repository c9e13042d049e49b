"""What a capsule of this name holds: a network that the engine can run without Python."""

from engine.header cimport edgeocr_host


cdef extern from *:
    const char *DIRECT_NETWORK '"edgeocr.network"'


cdef struct Direct:
    const edgeocr_host *host
    void *network
