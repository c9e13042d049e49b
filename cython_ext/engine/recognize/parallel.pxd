"""Read many bands, on as many threads as the host lends."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band
from engine.header cimport EDGEOCR_OK, edgeocr_error
from engine.recognize.attempt cimport QUICK, Attempt, affords
from engine.recognize.retry cimport read_band
from engine.support.arena cimport Arena, adopt, fail, guarded, release, with_room, zeros
from engine.support.clock cimport RERANK, WAITING, Clock, add_clock, enter
from engine.work cimport Work, begin_work


cdef struct Attempts:
    Attempt *items
    int32_t count


cdef struct Recognized:
    Attempts attempts  # that have some text
    Bands unread  # for lack of time


cdef struct Task:  # what one band's thread leaves behind
    const Work *parent
    Band band
    bint in_time
    Attempt attempt
    Arena kept
    Clock clock
    edgeocr_error error


cdef inline void add_attempt(Arena *arena, Attempts *attempts, Attempt made) noexcept nogil:
    attempts.items = <Attempt *>with_room(arena, attempts.items, attempts.count, sizeof(Attempt))
    attempts.items[attempts.count] = made
    attempts.count += 1


cdef inline void read_each(Work *work, Bands bands, Recognized *recognized) noexcept nogil:
    """They are begun in their order."""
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
        gather(work, tasks + at, recognized)


cdef inline void run_task(void *tasks, int32_t index) noexcept nogil:
    """It has arenas of its own, and a failure ends only the task."""
    cdef Task *task = <Task *>tasks + index
    cdef Work work
    begin_work(&work, task.parent.reader)
    work.frame, work.constraints = task.parent.frame, task.parent.constraints
    work.clock.deadline = task.parent.clock.deadline
    enter(&work.clock, RERANK)
    if guarded(&work.escape):
        task.in_time = affords(&work, &task.band, QUICK, 1)
        if task.in_time:
            task.attempt = read_band(&work, task.band)
    release(&work.scratch)
    enter(&work.clock, WAITING)
    task.kept, task.clock, task.error = work.kept, work.clock, work.escape.error


cdef inline void gather(Work *work, const Task *task, Recognized *recognized) noexcept nogil:
    if task.error.status != EDGEOCR_OK:
        fail(&work.kept, task.error.status, "%s", task.error.message)
    add_clock(&work.clock, &task.clock)
    if not task.in_time:
        add_band(&work.kept, &recognized.unread, task.band)
    elif task.attempt.line.text.length:
        add_attempt(&work.kept, &recognized.attempts, task.attempt)
