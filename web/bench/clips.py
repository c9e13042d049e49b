"""Write a clip that Chromium takes as its camera: each picture in turn, as if held by hand.

python web/bench/clips.py clip.y4m edgeocr/sample.jpg
"""

import argparse
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageOps


def swaying(image, count):
    """Frames that loop."""
    size = image.shape[1::-1]
    for turn in np.linspace(0, 2 * np.pi, count, endpoint=False):
        move = np.float32([[1, 0, 8 * np.sin(turn)], [0, 1, 4 * np.cos(turn)]])
        yield cv2.warpAffine(image, move, size, borderMode=cv2.BORDER_REPLICATE)


def write_clip(path, images, frames_each, rate):
    """The images are BGR, of one size."""
    height, width = images[0].shape[:2]
    with path.open("wb") as file:
        file.write(f"YUV4MPEG2 W{width} H{height} F{rate}:1 Ip A1:1 C420jpeg\n".encode())
        for image in images:
            for frame in swaying(image, frames_each):
                file.write(b"FRAME\n" + cv2.cvtColor(frame, cv2.COLOR_BGR2YUV_I420).tobytes())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("clip", type=Path)
    parser.add_argument("pictures", type=Path, nargs="+")
    parser.add_argument("--size", type=int, nargs=2, default=(1280, 720))
    parser.add_argument("--frames", type=int, default=60, help="of each picture")
    parser.add_argument("--rate", type=int, default=30, help="frames a second")
    args = parser.parse_args()
    fitted = [ImageOps.fit(Image.open(path).convert("RGB"), args.size) for path in args.pictures]
    write_clip(args.clip, [np.array(own)[..., ::-1] for own in fitted], args.frames, args.rate)
