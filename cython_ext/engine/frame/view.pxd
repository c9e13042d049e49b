"""Upright views of an image, and of parts of it."""

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset

from engine.header cimport (
    EDGEOCR_BAD_INPUT, EDGEOCR_BGR, EDGEOCR_GREY, EDGEOCR_RGB, EDGEOCR_YUV420, edgeocr_image,
    edgeocr_plane,
)
from engine.support.arena cimport Arena, allocate, fail


cdef enum:
    LONGEST_SIDE = 1 << 16
    MOST_PIXELS = 1 << 28
    NEUTRAL = 128  # grey


cdef struct Plane:
    uint8_t *origin  # the first pixel; in colour, its blue
    ptrdiff_t row_stride, pixel_stride  # in bytes; negative in a turned view
    ptrdiff_t channel_stride  # from blue to green to red: 1 or -1; 0 for grey
    int32_t width, height


cdef struct Frame:
    Plane pixels  # grey, colour, or the luma of YUV
    Plane u, v  # at half the size; their origins are NULL unless it is YUV


cdef struct Box:
    int32_t left, top, right, bottom


cdef inline Frame frame_of(Arena *arena, const edgeocr_image *image) noexcept nogil:
    cdef int32_t width = image.width, height = image.height
    cdef Frame frame
    if not 0 < min(width, height) <= max(width, height) <= LONGEST_SIDE or (
        <int64_t>width * height > MOST_PIXELS
    ):
        fail(
            arena, EDGEOCR_BAD_INPUT,
            "the image is %dx%d pixels: it is empty, or over the limit of 268,435,456 in all "
            "and 65,536 a side", width, height,
        )
    if image.rotation % 90:
        fail(arena, EDGEOCR_BAD_INPUT, "rotation must be 0, 90, 180 or 270, not %d", image.rotation)
    memset(&frame, 0, sizeof(Frame))
    frame.pixels = upright_plane(arena, &image.planes[0], width, height, image.rotation)
    if image.format == EDGEOCR_YUV420:
        width, height = (width + 1) // 2, (height + 1) // 2
        frame.u = upright_plane(arena, &image.planes[1], width, height, image.rotation)
        frame.v = upright_plane(arena, &image.planes[2], width, height, image.rotation)
    elif image.format == EDGEOCR_BGR:
        frame.pixels.channel_stride = 1
    elif image.format == EDGEOCR_RGB:
        frame.pixels.origin, frame.pixels.channel_stride = frame.pixels.origin + 2, -1
    elif image.format != EDGEOCR_GREY:
        fail(arena, EDGEOCR_BAD_INPUT, "there is no image format %d", <int>image.format)
    return frame


cdef inline Plane upright_plane(
    Arena *arena, const edgeocr_plane *given, int32_t width, int32_t height, int32_t rotation
) noexcept nogil:
    if not given.data:
        fail(arena, EDGEOCR_BAD_INPUT, "the image lacks a plane")
    cdef Plane plane = Plane(
        <uint8_t *>given.data, given.row_stride if height > 1 else 0,
        given.pixel_stride if width > 1 else 0, 0, width, height,
    )
    for _ in range(rotation // 90 & 3):
        plane = mirrored(transposed(plane))
    return plane


cdef inline Plane new_plane(Arena *arena, int32_t width, int32_t height) noexcept nogil:
    """Grey, with no padding."""
    return Plane(<uint8_t *>allocate(arena, height, width), width, 1, 0, width, height)


cdef inline Plane transposed(Plane p) noexcept nogil:
    return Plane(p.origin, p.pixel_stride, p.row_stride, p.channel_stride, p.height, p.width)


cdef inline Plane mirrored(Plane plane) noexcept nogil:
    plane.origin += (plane.width - 1) * plane.pixel_stride
    plane.pixel_stride = -plane.pixel_stride
    return plane


cdef inline uint8_t *pixel_at(const Plane *plane, ptrdiff_t x, ptrdiff_t y) noexcept nogil:
    return plane.origin + y * plane.row_stride + x * plane.pixel_stride


cdef inline int32_t grey_at(const Plane *plane, const uint8_t *pixel) noexcept nogil:
    cdef ptrdiff_t step = plane.channel_stride
    if not step:
        return pixel[0]
    return (luma(pixel[0], pixel[step], pixel[2 * step]) + 128) >> 8


cdef inline int32_t luma(int32_t blue, int32_t green, int32_t red) noexcept nogil:
    """In 256ths."""
    return 29 * blue + 150 * green + 77 * red


cdef inline Box whole(const Frame *frame) noexcept nogil:
    return Box(0, 0, frame.pixels.width, frame.pixels.height)


cdef inline Plane cropped_plane(Plane plane, Box box) noexcept nogil:
    plane.origin = pixel_at(&plane, box.left, box.top)
    plane.width, plane.height = box.right - box.left, box.bottom - box.top
    return plane


cdef inline Frame cropped(Frame frame, Box box) noexcept nogil:
    cdef Box half = Box(box.left // 2, box.top // 2, (box.right + 1) // 2, (box.bottom + 1) // 2)
    frame.pixels = cropped_plane(frame.pixels, box)
    if frame.u.origin:
        frame.u, frame.v = cropped_plane(frame.u, half), cropped_plane(frame.v, half)
    return frame


cdef inline Box region_in(Arena *arena, const Frame *frame, const int32_t *region) noexcept nogil:
    """The part of x, y, width and height that lies inside the frame."""
    cdef int64_t right = min(<int64_t>region[0] + region[2], <int64_t>frame.pixels.width)
    cdef int64_t bottom = min(<int64_t>region[1] + region[3], <int64_t>frame.pixels.height)
    if max(region[0], 0) >= right or max(region[1], 0) >= bottom:
        fail(
            arena, EDGEOCR_BAD_INPUT,
            "region (%d, %d, %d, %d) holds no pixel of the %dx%d frame: "
            "it is (x, y, width, height) in upright pixels",
            region[0], region[1], region[2], region[3], frame.pixels.width, frame.pixels.height,
        )
    return Box(max(region[0], 0), max(region[1], 0), <int32_t>right, <int32_t>bottom)
