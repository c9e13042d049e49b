"""What lies around a candidate: other characters, and the frame's edge."""

from libc.math cimport fabs
from libc.stdint cimport int32_t, uint32_t

from engine.detect.band cimport Band
from engine.frame.view cimport Plane
from engine.scan.candidate cimport Span
from engine.scan.chain cimport Step, Steps
from engine.scan.kinds.kind cimport Neighbours, as_capital, is_capital, is_digit
from engine.scan.rows cimport point_in
from engine.support.arena cimport Arena, zeros
from engine.support.geometry cimport Point
from engine.text.text cimport SPACE_CODE, Range
from engine.text.unicode cimport IS_ALPHANUMERIC, IS_LETTER, among, has


cdef extern from *:
    const double WIDER_GAP "1.5"  # times a value's widest, from which a gap ends a run of groups
    const double INK_DEPTH "0.35"  # heights above and below the centre, that must be in the frame


cdef enum:
    LONGEST_LABEL = 16


cdef inline Range steps_in(Steps path, Span span) noexcept nogil:
    cdef Range inside = Range(0, 0)
    cdef Step step
    for step in path.items[: path.count]:
        inside.start += (step.left + step.right) / 2 < span.left
        inside.end += (step.left + step.right) / 2 <= span.right
    return inside


cdef inline double widest_gap(Steps path, Span span) noexcept nogil:
    """Between two groups. It is 0 if there is only one."""
    cdef Range inside = steps_in(path, span)
    cdef double widest = 0
    cdef int32_t at, last = inside.start
    for at in range(inside.start, inside.end):
        if has(path.items[at].code, IS_ALPHANUMERIC):
            if at > last + 1:
                widest = max(widest, path.items[at].left - path.items[last].right)
            last = at
    return widest


cdef inline bint is_set_off(Steps path, Span span) noexcept nogil:
    """Whether all other words are clearly further from it than its groups are from each other."""
    cdef Range inside = steps_in(path, span)
    cdef double reach = WIDER_GAP * widest_gap(path, span)
    cdef int32_t at
    for at in range(path.count):
        if not inside.start <= at < inside.end and has(path.items[at].code, IS_ALPHANUMERIC) and (
            span.left - reach <= path.items[at].right and path.items[at].left <= span.right + reach
        ):
            return False
    return True


cdef inline Neighbours neighbours_of(Arena *arena, Steps path, Span span) noexcept nogil:
    cdef Range inside = steps_in(path, span)
    cdef double reach = WIDER_GAP * widest_gap(path, span)
    cdef int32_t at, others = 0, letters = 0
    for at in range(path.count):
        if inside.start <= at < inside.end:
            letters += has(path.items[at].code, IS_LETTER)
        else:
            others += has(path.items[at].code, IS_ALPHANUMERIC)
    return Neighbours(
        runs_on(path, inside.start - 1, -1, span.left, reach)
        or runs_on(path, inside.end, 1, span.right, reach),
        not others, letters, word_before(arena, path, inside.start),
    )


cdef inline uint32_t code_of(Steps path, int32_t at) noexcept nogil:
    return path.items[at].code if 0 <= at < path.count else <uint32_t>SPACE_CODE


cdef inline bint runs_on(
    Steps path, int32_t at, int32_t way, double edge, double reach
) noexcept nogil:
    """Whether a number goes on from this step: past a point or a dash, or as another group."""
    if not is_digit(code_of(path, at + way)):
        return False
    if among(code_of(path, at), ".,-/"):
        return True
    cdef Step first = path.items[at + way]
    if fabs((first.left if way > 0 else first.right) - edge) > reach:
        return False
    at += way
    while is_digit(code_of(path, at)):
        at += way
    # A date, an amount or the name "EAN-13" is no group, but the head of an IBAN is.
    return code_of(path, at) == SPACE_CODE or (
        way < 0 and is_capital(code_of(path, at)) and code_of(path, at - 2) == SPACE_CODE
    )


cdef inline const char *word_before(Arena *arena, Steps path, int32_t end) noexcept nogil:
    cdef char *word = <char *>zeros(arena, LONGEST_LABEL + 1, 1)
    while end and code_of(path, end - 1) == SPACE_CODE:
        end -= 1
    cdef int32_t at, start = end
    while code_of(path, start - 1) != SPACE_CODE:
        start -= 1
    for at in range(min(end - start, <int32_t>LONGEST_LABEL)):
        word[at] = <char>min(as_capital(code_of(path, start + at)), <uint32_t>127)
    return word


cdef inline bint is_clipped(
    const Plane *frame, const Band *band, Span span, double margin
) noexcept nogil:
    """Whether it is out of the frame with so many pixels at each end. `span` is in pixels too."""
    return not (
        is_inside(frame, point_in(band, span.left - margin, 0))
        and is_inside(frame, point_in(band, span.right + margin, 0))
        and is_inside(frame, point_in(band, span.left, -INK_DEPTH))
        and is_inside(frame, point_in(band, span.left, INK_DEPTH))
        and is_inside(frame, point_in(band, span.right, -INK_DEPTH))
        and is_inside(frame, point_in(band, span.right, INK_DEPTH))
    )


cdef inline bint is_inside(const Plane *frame, Point point) noexcept nogil:
    return 0 <= point.x <= frame.width and 0 <= point.y <= frame.height
