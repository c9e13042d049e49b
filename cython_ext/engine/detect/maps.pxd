"""Run the detector's network on a part of the frame, at some scale."""

from libc.math cimport fabsf
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset

from engine.frame.resize cimport new_bgr, resize_to_bgr
from engine.frame.view cimport NEUTRAL, Box, Frame, Plane, cropped, cropped_plane, pixel_at
from engine.header cimport EDGEOCR_BAD_MODEL
from engine.network cimport Output, pixel_input, run_network
from engine.support.arena cimport allocate, fail, rewind_to, zeros
from engine.support.geometry cimport Point
from engine.work cimport Work


cdef enum:
    MAP_STRIDE = 4
    SIDE_MULTIPLE = 32  # of the network's input
    TILE = 1152  # a larger input is tiled, to bound the network's memory
    TILE_OVERLAP = 64
    CALL_PIXELS = 6000  # a call's fixed cost
    ROUNDER = 1536  # floats near it are 2^-13 apart


cdef struct Size:
    int32_t width, height


cdef struct Geometry:
    float log_height
    float axis[2]  # cosine and sine of twice the reading angle: sure even when its sense is not
    float direction[2]  # of the reading angle


cdef struct Maps:
    float *band  # the probability of the text's centre band
    Geometry *geometry
    float *small  # the probability of text that is too small to trace; older networks have none
    int32_t rows, columns, stride  # in cells
    Point cell, origin  # a cell's size in the frame, and where the first one starts
    Plane image  # that the network saw


cdef inline Size scaled_size(Box box, double scale) noexcept nogil:
    return Size(scaled_side(box.right - box.left, scale), scaled_side(box.bottom - box.top, scale))


cdef inline int32_t scaled_side(int32_t length, double scale) noexcept nogil:
    """What is resized anyway is stretched a little, so that it needs no padding."""
    cdef double side = length * scale
    if scale != 1 and side > 4 * SIDE_MULTIPLE:
        return SIDE_MULTIPLE * <int32_t>(side / SIDE_MULTIPLE + 0.5)
    return max(<int32_t>(side + 0.5), 1)


cdef inline int32_t round_up(int32_t length, int32_t multiple) noexcept nogil:
    return (length + multiple - 1) // multiple * multiple


cdef inline double effort(Size size) noexcept nogil:
    """In pixels."""
    cdef double width = round_up(size.width, SIDE_MULTIPLE)
    return width * round_up(size.height, SIDE_MULTIPLE) + CALL_PIXELS


cdef inline Maps predict_maps(Work *work, Box box, Size size) noexcept nogil:
    cdef Plane image = network_image(work, cropped(work.frame, box), size)
    cdef bint fits = max(image.width, image.height) <= TILE + 2 * TILE_OVERLAP
    cdef Maps maps = run_detector(work, image) if fits else run_tiles(work, image)
    maps.rows = round_up(size.height, MAP_STRIDE) // MAP_STRIDE
    maps.columns = round_up(size.width, MAP_STRIDE) // MAP_STRIDE
    maps.origin, maps.image = Point(box.left, box.top), image
    maps.cell = Point(
        MAP_STRIDE * <double>(box.right - box.left) / size.width,
        MAP_STRIDE * <double>(box.bottom - box.top) / size.height,
    )
    return maps


cdef inline Plane network_image(Work *work, Frame part, Size size) noexcept nogil:
    """Padded on its right and below."""
    cdef Plane image = new_bgr(
        &work.scratch, round_up(size.width, SIDE_MULTIPLE), round_up(size.height, SIDE_MULTIPLE)
    )
    if image.width > size.width or image.height > size.height:
        memset(image.origin, NEUTRAL, image.height * image.row_stride)
    resize_to_bgr(&work.scratch, &part, cropped_plane(image, Box(0, 0, size.width, size.height)))
    return image


