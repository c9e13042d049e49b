"""Stage times, deadlines, and how fast this device has been. All are in milliseconds."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.header cimport edgeocr_host


cdef extern from * nogil:
    """
    #include <time.h>
    static inline double edgeocr_system_time(void) {
        struct timespec now;
    #ifdef _WIN32
        timespec_get(&now, TIME_UTC);
    #else
        clock_gettime(CLOCK_MONOTONIC, &now);
    #endif
        return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
    }
    """
    double system_time "edgeocr_system_time"()

    # Each number is its own C name, as a .pxd file can hold no other constant with a fraction.
    const double CAUTION "1.2"


cdef enum Stage:  # as a result's timings list them
    FRAME, DETECT, RECTIFY, LATTICE, DECODE, RERANK
    WAITING  # for other threads, which count their own stages


cdef struct Clock:
    const edgeocr_host *host
    double start, deadline
    double spent[WAITING + 1]
    double since  # when the stage began
    Stage stage
    bint complete  # no work was skipped for lack of time


cdef struct Pace:
    volatile float each  # unit of work. Threads share it, and a lost update does no harm.


cdef inline double now(const Clock *clock) noexcept nogil:
    return clock.host.now(clock.host.context) if clock.host.now else system_time()


cdef inline Clock start_clock(const edgeocr_host *host) noexcept nogil:
    cdef Clock clock
    memset(&clock, 0, sizeof(Clock))
    clock.host, clock.deadline, clock.complete = host, INFINITY, True
    clock.start = clock.since = now(&clock)
    return clock


cdef inline double enter(Clock *clock, Stage stage) noexcept nogil:
    """A stage lasts until the next one is entered. Return the time."""
    cdef double time = now(clock)
    clock.spent[<int>clock.stage] += time - clock.since
    clock.stage, clock.since = stage, time
    return time


cdef inline double time_left(const Clock *clock) noexcept nogil:
    return INFINITY if clock.deadline == INFINITY else clock.deadline - now(clock)


cdef inline bint allows(Clock *clock, double cost) noexcept nogil:
    """Whether there is time for some work. If not, the read is incomplete."""
    cdef bint in_time = not cost > time_left(clock)
    clock.complete &= in_time
    return in_time


cdef inline void keep_back(Clock *clock, double share) noexcept nogil:
    """Of the time left, for work that must follow."""
    if clock.deadline != INFINITY:
        clock.deadline -= share * max(time_left(clock), 0.0)


cdef inline void add_clock(Clock *clock, const Clock *other) noexcept nogil:
    cdef int32_t stage
    for stage in range(<int32_t>WAITING):
        clock.spent[stage] += other.spent[stage]
    clock.complete &= other.complete


cdef inline double predict(const Pace *pace, double units) noexcept nogil:
    return CAUTION * pace.each * units


cdef inline void record(Pace *pace, double time, double units) noexcept nogil:
    cdef double usual = pace.each, each = time / units
    if each < usual / 2 or not usual:
        pace.each = <float>each
    else:  # one stall must not stop all later work
        pace.each = <float>(usual + 0.3 * (min(each, 2 * usual) - usual))
