"""Python's way into the beam search: checks the arrays, then releases the GIL."""

from libc.stdint cimport int16_t, int32_t, uint8_t
from libc.string cimport memset

from edgeocr_runtime.native.language cimport NgramTable, WordTrie
from lattice cimport Lattice, checked_lattice
from prior cimport Prior, Weights
from scratch cimport scratch
from search cimport Beams, Hypothesis, Rules, best_readings, search


cdef class Search:
    """A language and a set of rules, ready to be run on any lattice from any thread."""

    cdef Prior prior
    cdef Rules rules
    cdef Py_ssize_t classes
    cdef object buffers

    def __cinit__(
        self,
        const uint8_t[::1] kinds not None,
        Weights weights,
        NgramTable ngrams=None,
        WordTrie dictionary=None,
        WordTrie favourites=None,
        WordTrie lexicon=None,
        const uint8_t[::1] allowed=None,
        const int16_t[:, ::1] transitions=None,
        const uint8_t[::1] accepting=None,
        bint letters_only=False,
    ):
        cdef WordTrie trie
        self.classes = kinds.shape[0]
        if not 2 <= self.classes < 2**16:
            raise ValueError("an alphabet begins with noise and the space, and has under 65,536")
        for trie in (dictionary, favourites, lexicon):
            if trie is not None and trie.classes != self.classes:
                raise ValueError("a trie was made for another alphabet")
        self.buffers = (
            kinds, ngrams, dictionary, favourites, lexicon, allowed, transitions, accepting
        )
        memset(&self.prior, 0, sizeof(Prior))
        memset(&self.rules, 0, sizeof(Rules))
        self.prior.kinds = &kinds[0]
        self.prior.weights, self.prior.letters_only = weights, letters_only
        if dictionary is not None:
            self.prior.dictionary = dictionary.trie
        if ngrams is not None:
            if dictionary is None:
                raise ValueError("n-grams need the dictionary's symbols")
            self.prior.ngrams = ngrams.table
        if favourites is not None:
            self.prior.favourites = favourites.trie
        if lexicon is not None:
            self.rules.lexicon = lexicon.trie
        if allowed is not None:
            if allowed.shape[0] != self.classes:
                raise ValueError("`allowed` needs one flag for each class")
            self.rules.allowed = &allowed[0]
        if transitions is not None:
            if accepting is None or not 0 < accepting.shape[0] == transitions.shape[0]:
                raise ValueError("an automaton needs one accepting flag for each state")
            if transitions.shape[1] != self.classes:
                raise ValueError("an automaton needs one transition for each class")
            self.rules.transitions = &transitions[0, 0]
            self.rules.accepting = &accepting[0]
            self.rules.states = transitions.shape[0]

    def run(
        self,
        const int32_t[:, ::1] spans not None,
        const float[::1] span_scores not None,
        const float[:, ::1] log_probs not None,
        int width,
        float margin,
        float spread,
        int most_classes,
        int most,
    ):
        """Return up to `most` of (score, score by sight alone, labels, segments), best first."""
        cdef Lattice lattice = checked_lattice(spans, span_scores, log_probs, self.classes)
        if width < 1 or most_classes < 1 or <long long>width * (lattice.cuts + 1) > 2**24:
            raise ValueError(f"a beam width of {width} is out of range")
        cdef Py_ssize_t slots = (lattice.cuts + 1) * width
        storage = scratch(slots * sizeof(Hypothesis))
        count_storage = scratch((lattice.cuts + 1 + self.classes) * sizeof(int32_t))
        score_storage = scratch((2 * lattice.cuts + lattice.segments) * sizeof(float))
        cdef int32_t *counts = <int32_t *><char *>count_storage
        cdef float *scores = <float *><char *>score_storage
        cdef Beams beams = Beams(
            <Hypothesis *><char *>storage, &counts[0],
            &scores[0], &scores[lattice.cuts], &scores[2 * lattice.cuts],
            &counts[lattice.cuts + 1], width, 0,
        )
        with nogil:
            search(&lattice, &self.prior, &self.rules, margin, spread, most_classes, &beams)
        most = min(max(most, 0), counts[lattice.cuts])
        cdef Py_ssize_t rank, at, room = <Py_ssize_t>most * lattice.cuts
        out_storage = scratch((3 * most + 1 + room) * sizeof(double))
        cdef double *out = <double *><char *>out_storage
        cdef int32_t *starts = <int32_t *>&out[2 * most]
        cdef int32_t *labels = starts + most + 1
        cdef int32_t *segments = labels + room
        best_readings(&beams, lattice.cuts, most, labels, segments, starts, &out[0])
        return [
            (
                out[2 * rank],
                out[2 * rank + 1],
                [labels[at] for at in range(starts[rank], starts[rank + 1])],
                [segments[at] for at in range(starts[rank], starts[rank + 1])],
            )
            for rank in range(most)
        ]
