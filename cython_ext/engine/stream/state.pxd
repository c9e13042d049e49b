"""What a stream keeps from one frame to the next."""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset

from engine.detect.band cimport Bands, add_band, copy_band
from engine.stream.focus cimport Focus
from engine.stream.identity cimport Memory, copy_memory
from engine.stream.motion cimport Anchor, copy_anchor
from engine.stream.track cimport Tracks, add_track, copy_track
from engine.support.arena cimport Arena, adopt, release


cdef struct Stream:  # all zeros at first
    Arena arena
    Tracks tracks
    Bands unread  # found, but a deadline came first
    Anchor anchor
    Focus focus  # at the last search
    int32_t width, height  # of its frames
    uint64_t constraints  # their identity
    Memory memory
    int32_t age  # frames since the last search
    int32_t wait  # until the next routine one
    int32_t patience  # frames from one search to the next, at least
    bint prompted  # something calls for a search
    bint sharpened  # this frame was searched since it has come into focus
    bint searched_in_part


cdef inline void restart(Stream *stream) noexcept nogil:
    """No id is used again."""
    cdef int32_t last_id = stream.memory.last_id
    release(&stream.arena)
    memset(stream, 0, sizeof(Stream))
    stream.memory.last_id = last_id


cdef inline void keep_state(Stream *stream, Arena *scratch) noexcept nogil:
    """Copy it out of the read's memory and the last frame's, so that a stream never grows."""
    cdef Tracks tracks = Tracks(NULL, 0)
    cdef Bands unread = Bands(NULL, 0)
    cdef int32_t at
    adopt(&stream.arena, scratch)
    for at in range(stream.tracks.count):
        add_track(scratch, &tracks, copy_track(scratch, stream.tracks.items[at]))
    for at in range(stream.unread.count):
        add_band(scratch, &unread, copy_band(scratch, stream.unread.items[at]))
    stream.tracks, stream.unread = tracks, unread
    stream.anchor = copy_anchor(scratch, stream.anchor)
    stream.memory = copy_memory(scratch, stream.memory)
    release(&stream.arena)
    adopt(&stream.arena, scratch)
