"""Run a network through the host, and trust nothing that comes back."""

from libc.math cimport fabsf
from libc.stdint cimport int32_t, int64_t
from libc.string cimport strcmp

from engine.header cimport EDGEOCR_BAD_MODEL, EDGEOCR_NO_MEMORY, edgeocr_error, edgeocr_tensor
from engine.support.arena cimport Arena, fail, raise_from_host, try_allocate
from engine.work cimport Network, Work


cdef extern from *:
    const float LARGEST_OUTPUT "1e4f"


cdef enum:
    MOST_DEPTH = 65535


cdef struct Output:
    const char *name
    int64_t rows  # that it must have: the product of all its sides but the last
    int64_t depth  # its last side; 0 takes any, and is then filled in
    bint optional  # older networks lack it
    float *values  # NULL until it is received


cdef struct Receiver:
    Arena *arena
    Output *outputs
    int32_t count
    const Output *misshapen
    const Output *wild
    bint out_of_memory


cdef inline edgeocr_tensor pixel_input(
    const void *pixels, int32_t width, int32_t height, int32_t channels
) noexcept nogil:
    cdef edgeocr_tensor tensor
    tensor.data, tensor.rank = pixels, 4
    tensor.shape[0], tensor.shape[1], tensor.shape[2], tensor.shape[3] = 1, height, width, channels
    return tensor


cdef inline edgeocr_tensor row_input(
    const float *values, int32_t rows, int32_t depth
) noexcept nogil:
    cdef edgeocr_tensor tensor
    tensor.data, tensor.rank = values, 2
    tensor.shape[0], tensor.shape[1], tensor.shape[2], tensor.shape[3] = rows, depth, 0, 0
    return tensor


cdef inline void run_network(
    Work *work, const Network *network, edgeocr_tensor given, Output *outputs, int32_t count
) noexcept nogil:
    """The outputs' values are in the scratch arena."""
    cdef Receiver receiver = Receiver(&work.scratch, outputs, count, NULL, NULL, False)
    cdef edgeocr_error error
    cdef int32_t at
    error.message[0] = 0
    if not network.handle:
        fail(&work.scratch, EDGEOCR_BAD_MODEL, "the reader was opened without its networks")
    if not work.reader.host.run_network(
        work.reader.host.context, network.handle, &given, receive, &receiver, &error
    ):
        raise_from_host(&work.scratch, "cannot run", network.name, &error)
    if receiver.out_of_memory:
        fail(&work.scratch, EDGEOCR_NO_MEMORY, "there is not enough memory")
    for at in range(count):
        if not outputs[at].values and not outputs[at].optional:
            receiver.misshapen = outputs + at
    if receiver.misshapen:
        fail(
            &work.scratch, EDGEOCR_BAD_MODEL,
            "%s cannot be used: its output '%s' is missing, "
            "or does not fit its input and the alphabet",
            network.name, receiver.misshapen.name,
        )
    if receiver.wild:
        fail(
            &work.scratch, EDGEOCR_BAD_MODEL, "%s cannot be used: its output '%s' is out of range",
            network.name, receiver.wild.name,
        )


cdef inline void receive(
    void *argument, const char *name, const edgeocr_tensor *tensor
) noexcept nogil:
    """The host calls this, so it cannot fail: it notes what is wrong."""
    cdef Receiver *receiver = <Receiver *>argument
    cdef Output *output = receiver.outputs
    while output < receiver.outputs + receiver.count and strcmp(output.name, name):
        output += 1
    if output == receiver.outputs + receiver.count:
        return
    if not has_shape(tensor, output):
        receiver.misshapen = output
        return
    output.depth = tensor.shape[tensor.rank - 1]
    output.values = <float *>try_allocate(receiver.arena, output.rows * output.depth, sizeof(float))
    if not output.values:
        receiver.out_of_memory = True
    elif not copy_in_range(<const float *>tensor.data, output.values, output.rows * output.depth):
        receiver.wild = output


cdef inline bint has_shape(const edgeocr_tensor *tensor, const Output *output) noexcept nogil:
    cdef double rows = 1
    cdef int32_t axis
    if not 1 <= tensor.rank <= 4 or not tensor.data:
        return False
    for axis in range(tensor.rank - 1):
        rows *= max(tensor.shape[axis], 0)
    cdef int64_t depth = tensor.shape[tensor.rank - 1]
    return (
        rows == output.rows and (depth == output.depth if output.depth else 0 < depth <= MOST_DEPTH)
    )


cdef inline bint copy_in_range(const float *values, float *copy, int64_t count) noexcept nogil:
    cdef int32_t sound = 1
    cdef int64_t at
    for at in range(count):
        copy[at] = values[at]
        sound &= fabsf(values[at]) < LARGEST_OUTPUT
    return sound
