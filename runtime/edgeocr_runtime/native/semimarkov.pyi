import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.native.language import NgramTable, WordTrie

def best_parses(
    cuts: NDArray[np.float32],
    choices: NDArray[np.int32],
    scores: NDArray[np.float32],
    kinds: NDArray[np.uint8],
    terms: dict[str, float],
    ngrams: NgramTable | None,
    dictionary: WordTrie | None,
    lexicon: WordTrie | None,
    closed: bool,
    word_slots: int,
) -> list[tuple[float, list[int]]]: ...
