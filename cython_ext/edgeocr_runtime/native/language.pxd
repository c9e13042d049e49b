from engine.model.ngram cimport Ngrams
from engine.model.trie cimport Trie


cdef class NgramTable:
    cdef Ngrams table
    cdef object buffers  # keeps the memory alive


cdef class WordTrie:
    cdef Trie trie
    cdef Py_ssize_t classes
    cdef object buffers
