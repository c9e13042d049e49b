"""Mean pixel F and time of each binarization, on crops NAME.* with masks NAME.mask.png."""

# Brief run: {dev}/masks

import argparse
import json
from pathlib import Path
from time import perf_counter

import cv2
import numpy as np

import edgeocr
from edgeocr_runtime.binarize import mrf

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, help="black is text in its masks")
folder = parser.parse_args().folder
cv2.setNumThreads(1)

pairs = []
for mask in sorted(folder.glob("*.mask.png")):
    crop = next(path for path in folder.glob(mask.name.replace("mask.png", "*")) if path != mask)
    pairs.append((cv2.imread(str(crop)), cv2.imread(str(mask), cv2.IMREAD_GRAYSCALE) < 128))

for method, edginess in (
    ("otsu", None),
    ("niblack", None),
    ("mrf", mrf.EDGINESS_WEIGHT),
    ("mrf", 0),
):
    mrf.EDGINESS_WEIGHT, start = edginess or 0, perf_counter()
    masks = [edgeocr.binarize(crop, method) for crop, _ in pairs]
    ms = 1000 * (perf_counter() - start) / len(pairs)
    scores = [
        2 * (found & truth).sum() / (found.sum() + truth.sum())
        for found, (_, truth) in zip(masks, pairs, strict=True)
    ]
    print(
        json.dumps(
            {
                "method": method,
                "edginess": edginess,
                "f": round(100 * np.mean(scores), 1),
                "ms": round(ms, 1),
            }
        )
    )
