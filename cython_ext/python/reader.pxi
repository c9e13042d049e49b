# The engine's handles.


cdef class Constraint:
    cdef constraints.Constraint *made
    cdef int32_t classes
    cdef readonly str warning

    def __init__(self):
        raise TypeError("a Reader compiles constraints")

    def __dealloc__(self):
        calls.free_constraint(self.made)

    def allowed(self):
        return PyBytes_FromStringAndSize(
            <char *>self.made.allowed, self.classes if self.made.allowed else 0
        )

    def accepts(self, labels):
        cdef const int32_t[::1] own = np.array([*labels, 0], np.int32)
        if (
            not self.made.automaton.states
            or not all([0 <= label < self.classes for label in labels])
        ):
            raise ValueError("expected a pattern, and classes of its alphabet")
        return accepts(&self.made.automaton, &own[0], own.shape[0] - 1)

    def entries(self):
        cdef Text entry
        return [str_of(entry) for entry in self.made.words.entries[: self.made.words.count]]

    def trie(self):
        cdef Trie trie = self.made.words.trie
        symbols = array_of(trie.symbols, np.uint8, (self.classes if trie.symbols else 0,))
        return array_of(trie.arcs, np.uint32, (trie.arc_count,)), symbols

    def respell(self, str text not None):
        cdef Call call = Call()
        cdef Text own = text_from(call.arena, text)
        if guarded(&call.work.escape):
            own = respelled(call.arena, &self.made.words, own)
        call.check()
        return str_of(own)


cdef class Stream:
    cdef streams.Stream *state

    def __cinit__(self):
        cdef edgeocr_error error
        self.state = calls.open_stream(&error)
        raise_if_failed(&error)

    def __dealloc__(self):
        calls.close_stream(self.state)


cdef class Reader:
    cdef works.Reader *reader
    cdef object host
    cdef list networks

    def __cinit__(self, host, bytes pack not None, int32_t threads):
        self.host, self.networks = host, []
        cdef Call call = Call(self)
        cdef edgeocr_files files = edgeocr_files(<void *>call, load_file)
        cdef const char *pack_name = pack
        if host.has_networks:
            call.reader.host.open_network = open_network
            call.reader.host.close_network = close_network
            call.reader.host.run_network, call.reader.host.for_each = run_network, for_each
        if host.clock is not None:
            call.reader.host.now = host_time
        if host.scorer is not None:
            call.reader.plugins.score = plugin_score
        if host.decoder is not None:
            call.reader.plugins.decode = plugin_decode
        with nogil:
            self.reader = calls.open_reader(
                &files, &call.reader.host, call.reader.plugins, pack_name, threads,
                &call.work.escape.error
            )
        call.check()

    def __dealloc__(self):
        calls.close_reader(self.reader)

    def compile(self, edgeocr_constraint_kind kind, bytes text not None):
        cdef Call call = Call(self)
        cdef Constraint compiled = Constraint.__new__(Constraint)
        cdef edgeocr_bytes source = bytes_of(text)
        with nogil:
            compiled.made = calls.new_constraint(
                &call.reader, kind, source, &call.work.escape.error
            )
        call.check()
        compiled.classes = call.work.model.alphabet.count
        compiled.warning = message_of(&call.work.escape.error)
        return compiled

    def read(self, pixels, given, region, deadline_ms, bint single_line, Stream stream):
        cdef Call call = Call(self)
        cdef edgeocr_image image = image_from(pixels, call.held)
        cdef edgeocr_options options = call.options_for(given)
        cdef calls.Request request = calls.Request(calls.WHOLE_FRAME, &image, &options, NULL)
        cdef edgeocr_result *result
        set_limits(&options, region, deadline_ms)
        if stream is not None:
            request.mode, request.stream = calls.VIDEO_FRAME, stream.state
        elif single_line:
            request.mode = calls.SINGLE_LINE
        with nogil:
            result = calls.serve(&call.reader, request, &call.work.escape.error)
        try:
            call.check()
            return flat_parts(result), result.complete, result.timings
        finally:
            calls.free_result(result)
