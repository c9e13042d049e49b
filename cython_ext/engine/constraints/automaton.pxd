"""From a regular expression to the automaton that the beam walks.

Thompson's construction joins positions by characters, anchors or nothing. Each state of the
automaton is then a set of those positions.
"""

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memset

from engine.constraints.regex cimport (
    CHARACTER, CHOICE, LINE_START, REPEAT, SEQUENCE, UNBOUNDED, Node, parse_regex,
)
from engine.constraints.lexer cimport refuse_length, refuse_pattern
from engine.model.alphabet cimport Alphabet
from engine.support.arena cimport Arena, allocate, copy_of, with_room, zeros
from engine.support.checksums cimport hash_of
from engine.text.text cimport Text
from engine.text.unicode cimport RUNS_RIGHT_TO_LEFT, has


cdef enum:
    MOST_STATES = 2000
    MOST_POSITIONS = 4000
    MOST_VISITS = 4000000  # to positions, while the states are built
    NO_STATE = -1

cdef enum:  # flags: where in the line a link may be taken
    AT_START = 1
    AT_END = 2


cdef struct Automaton:
    int16_t *transitions  # (states, classes); state 0 is the start
    uint8_t *accepting
    int32_t states, classes


cdef struct Link:  # that takes no character
    int32_t target, anchor
    Link *next


cdef struct Position:
    Link *links
    const uint8_t *members  # if a character leads on from here, to the next position
    int32_t visit  # the last closure that reached it


cdef struct Graph:
    Arena *arena
    Position *positions
    int32_t count
    int32_t closures
    int64_t visits


cdef struct Subset:
    uint32_t *positions
    int32_t count
    uint64_t key


cdef inline Automaton compile_pattern(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, Text pattern
) noexcept nogil:
    """It accepts the texts that the pattern matches as a whole."""
    cdef Node *tree = parse_regex(scratch, alphabet, pattern)
    cdef Graph graph = Graph(
        scratch, <Position *>zeros(scratch, MOST_POSITIONS, sizeof(Position)), 0, 0, 0
    )
    cdef int32_t end = add_node(&graph, tree, new_position(&graph))
    cdef Automaton made = determinize(&graph, end, alphabet)
    made.transitions = <int16_t *>copy_of(
        arena, made.transitions, made.states, made.classes * sizeof(int16_t)
    )
    made.accepting = <uint8_t *>copy_of(arena, made.accepting, made.states, 1)
    return made


cdef inline int32_t next_state(
    const Automaton *automaton, int32_t state, int32_t label
) noexcept nogil:
    if state == NO_STATE:
        return NO_STATE
    return automaton.transitions[<size_t>state * automaton.classes + label]


cdef inline bint accepts(
    const Automaton *automaton, const int32_t *labels, int32_t length
) noexcept nogil:
    cdef int32_t at, state = 0
    for at in range(length):
        state = next_state(automaton, state, labels[at])
    return state != NO_STATE and automaton.accepting[state]


cdef inline bint accepts_some_text(const Automaton *automaton) noexcept nogil:
    """No transition leads back to the start, which stands for the empty text."""
    cdef int32_t state
    for state in range(1, automaton.states):
        if automaton.accepting[state]:
            return True
    return False


cdef inline int32_t new_position(Graph *graph) noexcept nogil:
    if graph.count == MOST_POSITIONS:
        refuse_length(graph.arena)
    graph.count += 1
    return graph.count - 1


cdef inline int32_t link(
    Graph *graph, int32_t source, int32_t target, int32_t anchor
) noexcept nogil:
    cdef Link *added = <Link *>allocate(graph.arena, 1, sizeof(Link))
    added[0] = Link(target, anchor, graph.positions[source].links)
    graph.positions[source].links = added
    return target


cdef inline int32_t after(Graph *graph, int32_t source) noexcept nogil:
    return link(graph, source, new_position(graph), 0)


cdef inline int32_t add_node(Graph *graph, const Node *node, int32_t at) noexcept nogil:
    """Continue from a position, and return the one where the node ends."""
    cdef const Node *child = node.child
    cdef int32_t end
    if node.kind == SEQUENCE:
        while child:
            at, child = add_node(graph, child, at), child.sibling
        return at
    if node.kind == CHOICE:
        end = new_position(graph)
        while child:
            link(graph, add_node(graph, child, after(graph, at)), end, 0)
            child = child.sibling
        return end
    if node.kind == REPEAT:
        return add_repeat(graph, node, at)
    if node.kind == CHARACTER:
        graph.positions[after(graph, at)].members = node.members
        return new_position(graph)
    return link(graph, at, new_position(graph), AT_START if node.kind == LINE_START else AT_END)


cdef inline int32_t add_repeat(Graph *graph, const Node *node, int32_t at) noexcept nogil:
    for _ in range(node.least):
        at = add_node(graph, node.child, after(graph, at))
    if node.most == UNBOUNDED:
        at = after(graph, at)
        link(graph, add_node(graph, node.child, at), at, 0)
        return after(graph, at)
    cdef int32_t end = after(graph, at)
    for _ in range(node.most - node.least):
        at = add_node(graph, node.child, after(graph, at))
        link(graph, at, end, 0)
    return end


