"""Gaussian mixtures of colour, in which each pixel belongs to one component, as in GrabCut."""

import numpy as np
from numpy.typing import NDArray

COMPONENTS = 5
_VARIANCE_FLOOR = 120.0  # grey levels squared
_MOST_SAMPLES = 3000

Floats = NDArray[np.float32]


def expanded(colours: Floats) -> Floats:
    """(pixels, 13): 1, the colour and its products. Every Gaussian's cost is linear in these."""
    products = (colours[:, :, None] * colours[:, None, :]).reshape(-1, 9)
    return np.hstack([np.ones((len(colours), 1), np.float32), colours, products])


class Mixture:
    def __init__(self, samples: Floats) -> None:
        """The components begin as equal slices along the colours' main axis."""
        samples = _thinned(samples)
        colours = samples[:, 1:4] - samples[:, 1:4].mean(axis=0)
        order = np.argsort(np.argsort(colours @ np.linalg.eigh(colours.T @ colours)[1][:, -1]))
        self._fit(samples, order * COMPONENTS // len(order))

    def refit(self, samples: Floats) -> None:
        samples = _thinned(samples)
        self._fit(samples, (self._coefficients @ samples.T).argmin(axis=0))

    def costs(self, samples: Floats) -> Floats:
        """Minus the log density under each pixel's likeliest component."""
        return np.asarray((self._coefficients @ samples.T).min(axis=0), np.float32)

    def _fit(self, samples: Floats, members: NDArray[np.integer]) -> None:
        sums = (members == np.arange(COMPONENTS)[:, None]) @ samples.astype(np.float64)
        sums = sums[sums[:, 0] > 0]
        means = sums[:, 1:4] / sums[:, :1]
        covariances = (sums[:, 4:] / sums[:, :1]).reshape(-1, 3, 3) - means[:, :, None] * means[
            :, None
        ]
        precisions = np.linalg.inv(covariances + _VARIANCE_FLOOR * np.eye(3))
        pulls = (precisions @ means[..., None])[..., 0]
        constants = (pulls * means).sum(axis=1) - np.linalg.slogdet(precisions)[1]
        constants = constants / 2 - np.log(sums[:, 0] / len(samples))
        parts = [constants[:, None], -pulls, precisions.reshape(-1, 9) / 2]
        self._coefficients = np.hstack(parts).astype(np.float32)


def _thinned(samples: Floats) -> Floats:
    return samples[:: len(samples) // _MOST_SAMPLES + 1]
