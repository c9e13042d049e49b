"""Checked views of the n-gram table and of tries, for the papers' decoders and the builder."""

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from engine.model.ngram cimport Context, advance, find_cost
from engine.model.trie cimport follow, tier
from engine.support.checksums cimport scramble

import numpy as np


cdef class NgramTable:
    def __cinit__(
        self, const uint32_t[::1] buckets not None, const uint32_t[::1] entries not None, int order
    ):
        if not 2 <= buckets.shape[0] < 2**31 or entries.shape[0] >= 2**31 or not 1 <= order <= 8:
            raise ValueError("an n-gram table needs a bucket, and an order from 1 to 8")
        self.buffers = buckets, entries
        self.table.buckets = &buckets[0]
        self.table.entries = &entries[0] if entries.shape[0] else NULL
        self.table.bucket_count = buckets.shape[0] - 1
        self.table.entry_count = entries.shape[0]
        self.table.order = order

    def cost(self, uint64_t key):
        """In nats. None if the table lacks it."""
        cdef int sixteenths = find_cost(&self.table, key)
        return None if sixteenths < 0 else sixteenths / 16.0

    def log_scores(self, bytes symbols not None):
        """The score of each symbol, given those before it."""
        cdef Context context = Context(0, 0)
        return [advance(&self.table, &context, symbol) for symbol in symbols]

    def last_scores(self, const uint8_t[:, :] grams not None):
        """The score of each row's last symbol, given the others."""
        array = np.zeros(grams.shape[0], np.float32)
        cdef float[::1] scores = array
        cdef Context context
        cdef Py_ssize_t row, column
        with nogil:
            for row in range(grams.shape[0]):
                context.symbols, context.length = 0, 0
                for column in range(grams.shape[1]):
                    scores[row] = advance(&self.table, &context, grams[row, column])
        return array


cdef class WordTrie:
    def __cinit__(self, const uint32_t[::1] arcs not None, const uint8_t[::1] symbols not None):
        if not 1 <= arcs.shape[0] < 2**31 or symbols.shape[0] < 1:
            raise ValueError("a trie needs its first arc, and a symbol for each class")
        self.buffers = arcs, symbols
        self.classes = symbols.shape[0]
        self.trie.arcs = &arcs[0]
        self.trie.symbols = &symbols[0]
        self.trie.arc_count = arcs.shape[0]

    def tier(self, labels):
        """0 if these classes spell no word, else from 1 (rare) to 3 (common)."""
        cdef uint32_t arc = self.trie.arcs[0]
        cdef Py_ssize_t label
        for label in labels:
            if not 0 <= label < self.classes:
                raise ValueError(f"class {label} is not in the alphabet")
            arc = follow(&self.trie, arc, self.trie.symbols[label])
        return tier(arc)


def scramble_keys(unsigned long long[::1] keys not None):
    """Replace each n-gram key by its hash, for the builder."""
    cdef Py_ssize_t index
    for index in range(keys.shape[0]):
        keys[index] = scramble(keys[index])
