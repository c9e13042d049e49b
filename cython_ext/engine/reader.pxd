"""Open a bundle's tables and networks."""

from libc.stdint cimport int32_t
from libc.string cimport strcmp

from engine.detect cimport detect_lines
from engine.detect.band cimport Area, Band, level_band
from engine.frame.view cimport new_plane
from engine.header cimport EDGEOCR_BAD_INPUT, EDGEOCR_BAD_MODEL, edgeocr_error, edgeocr_files
from engine.lattice.lattice cimport Lattice
from engine.model.model cimport Bundle, Model, lists, load_listed, load_model, open_bundle
from engine.recognize.attempt cimport attempt
from engine.rectify cimport Framing
from engine.support.arena cimport allocate, fail, raise_from_host, release, zeros
from engine.work cimport Network, Paces, Reader, Work


cdef enum:
    MOST_THREADS = 256
    WARM_UP_WIDTH = 256
    WARM_UP_HEIGHT = 80


cdef inline void load_reader(
    Work *work, Reader *reader, const edgeocr_files *files, const char *pack
) noexcept nogil:
    """`reader` has its host, plugins and threads. After a failure, it must still be closed."""
    if reader.threads < 1:
        fail(&work.kept, EDGEOCR_BAD_INPUT, "threads must be at least 1")
    reader.threads, reader.arena.escape = min(reader.threads, MOST_THREADS), &work.escape
    cdef Bundle bundle = open_bundle(&work.scratch, files)
    cdef Model *model = <Model *>allocate(&reader.arena, 1, sizeof(Model))
    load_model(&reader.arena, &bundle, pack, model)
    reader.model, reader.paces = model, <Paces *>zeros(&reader.arena, 1, sizeof(Paces))
    work.model, work.settings = model, &model.settings
    if not reader.host.open_network:  # the tables alone, to decode the caller's own lattices
        return
    open_network(reader, &bundle, "detector.onnx", reader.threads, &reader.detector)
    if not reader.plugins.score:
        open_recognizers(reader, &bundle)
    warm_up(work)


cdef inline void unload_reader(Reader *reader) noexcept nogil:
    cdef Network[5] networks = [
        reader.detector, reader.careful.segmenter, reader.careful.characters,
        reader.quick.segmenter, reader.quick.characters,
    ]
    cdef int32_t at
    for at in range(5):
        if networks[at].handle:
            reader.host.close_network(reader.host.context, networks[at].handle)
    release(&reader.arena)


cdef inline void open_recognizers(Reader *reader, const Bundle *bundle) noexcept nogil:
    """Each runs on one thread, as the threads share the lines."""
    if strcmp(bundle.manifest.scorer, "conv"):
        fail(
            bundle.scratch, EDGEOCR_BAD_MODEL,
            "manifest.json names the scorer '%s', and only Python has any but 'conv'",
            bundle.manifest.scorer,
        )
    open_network(reader, bundle, "segmenter.onnx", 1, &reader.careful.segmenter)
    open_network(reader, bundle, "characters.onnx", 1, &reader.careful.characters)
    if lists(bundle, "quick-segmenter.onnx"):
        open_network(reader, bundle, "quick-segmenter.onnx", 1, &reader.quick.segmenter)
        open_network(reader, bundle, "quick-characters.onnx", 1, &reader.quick.characters)


cdef inline void open_network(
    const Reader *reader, const Bundle *bundle, const char *name, int32_t threads, Network *network
) noexcept nogil:
    cdef edgeocr_error error
    error.message[0], network.name = 0, name
    network.handle = reader.host.open_network(
        reader.host.context, name, load_listed(bundle, name), threads, &error
    )
    if not network.handle:
        raise_from_host(bundle.scratch, "cannot run", name, &error)


cdef inline void warm_up(Work *work) noexcept nogil:
    """Run each network, so that the first deadline is planned from this device's own pace."""
    cdef Band band = level_band(&work.kept, Area(0, 0, WARM_UP_WIDTH, 64), 2)
    cdef Lattice lattice
    cdef int32_t at
    work.frame.pixels = new_plane(&work.kept, WARM_UP_WIDTH, WARM_UP_HEIGHT)
    for at in range(WARM_UP_WIDTH * WARM_UP_HEIGHT):
        work.frame.pixels.origin[at] = at * at % 251
    for _ in range(2):
        detect_lines(work)
        attempt(work, &band, Framing(1, 1), False, &lattice)
        attempt(work, &band, Framing(1, 1), True, &lattice)
