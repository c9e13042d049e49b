"""The C runner, for one network. Import this only if `binding.CAN_USE_RUNNER`."""

from cpython.bytearray cimport PyByteArray_FromStringAndSize
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport int32_t, int64_t, uint8_t

from engine.header cimport (
    EDGEOCR_NO_MEMORY, c_bool, edgeocr_bytes, edgeocr_error, edgeocr_host, edgeocr_tensor,
)
from python.direct cimport DIRECT_NETWORK, Direct

import numpy as np

cdef extern from "edgeocr.h":
    void edgeocr_use_runner(edgeocr_host *host)

cdef edgeocr_host host
edgeocr_use_runner(&host)


class Refused(Exception):
    pass


cdef class Runner:
    cdef Direct direct

    def __cinit__(self, bytes onnx not None, int32_t threads):
        cdef edgeocr_bytes content = edgeocr_bytes(<const char *>onnx, len(onnx))
        cdef edgeocr_error error
        self.direct.host = &host
        with nogil:
            self.direct.network = host.open_network(NULL, "", content, threads, &error)
        if not self.direct.network:
            raise failure(&error)

    def __dealloc__(self):
        if self.direct.network:
            host.close_network(NULL, self.direct.network)

    def capsule(self):
        return PyCapsule_New(&self.direct, DIRECT_NETWORK, NULL)

    def __call__(self, batch):
        cdef edgeocr_tensor given
        cdef edgeocr_error error
        cdef c_bool ran
        if (batch.ndim, batch.dtype) not in ((4, np.uint8), (2, np.float32)) or not batch.size:
            raise Refused("its input is neither a picture of bytes nor rows of floats")
        cdef const uint8_t[::1] values = batch.ravel().view(np.uint8)
        given.data, given.rank = &values[0], batch.ndim
        for axis, side in enumerate(batch.shape):
            given.shape[axis] = side
        cdef Received received = Received()
        cdef void *network = self.direct.network
        with nogil:
            ran = host.run_network(NULL, network, &given, receive, <void *>received, &error)
        if not ran:
            raise failure(&error)
        if received.exception is not None:
            raise received.exception
        return received.outputs


cdef class Received:
    cdef dict outputs
    cdef object exception

    def __cinit__(self):
        self.outputs = {}


cdef void receive(void *receiver, const char *name, const edgeocr_tensor *output) noexcept with gil:
    cdef Received received = <Received>receiver
    cdef int64_t size = sizeof(float)
    cdef int32_t axis
    try:
        shape = [output.shape[axis] for axis in range(output.rank)]
        for axis in range(output.rank):
            size *= output.shape[axis]
        values = PyByteArray_FromStringAndSize(<char *>output.data, size)
        received.outputs[name.decode()] = np.ndarray(shape, np.float32, values)
    except BaseException as exception:
        received.exception = exception


cdef failure(edgeocr_error *error):
    return (MemoryError if error.status == EDGEOCR_NO_MEMORY else Refused)(error.message.decode())
