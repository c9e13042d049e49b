# The functions that the engine calls back, each of which asks a Python object.


cdef class Call:
    """One call into the engine, with its memory, and the first exception of a callback."""

    cdef works.Reader reader  # a copy, whose host's context is this call
    cdef works.Work work
    cdef Arena *arena
    cdef object host, networks, constraints, exception
    cdef list held  # what the engine points into

    def __cinit__(self, Reader owner=None):
        if owner is not None:
            self.host, self.networks = owner.host, owner.networks
            if owner.reader:
                self.reader = owner.reader[0]
        self.reader.host.context, self.held = <void *>self, [owner]
        works.begin_work(&self.work, &self.reader)
        self.arena = &self.work.scratch

    def __dealloc__(self):
        works.end_work(&self.work)

    cdef bint note(self, exception) noexcept:
        """It is raised when the engine has returned."""
        if self.exception is None:
            self.exception = exception
        return False

    cdef check(self):
        if self.exception is not None:
            try:
                raise self.exception
            finally:
                self.exception = None
        raise_if_failed(&self.work.escape.error)

    cdef look_at(self, pixels):
        cdef edgeocr_image image = image_from(pixels, self.held)
        if guarded(&self.work.escape):
            self.work.frame = frame_of(self.arena, &image)
        self.check()

    cdef edgeocr_options options_for(self, given) except *:
        cdef edgeocr_options options
        cdef Constraint own
        cdef int32_t kind
        memset(&options, 0, sizeof(options))
        self.constraints = given
        for kind in range(EDGEOCR_CONSTRAINT_KINDS):
            own = given[kind]
            options.constraints[kind] = NULL if own is None else <edgeocr_constraint *>own.made
        return options

    cdef keep_to(self, given):
        cdef edgeocr_options options = self.options_for(given)
        if guarded(&self.work.escape):
            self.work.constraints = constraints.constraints_of(
                self.arena, &self.work.model.alphabet, &options
            )
        self.check()

    cdef tuple parts_of(self, Blocks blocks):
        cdef Result *result = NULL
        if guarded(&self.work.escape):
            result = flatten(self.arena, blocks)
        self.check()
        return flat_parts(&result.flat)

    cdef tuple line_parts(self, Line line):
        return self.parts_of(Blocks(Lines(&line, 1), NULL, 0))


cdef class Tasks:
    """Called with each index. It must not outlive the engine's `for_each`."""

    cdef edgeocr_task task
    cdef void *argument

    def __call__(self, int32_t index):
        with nogil:
            self.task(self.argument, index)


cdef class Opened:
    """A network of the host. If it offers a `capsule`, the engine calls that and not it."""

    cdef object network
    cdef const Direct *direct

    def __cinit__(self, network):
        self.network, capsule = network, getattr(network, "capsule", None)
        if capsule is not None:
            self.direct = <const Direct *>PyCapsule_GetPointer(capsule, DIRECT_NETWORK)


cdef c_bool load_file(
    void *context, const char *name, const char *sha256, edgeocr_bytes *content,
    edgeocr_error *error
) noexcept with gil:
    cdef Call call = <Call>context
    try:
        call.held[1:] = [call.host.load(os.fsdecode(<bytes>name))]
        content[0] = bytes_of(call.held[1])
    except BaseException as exception:
        return call.note(exception)
    return True


cdef void *open_network(
    void *context, const char *name, edgeocr_bytes onnx, int32_t threads, edgeocr_error *error
) noexcept with gil:
    """The handle is an `Opened`. The bytes are those that were loaded last."""
    cdef Call call = <Call>context
    try:
        opened = Opened(call.host.open_network(name.decode(), call.held[1], threads))
        call.networks.append(opened)
        return <void *>opened
    except BaseException as exception:
        call.note(exception)
        return NULL


cdef void close_network(void *context, void *network) noexcept nogil:
    """The reader's list keeps them."""


cdef c_bool run_network(
    void *context, void *handle, const edgeocr_tensor *given, edgeocr_receive receive,
    void *receiver, edgeocr_error *error,
) noexcept nogil:
    cdef const Direct *direct = (<Opened>handle).direct
    if not may_go_on(context):
        return False
    if direct:
        return direct.host.run_network(NULL, direct.network, given, receive, receiver, error)
    return call_network(context, handle, given, receive, receiver)


cdef bint may_go_on(void *context) noexcept with gil:
    """Signal handlers get their turn here, since a long read may run no other Python."""
    cdef Call call = <Call>context
    try:
        PyErr_CheckSignals()
    except BaseException as exception:
        call.note(exception)
    return call.exception is None


cdef c_bool call_network(
    void *context, void *handle, const edgeocr_tensor *given, edgeocr_receive receive,
    void *receiver,
) noexcept with gil:
    cdef Call call = <Call>context
    cdef int32_t axis
    try:
        network = (<Opened>handle).network
        shape = tuple([given.shape[axis] for axis in range(given.rank)])
        outputs = network(array_of(given.data, np.uint8 if given.rank == 4 else np.float32, shape))
        for name, output in outputs.items():
            deliver(receive, receiver, name.encode(), output)
    except BaseException as exception:
        return call.note(exception)
    return True


cdef deliver(edgeocr_receive receive, void *receiver, bytes name, output):
    """What is no array of floats has no sides, which the engine refuses."""
    cdef const float[::1] values
    cdef edgeocr_tensor tensor
    tensor.data, tensor.rank = NULL, 0
    if (
        isinstance(output, np.ndarray) and output.dtype == np.float32 and output.size
        and output.ndim <= 4
    ):
        values = output.ravel()
        tensor.data, tensor.rank = &values[0], output.ndim
        for axis, side in enumerate(output.shape):
            tensor.shape[axis] = side
    receive(receiver, name, &tensor)


cdef void for_each(
    void *context, int32_t count, int32_t threads, edgeocr_task task, void *argument
) noexcept with gil:
    cdef Call call = <Call>context
    cdef Tasks tasks
    try:
        tasks = Tasks()
        tasks.task, tasks.argument = task, argument
        call.host.for_each(tasks, count, threads)
    except BaseException as exception:
        call.note(exception)


cdef double host_time(void *context) noexcept with gil:
    return 1000 * (<Call>context).host.clock()


cdef bint plugin_score(void *context, Arena *arena, Plane strip, Lattice *out) noexcept with gil:
    cdef Call call = <Call>context
    if call.exception is not None:
        return False
    try:
        out[0] = lattice_from(
            arena, call.host.score(strip_of(strip)), len(call.host.bundle.alphabet)
        )
    except BaseException as exception:
        return call.note(exception)
    return True


cdef bint plugin_decode(
    void *context, Arena *arena, const Lattice *lattice, const constraints.Constraints *rules,
    Readings *out
) noexcept with gil:
    cdef Call call = <Call>context
    if call.exception is not None:
        return False
    try:
        found = call.host.decode(
            lattice_parts(lattice), call.constraints if rules.identity else None
        )
        out[0] = readings_from(arena, found, lattice)
    except BaseException as exception:
        return call.note(exception)
    return True
