"""The beam search, set up for a model and some constraints."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.constraints.constraint cimport Constraints
from engine.decode.beam cimport Limits, Search
from engine.model.alphabet cimport class_of
from engine.model.model cimport Model
from engine.model.settings cimport Decoding


cdef extern from *:
    const double SPREAD "1.0"  # nats beyond the margin, for what a word's bonus may yet add


cdef enum:
    MOST_READINGS = 6


cdef inline Search visual_search(const Model *model) noexcept nogil:
    """With no language and no constraints."""
    cdef Search search
    memset(&search, 0, sizeof(Search))
    search.alphabet, search.language.kinds = &model.alphabet, model.alphabet.kinds
    return search


cdef inline Search search_under(const Model *model, Constraints constraints) noexcept nogil:
    cdef Search search = visual_search(model)
    search.allowed, search.pattern = constraints.allowed, constraints.pattern
    if constraints.lexicon:
        search.lexicon = constraints.lexicon.trie
    if constraints.favourites:
        search.language.favourites = constraints.favourites.trie
    search.language.weights.favourite_bonus = model.settings.weights.favourite_bonus
    if not constraints.prescribed:
        search.language.weights = model.settings.weights
        search.language.hyphen = class_of(&model.alphabet, ord("-"))
        search.language.ngrams = model.language.ngrams
        search.language.dictionary = model.language.dictionary
        search.language.letters_only = model.settings.decoding.letters_only != 0
    return search


cdef inline Limits usual_limits(const Model *model) noexcept nogil:
    cdef const Decoding *settings = &model.settings.decoding
    return Limits(
        <int32_t>settings.beam_width, settings.margin, settings.margin + SPREAD,
        <int32_t>settings.most_classes, MOST_READINGS,
    )
