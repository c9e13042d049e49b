# Tables and levels, which are worked out from a result's words when they are asked for.


def tables_in(list lines not None, bint right_to_left):
    cdef Call call = Call()
    cdef PageText text = page_text_from(call.arena, lines, right_to_left)
    cdef Tables tables = Tables(NULL, 0)
    cdef int32_t at
    if guarded(&call.work.escape):
        tables = find_tables(call.arena, &text)
    call.check()
    return [table_parts(tables.items + at) for at in range(tables.count)]


def levels_in(list lines not None, bint right_to_left, double tolerance):
    cdef Call call = Call()
    cdef PageText text = page_text_from(call.arena, lines, right_to_left)
    cdef Page page
    cdef Region region
    cdef Levels levels
    cdef int32_t at
    if guarded(&call.work.escape):
        page = open_page(call.arena, &text)
        levels = new_levels(call.arena, &page)
    call.check()
    directions = []
    while next_direction(&page, &region):
        gather_levels(&page, region, tolerance, &levels)
        directions.append([level_parts(&text, &levels, at) for at in range(levels.count)])
    return directions


cdef PageText page_text_from(Arena *arena, list lines, bint right_to_left) except *:
    cdef Py_ssize_t count = sum(map(len, lines))
    if max(count, len(lines)) > MOST_WORDS:
        raise InputError("there is too much text to lay out")
    cdef Word *words = <Word *>take(arena, count, sizeof(Word))
    cdef PageLine *runs = <PageLine *>take(arena, len(lines), sizeof(PageLine))
    cdef int32_t at, corner, end = 0
    for at, line in enumerate(lines):
        runs[at] = PageLine(end, end + len(line), False)
        for text, quad in line:
            words[end] = word_of(text_from(arena, text or " "))
            for corner in range(4):
                words[end].corners[2 * corner], words[end].corners[2 * corner + 1] = quad[corner]
            end += 1
    return PageText(words, runs, end, len(lines), right_to_left)


cdef list table_parts(const Table *table):
    cdef size_t cell = 0
    cdef int32_t at, start = 0
    rows = [[] for _ in range(table.row_count)]
    for row in rows:
        for _ in range(table.column_count):
            quad = corners_of((<const Quad *>table.quads)[cell])
            row.append(([table.words[at] for at in range(start, table.cell_ends[cell])], quad))
            start, cell = table.cell_ends[cell], cell + 1
    return rows


cdef tuple level_parts(const PageText *text, const Levels *levels, int32_t index):
    cdef const Level *level = &levels.items[index]
    cdef Entry entry
    words = [
        (entry.word - text.words, entry.box.left, entry.box.right, entry.gap)
        for entry in levels.entries[level.first : level.end]
    ]
    return level.box.middle, level.box.height, words
