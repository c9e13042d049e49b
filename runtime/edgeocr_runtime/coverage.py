"""Which parts of a frame some lines already cover."""

from collections.abc import Iterable, Sequence

from edgeocr_runtime.native.bands import Cover
from edgeocr_runtime.rectify import Band


def cover_of(bands: Iterable[Band]) -> Cover:
    cover = Cover()
    for band in bands:
        cover.add(band.ribs)
    return cover


def unrepeated(ranked: Sequence[tuple[Band, bool]]) -> list[int]:
    """Indices of the bands that no earlier one covers. A band's flag lets it cover."""
    cover, kept = Cover(), []
    for index, (band, covers) in enumerate(ranked):
        if cover.share(band.ribs) < 0.5:
            kept.append(index)
            if covers:
                cover.add(band.ribs)
    return kept
