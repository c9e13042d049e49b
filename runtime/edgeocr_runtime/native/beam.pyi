import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.native.language import NgramTable, WordTrie

class Search:
    def __init__(
        self,
        kinds: NDArray[np.uint8],
        weights: dict[str, float],
        ngrams: NgramTable | None = None,
        dictionary: WordTrie | None = None,
        favourites: WordTrie | None = None,
        lexicon: WordTrie | None = None,
        allowed: bytes | None = None,
        transitions: NDArray[np.int16] | None = None,
        accepting: NDArray[np.uint8] | None = None,
        letters_only: bool = False,
    ) -> None: ...
    def run(
        self,
        spans: NDArray[np.int32],
        span_scores: NDArray[np.float32],
        log_probs: NDArray[np.float32],
        width: int,
        margin: float,
        spread: float,
        most_classes: int,
        most: int,
    ) -> list[tuple[float, float, list[int], list[int]]]: ...
