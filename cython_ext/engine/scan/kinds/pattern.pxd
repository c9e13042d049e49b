"""A caller's own values. Their symbols come from the automaton of a regular expression.

A code such as a plate may be printed with spaces or dashes that its pattern does not have.
"""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport strlen

from engine.scan.kinds.kind cimport MOST_GROUPED, Cue, Kind, Prefix, Printing, digits_in


cdef inline Kind pattern_kind() noexcept nogil:
    return Kind(
        name="pattern", expects=NULL, passes=NULL, is_grouped=&is_grouped, stands_apart=NULL,
        parse=NULL, separators=" -", cue=Cue(0, 0), reach=0.8, margin=0.5, open_below=MOST_GROUPED,
        misprint_odds=0.04, misfit_odds=0.1, sure=0.9,
    )


cdef inline bint is_grouped(Prefix whole, Printing printing) noexcept nogil:
    """Words are no code, and nor are numbers."""
    return not printing.gaps or 0 < digits_in(whole.text, whole.length) < whole.length


cdef inline bint joins_numbers(const char *text, uint64_t gaps) noexcept nogil:
    cdef int32_t at
    for at in range(1, min(<int32_t>strlen(text), <int32_t>MOST_GROUPED)):
        if gaps >> at & 1 and digits_in(text + at - 1, 2) == 2:
            return True
    return False
