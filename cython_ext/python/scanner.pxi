# The engine's scanner.


def scan_kinds():
    return (<bytes>KIND_NAMES).decode().split(",")


cdef class Scanner:
    cdef scanners.Scanner *made
    cdef Reader owner
    cdef list undelivered  # scans that fired in a frame whose call then raised

    def __cinit__(self, Reader owner not None, bytes kinds not None, bytes pattern):
        cdef edgeocr_wanted wanted = edgeocr_wanted(kinds, NULL, NULL, NULL)
        cdef edgeocr_error error
        if pattern is not None:
            wanted.pattern = pattern
        self.owner, self.undelivered = owner, []
        with nogil:
            self.made = serving.open_scanner(owner.reader, &wanted, &error)
        raise_if_failed(&error)

    def __dealloc__(self):
        serving.close_scanner(self.made)

    def scan(self, pixels, region, deadline_ms, check, bint of_video):
        cdef Call call = Call(self.owner)
        cdef edgeocr_image image = image_from(pixels, call.held)
        cdef tuple context = (call, check)
        cdef Wanted wanted = self.made.wanted
        cdef Video *video = &self.made.video if of_video else NULL
        cdef list found = self.undelivered if of_video else []
        cdef edgeocr_options options
        cdef edgeocr_scans *scans
        cdef int32_t at
        memset(&options, 0, sizeof(options))
        set_limits(&options, region, deadline_ms)
        if check is not None:
            wanted.check, wanted.context = run_check, <void *>context
        with nogil:
            scans = serving.serve_scans(
                &call.reader, &wanted, video, &image, &options, &call.work.escape.error
            )
        try:
            found += [scan_parts(scans.items + at) for at in range(scans.count if scans else 0)]
        finally:
            serving.free_scans(scans)
        call.check()
        if of_video:
            self.undelivered = []
        return found

    def reset(self):
        self.undelivered = []
        forget(&self.made.video)


cdef c_bool run_check(void *context, const char *text) noexcept with gil:
    cdef Call call
    call, check = <tuple>context
    try:
        return call.exception is None and bool(check(text.decode("utf-8")))
    except BaseException as exception:
        return call.note(exception)


cdef tuple scan_parts(const edgeocr_scan *scan):
    cdef int32_t at
    return (
        scan.kind.decode("utf-8"),
        scan.text.decode("utf-8"),
        tuple([(scan.quad[at][0], scan.quad[at][1]) for at in range(4)]),
        scan.confidence,
        {
            scan.fields[at].name.decode("utf-8"): scan.fields[at].value.decode("utf-8")
            for at in range(scan.field_count)
        },
    )
