"""The kinds of constraint that the engine compiles."""

import warnings

from edgeocr_runtime.native.binding import Constraint, Reader

_KINDS = ("allow", "pattern", "words", "lexicon")  # as cython_ext/c/edgeocr.h numbers them


def compile_as(reader: Reader, kind: str, text: str) -> Constraint:
    compiled = reader.compile(_KINDS.index(kind), text.encode("utf-8", "surrogatepass"))
    if compiled.warning:
        warnings.warn(compiled.warning, stacklevel=2)
    return compiled