cdef inline Automaton determinize(
    Graph *graph, int32_t end, const Alphabet *alphabet
) noexcept nogil:
    cdef Automaton made = Automaton(NULL, NULL, 0, alphabet.count)
    cdef Subset *subsets = <Subset *>allocate(graph.arena, MOST_STATES, sizeof(Subset))
    cdef uint32_t *reached = <uint32_t *>allocate(graph.arena, graph.count, sizeof(uint32_t))
    cdef uint32_t *targets = <uint32_t *>zeros(graph.arena, graph.count, sizeof(uint32_t))
    cdef const int32_t *leaders = group_classes(graph, alphabet)
    cdef int32_t label, count, at_start, known = 1
    cdef int16_t *row
    subsets[0] = Subset(<uint32_t *>zeros(graph.arena, 1, sizeof(uint32_t)), 1, 0)
    while made.states < known:
        row = add_state(graph.arena, &made)
        at_start = AT_START if made.states == 1 else 0
        closure(graph, subsets[made.states - 1], at_start | AT_END, reached)
        made.accepting[made.states - 1] = graph.positions[end].visit == graph.closures
        count = closure(graph, subsets[made.states - 1], at_start, reached)
        for label in range(alphabet.count):
            if leaders[label] == label:
                row[label] = state_of(
                    graph, subsets, &known, step(graph, reached, count, label, targets)
                )
            else:
                row[label] = row[leaders[label]] if leaders[label] >= 0 else NO_STATE
    return made


cdef inline int16_t *add_state(Arena *arena, Automaton *made) noexcept nogil:
    made.transitions = <int16_t *>with_room(
        arena, made.transitions, made.states, made.classes * sizeof(int16_t)
    )
    made.accepting = <uint8_t *>with_room(arena, made.accepting, made.states, 1)
    made.states += 1
    return made.transitions + <size_t>(made.states - 1) * made.classes


cdef inline int32_t *group_classes(Graph *graph, const Alphabet *alphabet) noexcept nogil:
    """For each class, the first that every position treats alike; -1 if no pattern can hold it."""
    cdef int32_t *leaders = <int32_t *>allocate(graph.arena, alphabet.count, sizeof(int32_t))
    cdef int32_t *split = <int32_t *>allocate(graph.arena, 2 * alphabet.count, sizeof(int32_t))
    cdef int32_t label, at, side
    for label in range(alphabet.count):
        leaders[label] = -1 if not label or has(alphabet.codes[label], RUNS_RIGHT_TO_LEFT) else 1
    for at in range(graph.count):
        if not graph.positions[at].members:
            continue
        memset(split, 0, 2 * alphabet.count * sizeof(int32_t))
        for label in range(alphabet.count):
            if leaders[label] >= 0:
                side = 2 * leaders[label] + graph.positions[at].members[label]
                leaders[label] = split[side] = split[side] or label
    return leaders


cdef inline int32_t closure(
    Graph *graph, Subset subset, int32_t anchors, uint32_t *reached  # out
) noexcept nogil:
    """The positions that its own lead to with no character, in ascending order."""
    cdef int32_t at, count = 0, done = 0
    cdef const Link *way
    graph.closures += 1
    for at in range(subset.count):
        graph.positions[subset.positions[at]].visit = graph.closures
        reached[count], count = subset.positions[at], count + 1
    while done < count:
        way, done = graph.positions[reached[done]].links, done + 1
        while way:
            if graph.positions[way.target].visit != graph.closures and not way.anchor & ~anchors:
                graph.positions[way.target].visit = graph.closures
                reached[count], count = way.target, count + 1
            way = way.next
    count = 0
    for at in range(graph.count):
        if graph.positions[at].visit == graph.closures:
            reached[count], count = at, count + 1
    return count


cdef inline Subset step(
    Graph *graph, const uint32_t *reached, int32_t count, int32_t label, uint32_t *targets
) noexcept nogil:
    cdef Subset subset = Subset(targets, 0, 0)
    cdef const uint8_t *members
    cdef int32_t at
    for at in range(count):
        members = graph.positions[reached[at]].members
        if members and members[label]:
            targets[subset.count] = reached[at] + 1
            subset.count += 1
    graph.visits += count // 8
    subset.key = hash_of(targets, subset.count)
    return subset


cdef inline int32_t state_of(
    Graph *graph, Subset *subsets, int32_t *known, Subset subset
) noexcept nogil:
    """Its number, which is new if the subset is."""
    cdef size_t size = subset.count * sizeof(uint32_t)
    cdef int32_t state
    if not subset.count:
        return NO_STATE
    for state in range(1, known[0]):
        if subsets[state].key == subset.key and subsets[state].count == subset.count:
            if memcmp(subsets[state].positions, subset.positions, size) == 0:
                return state
    if known[0] == MOST_STATES or graph.visits > MOST_VISITS:
        refuse_pattern(graph.arena, "its automaton is too large: the limit is 2,000 states")
    subset.positions = <uint32_t *>copy_of(graph.arena, subset.positions, size, 1)
    subsets[known[0]] = subset
    known[0] += 1
    return known[0] - 1