cdef inline Maps run_detector(Work *work, Plane image) noexcept nogil:
    cdef int32_t rows = image.height // MAP_STRIDE, columns = image.width // MAP_STRIDE
    cdef int64_t at, cells = <int64_t>rows * columns
    cdef int32_t sound = 1
    cdef Output outputs[3]
    outputs[0] = Output("band", cells, 1, False, NULL)
    outputs[1] = Output("geometry", cells, sizeof(Geometry) // sizeof(float), False, NULL)
    outputs[2] = Output("small", cells, 1, True, NULL)
    run_network(
        work, &work.reader.detector, pixel_input(image.origin, image.width, image.height, 3),
        outputs, 3,
    )
    for at in range(cells):
        sound &= fabsf(outputs[0].values[at] - <float>0.5) <= <float>0.51
        # Hosts' sigmoids differ in their last bits, and a trace would magnify that.
        outputs[0].values[at] = (outputs[0].values[at] + <float>ROUNDER) - <float>ROUNDER
    if not sound:
        fail(
            &work.scratch, EDGEOCR_BAD_MODEL,
            "detector.onnx cannot be used: its output 'band' is not a probability",
        )
    return Maps(
        outputs[0].values, <Geometry *>outputs[1].values, outputs[2].values, rows, columns, columns,
        Point(0, 0), Point(0, 0), image,
    )


cdef inline Maps run_tiles(Work *work, Plane image) noexcept nogil:
    cdef Maps maps
    cdef size_t cells = <size_t>(image.width // MAP_STRIDE) * (image.height // MAP_STRIDE)
    cdef int32_t wide = image.width if image.width <= TILE + 2 * TILE_OVERLAP else TILE
    cdef int32_t tall = image.height if image.height <= TILE + 2 * TILE_OVERLAP else TILE
    cdef int32_t row, column
    cdef Box own
    maps.stride = image.width // MAP_STRIDE
    maps.band = <float *>allocate(&work.scratch, cells, sizeof(float))
    maps.geometry = <Geometry *>allocate(&work.scratch, cells, sizeof(Geometry))
    maps.small = <float *>zeros(&work.scratch, cells, sizeof(float))
    for row in range(round_up(image.height, tall) // tall):
        own.top, own.bottom = row * tall, min((row + 1) * tall, image.height)
        for column in range(round_up(image.width, wide) // wide):
            own.left, own.right = column * wide, min((column + 1) * wide, image.width)
            run_tile(work, image, own, &maps)
    return maps


cdef inline void run_tile(Work *work, Plane image, Box own, Maps *maps) noexcept nogil:
    """The network also sees a margin around the tile's `own` pixels."""
    cdef void *mark = work.scratch.newest
    cdef Box seen = Box(
        max(own.left - TILE_OVERLAP, 0), max(own.top - TILE_OVERLAP, 0),
        min(own.right + TILE_OVERLAP, image.width), min(own.bottom + TILE_OVERLAP, image.height),
    )
    cdef Plane tile = new_bgr(&work.scratch, seen.right - seen.left, seen.bottom - seen.top)
    cdef size_t source, target, count = (own.right - own.left) // MAP_STRIDE
    cdef int32_t row
    for row in range(tile.height):
        memcpy(
            pixel_at(&tile, 0, row), pixel_at(&image, seen.left, seen.top + row), tile.row_stride
        )
    cdef Maps part = run_detector(work, tile)
    for row in range(own.top // MAP_STRIDE, own.bottom // MAP_STRIDE):
        source = (row - seen.top // MAP_STRIDE) * part.stride + (own.left - seen.left) // MAP_STRIDE
        target = <size_t>row * maps.stride + own.left // MAP_STRIDE
        memcpy(maps.band + target, part.band + source, count * sizeof(float))
        memcpy(maps.geometry + target, part.geometry + source, count * sizeof(Geometry))
        if part.small:
            memcpy(maps.small + target, part.small + source, count * sizeof(float))
    rewind_to(&work.scratch, mark)
