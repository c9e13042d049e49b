"""Right-to-left text, as cython_ext/engine/text/bidi.pxd orders it."""

from edgeocr_runtime.native import binding

has_right_to_left = binding.has_right_to_left
runs_right_to_left = binding.reads_right_to_left  # by the majority of its letters


def reordered(text: str) -> str:
    """Logical text as it is printed from left to right, or the reverse."""
    return text if text.isascii() else binding.reorder(text)
