"""Hand a pattern of Python's `re` to the engine, which parses it."""

import re
import unicodedata

from edgeocr_runtime.constraints.kinds import compile_as
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.native.binding import Constraint, Reader

_AS_PYTHON = "(?#python)"  # where Java's syntax differs, the engine otherwise refuses to choose
_FLAGS = {re.ASCII: "(?a)", re.IGNORECASE: "(?i)", re.VERBOSE: "(?x)"}  # that matter in one line
_ESCAPE = re.compile(r"\\(?:N\{([\w -]+)\}|.)", re.DOTALL)


def compile_pattern(reader: Reader, pattern: str | re.Pattern[str]) -> Constraint:
    """It accepts what `re.fullmatch` does."""
    try:
        return compile_as(reader, "pattern", for_engine(pattern))
    except InputError as error:
        raise naming(pattern, error) from None


def for_engine(pattern: str | re.Pattern[str]) -> str:
    source, flags = (pattern, 0) if isinstance(pattern, str) else (pattern.pattern, pattern.flags)
    inline = "".join([own for flag, own in _FLAGS.items() if flags & flag])
    return _AS_PYTHON + inline + _ESCAPE.sub(_by_number, source)


def naming(pattern: str | re.Pattern[str], error: InputError) -> InputError:
    """The engine's refusal of a pattern, with the pattern in it."""
    source = pattern if isinstance(pattern, str) else pattern.pattern
    return InputError(
        str(error).replace("the pattern cannot", f"the pattern {source[:80]!r} cannot", 1)
    )


def _by_number(escape: re.Match[str]) -> str:
    r"""The engine has no table for \N{EM DASH}. It refuses one that is left, but for a comment."""
    try:
        return f"\\U{ord(unicodedata.lookup(escape[1])):08x}" if escape[1] else escape[0]
    except (KeyError, TypeError):  # TypeError: the name is of a sequence
        return escape[0]
