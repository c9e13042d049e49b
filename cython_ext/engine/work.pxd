"""A reader, which no read changes but for its paces, and the state of one read."""

from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

from engine.constraints.constraint cimport Constraints
from engine.decode.reading cimport Readings
from engine.frame.view cimport Frame, Plane
from engine.header cimport edgeocr_host
from engine.lattice.lattice cimport Lattice
from engine.model.model cimport Model
from engine.model.settings cimport Settings
from engine.support.arena cimport Arena, Escape, release
from engine.support.clock cimport Clock, Pace, start_clock


cdef struct Network:
    void *handle  # the host's; NULL if the bundle has no such network
    const char *name


cdef struct Recognizer:
    Network segmenter, characters


cdef struct Paces:
    Pace detector
    Pace recognizer[2][2]  # by whether constraints are strict, and whether it is the quick one
    volatile uint32_t starved  # reads in which they let no line be read


cdef struct Plugins:
    # Python's other scorers and decoders, each in place of our own. False is a failure.
    bint (*score)(void *context, Arena *, Plane strip, Lattice *out) noexcept nogil
    bint (*decode)(
        void *context, Arena *, const Lattice *, const Constraints *, Readings *out
    ) noexcept nogil


cdef struct Reader:
    Arena arena
    edgeocr_host host
    Plugins plugins
    const Model *model
    Network detector
    Recognizer careful, quick
    Paces *paces
    int32_t threads


cdef struct Work:
    const Reader *reader
    const Model *model  # the reader's
    const Settings *settings  # the model's
    Frame frame
    Constraints constraints
    Clock clock
    Arena kept  # bands, lines and the result
    Arena scratch  # images, lattices and readings: freed after each pass and each line
    Escape escape


cdef inline void begin_work(Work *work, const Reader *reader) noexcept nogil:
    memset(work, 0, sizeof(Work))
    work.reader, work.model = reader, reader.model
    work.settings = &reader.model.settings if reader.model else NULL
    work.clock = start_clock(&reader.host)
    work.kept.escape = work.scratch.escape = &work.escape


cdef inline void end_work(Work *work) noexcept nogil:
    release(&work.scratch)
    release(&work.kept)
