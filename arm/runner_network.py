"""The C runner in place of Python's `Network`, so that budget.py can compare the two."""

from ctypes import (
    CDLL,
    CFUNCTYPE,
    POINTER,
    Structure,
    c_bool,
    c_char_p,
    c_float,
    c_int32,
    c_int64,
    c_size_t,
    c_void_p,
    create_string_buffer,
    sizeof,
    string_at,
)
from math import prod

import numpy as np


class Bytes(Structure):
    _fields_ = (("data", c_char_p), ("size", c_size_t))


class Tensor(Structure):
    _fields_ = (("data", c_void_p), ("rank", c_int32), ("shape", c_int64 * 4))


Receive = CFUNCTYPE(None, c_void_p, c_char_p, POINTER(Tensor))
Open = CFUNCTYPE(c_void_p, c_void_p, c_char_p, Bytes, c_int32, c_char_p)
Run = CFUNCTYPE(c_bool, c_void_p, c_void_p, POINTER(Tensor), Receive, c_void_p, c_char_p)


class RunnerNetwork:
    def __init__(self, content, library="librunner.so"):
        host = (c_void_p * 6)()  # edgeocr_host
        CDLL(library).edgeocr_use_runner(host)
        self._run, self._error = Run(host[2]), create_string_buffer(4 + 1024)  # edgeocr_error
        self._handle = Open(host[1])(None, b"", Bytes(content, len(content)), 1, self._error)
        self._check(self._handle)
        self._receive, self.outputs = Receive(self._keep), {}

    def __call__(self, batch):
        given = Tensor(batch.ctypes.data, batch.ndim, batch.shape)
        self._check(self._run(None, self._handle, given, self._receive, None, self._error))
        return list(self.outputs.values())

    def _keep(self, _, name, output):
        shape = output[0].shape[: output[0].rank]
        values = string_at(output[0].data, prod(shape) * sizeof(c_float))
        self.outputs[name.decode()] = np.frombuffer(values, np.float32).reshape(shape)

    def _check(self, success):
        if not success:
            raise RuntimeError(self._error[4:].partition(b"\0")[0].decode())
