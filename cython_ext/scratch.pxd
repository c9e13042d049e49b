"""Working memory that Python frees. It is several times quicker to get than a typed array."""

from cpython.bytearray cimport PyByteArray_FromStringAndSize


cdef inline bytearray scratch(Py_ssize_t size):
    """Aligned for any number, and not cleared. Cast it through `char *`."""
    return PyByteArray_FromStringAndSize(NULL, size)
