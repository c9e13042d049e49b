"""Python's way into the engine. edgeocr_runtime wraps the tuples and arrays that it returns.

binding.pyi has the types, and says what each function does.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetPointer
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcpy, memset

from engine cimport calls, scan as scanners, work as works
from engine.constraints cimport constraint as constraints
from engine.constraints.automaton cimport accepts
from engine.constraints.wordlist cimport respelled
from engine.decode cimport run_decoder
from engine.decode.beam cimport Limits, Search, beam_search
from engine.decode.constrained cimport Decoder, as_seen, fitting
from engine.decode.reading cimport Reading, Readings
from engine.decode.searches cimport search_under
from engine.detect cimport detect_lines
from engine.detect.band cimport NOT_DETECTED, Band, Bands, Rib, band_along
from engine.detect.coverage cimport covered_share
from engine.detect.ink cimport band_of_crop
from engine.frame.resize cimport resize_to_bgr, resized_to_grey
from engine.frame.view cimport Box, Plane, frame_of, whole
from engine.header cimport (
    EDGEOCR_BAD_INPUT, EDGEOCR_BGR, EDGEOCR_CONSTRAINT_KINDS, EDGEOCR_GREY, EDGEOCR_NO_MEMORY,
    EDGEOCR_OK, EDGEOCR_RGB, EDGEOCR_YUV420, c_bool, edgeocr_bytes, edgeocr_constraint,
    edgeocr_constraint_kind, edgeocr_error, edgeocr_files, edgeocr_image, edgeocr_options,
    edgeocr_plane, edgeocr_receive, edgeocr_result, edgeocr_scan, edgeocr_scans, edgeocr_task,
    edgeocr_tensor, edgeocr_wanted,
)
from engine.lattice cimport score_strip
from engine.lattice.lattice cimport Lattice, Segment, left_of, set_classes
from engine.lattice.paths cimport Paths, best_paths, context_score, summed_paths
from engine.lattice.segments cimport POOLED_COLUMNS, Cutting, Tag, pool_features, propose_segments
from engine.lattice.splice cimport Window, splice
from engine.layout cimport next_direction
from engine.layout.levels cimport Entry, Level, Levels, gather_levels, new_levels
from engine.layout.lines cimport Blocks, arrange, word_of
from engine.layout.page cimport MOST_WORDS, Page, PageLine, PageText, Region, Word, open_page
from engine.layout.tables cimport Tables, find_tables
from engine.layout.tables.cells cimport Table
from engine.model.alphabet cimport make_alphabet
from engine.model.manifest cimport Manifest, read_manifest
from engine.model.pack cimport read_pack
from engine.model.settings cimport CONFIDENCE_FEATURES, SettingList, Settings, list_defaults
from engine.model.trie cimport Trie
from engine.model.trie_builder cimport TrieBuilder, add_word, finish_trie, start_trie
from engine.recognize cimport recognize, retry
from engine.recognize.attempt cimport Attempt, Attempts, attempt
from engine.recognize.line cimport read_crop
from engine.rectify cimport Framing
from engine.rectify.overhang cimport around_ink
from engine.rectify.sample cimport FINEST, MOST_ROWS, STRIP_HEIGHT, Grid, normalized, sample_strip
from engine.rerank.errors cimport Error, find_errors
from engine.rerank.junk cimport without_junk
from engine.result cimport Result, flatten
from engine.scan cimport serving
from engine.scan.kinds cimport KIND_NAMES
from engine.scan.video cimport Video, forget
from engine.scan.wanted cimport Wanted
from engine.stream cimport state as streams
from engine.stream.votes cimport Votes, fuse
from engine.support.arena cimport Arena, guarded, try_allocate
from engine.support.checksums cimport CrcTables, fill_crc_tables
from engine.support.geometry cimport Point, Quad, clamp
from engine.text.bidi cimport reordered, runs_right_to_left
from engine.text.line cimport (
    Alternative, Line, Lines, confidence_of, in_logical_order, joint_confidence, no_line,
)
from engine.text.outline cimport quad_around, quad_around_lines
from engine.text.text cimport Text, count_with
from engine.text.unicode cimport RUNS_RIGHT_TO_LEFT
from python.direct cimport DIRECT_NETWORK, Direct

import os

import numpy as np

from edgeocr_runtime.errors import InputError, ModelError

cdef extern from "cpu.h":
    bint can_use_runner()
    bint runner_is_quicker()

CAN_USE_RUNNER, RUNNER_IS_QUICKER = can_use_runner(), runner_is_quicker()

include "arguments.pxi"
include "returns.pxi"
include "host.pxi"
include "reader.pxi"
include "scanner.pxi"
include "stages.pxi"
include "derived.pxi"
include "layout.pxi"
include "glyphs.pxi"
include "tables.pxi"
