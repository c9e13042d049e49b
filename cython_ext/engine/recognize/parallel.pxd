"""Read many bands, on as many threads as the host lends."""

from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

from engine.detect.band cimport Band, Bands, add_band
from engine.header cimport EDGEOCR_OK, edgeocr_error
from engine.recognize.attempt cimport Attempt, Attempts, add_attempt
from engine.recognize.line cimport read_line
from engine.recognize.retry cimport FRAME, unread
from engine.support.arena cimport Arena, adopt, fail, guarded, release, zeros
from engine.support.clock cimport RERANK, WAITING, Clock, add_clock, enter, time_left
from engine.work cimport Paces, Work, begin_work


cdef enum:
    FIRST_DOUBT = 4  # starved reads


cdef struct Recognized:
    Attempts attempts  # that have some text
    Bands unread  # for lack of time


cdef struct Task:  # what one band's thread leaves behind
    const Work *parent
    Band band
    Attempt attempt
    Arena kept
    Clock clock
    edgeocr_error error


cdef inline Recognized read_each(Work *work, Bands bands) noexcept nogil:
    """They are begun in their order."""
    cdef Recognized recognized = Recognized(Attempts(NULL, 0), Bands(NULL, 0))
    cdef Task *tasks = <Task *>zeros(&work.scratch, bands.count, sizeof(Task))
    cdef int32_t at, threads = min(work.reader.threads, bands.count)
    for at in range(bands.count):
        tasks[at].parent, tasks[at].band = work, bands.items[at]
    enter(&work.clock, WAITING)
    if threads > 1 and work.reader.host.for_each:
        work.reader.host.for_each(work.reader.host.context, bands.count, threads, run_task, tasks)
    else:
        for at in range(bands.count):
            run_task(tasks, at)
    enter(&work.clock, RERANK)
    for at in range(bands.count):
        adopt(&work.kept, &tasks[at].kept)
    for at in range(bands.count):
        if tasks[at].error.status != EDGEOCR_OK:
            fail(&work.kept, tasks[at].error.status, "%s", tasks[at].error.message)
        add_clock(&work.clock, &tasks[at].clock)
        if not tasks[at].attempt.count:
            add_band(&work.kept, &recognized.unread, tasks[at].band)
        elif tasks[at].attempt.line.text.length:
            add_attempt(&work.kept, &recognized.attempts, tasks[at].attempt)
    if recognized.unread.count == bands.count > 0 and time_left(&work.clock) > 0:
        note_starvation(work.reader.paces)
    return recognized


cdef inline void note_starvation(Paces *paces) noexcept nogil:
    """A pace that a stall has spoilt may let nothing run that would correct it.

    So it is forgotten, but ever more seldom, as the deadline may really be too short.
    """
    cdef uint32_t count = paces.starved + 1
    paces.starved = count
    if count >= FIRST_DOUBT and not count & (count - 1):
        memset(paces.recognizer, 0, sizeof(paces.recognizer))


cdef inline void run_task(void *tasks, int32_t index) noexcept nogil:
    """It has arenas of its own, and a failure ends only the task."""
    cdef Task *task = <Task *>tasks + index
    cdef Work work
    begin_work(&work, task.parent.reader)
    work.frame, work.constraints = task.parent.frame, task.parent.constraints
    work.clock.deadline = task.parent.clock.deadline
    enter(&work.clock, RERANK)
    if guarded(&work.escape):
        task.attempt = read_line(&work, unread(&work, task.band, FRAME))
    release(&work.scratch)
    enter(&work.clock, WAITING)
    task.kept, task.clock, task.error = work.kept, work.clock, work.escape.error
