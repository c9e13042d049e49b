"""Layout: from the lines that were read to blocks of lines in reading order.

Its time grows as n log n in the words: each search for neighbours, and each recursion, is bounded.
"""

from libc.stdint cimport int32_t

from engine.layout.blocks cimport write_blocks
from engine.layout.direction cimport place_words, write_unplaceable
from engine.layout.gutters cimport Gutter, find_gutter, split_at
from engine.layout.insets cimport mark_captions
from engine.layout.page cimport Layout, Page, Region, PageText, open_page
from engine.layout.phrases cimport gather_phrases, whole_page
from engine.layout.rows cimport gather_rows
from engine.layout.straighten cimport straighten
from engine.support.arena cimport Arena


cdef enum:
    DEEPEST_NESTING = 48


cdef inline Layout lay_out(Arena *arena, const PageText *text) noexcept nogil:
    """The layout lives in the arena."""
    cdef Page page = open_page(arena, text)
    cdef Region region
    while next_direction(&page, &region):
        write_region(&page, region, 0)
    write_unplaceable(&page)
    return page.layout


cdef inline bint next_direction(Page *page, Region *region) noexcept nogil:
    """Write the straightened phrases of the text that runs the next way. False if none is left."""
    if not place_words(page):
        return False
    gather_phrases(page)
    straighten(page)
    region[0] = whole_page(page)
    mark_captions(region[0])
    return True


cdef inline void write_region(Page *page, Region region, int32_t depth) noexcept nogil:
    """What is above its tallest gutter, left of it, right of it and below; with none, its rows."""
    cdef Gutter gutter
    cdef Region parts[4]
    cdef int32_t part
    if depth < DEEPEST_NESTING and find_gutter(page, region, &gutter):
        split_at(page, region, &gutter, parts)
        for part in range(4):
            write_region(page, parts[part], depth + 1)
    elif region.count:
        write_blocks(page, region, gather_rows(page, region))
