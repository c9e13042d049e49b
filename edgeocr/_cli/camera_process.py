"""A program for one connection to a network camera. It imports nothing of edgeocr, to start soon.

It takes a pickled URL and timeout in seconds. It pickles the number of frames that the stream
promises, which is 0 for a live one, and then each frame, until one does not come in time.
"""

import os
import pickle
import sys

import cv2


def main() -> None:
    url, timeout = pickle.load(sys.stdin.buffer)
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # OpenCV may log there
    limit = max(round(1000 * timeout), 1)
    limits = cv2.CAP_PROP_OPEN_TIMEOUT_MSEC, limit, cv2.CAP_PROP_READ_TIMEOUT_MSEC, limit
    capture = cv2.VideoCapture(url, cv2.CAP_FFMPEG, limits)
    capture.set(cv2.CAP_PROP_ORIENTATION_AUTO, 1)
    pickle.dump(max(capture.get(cv2.CAP_PROP_FRAME_COUNT), 0), output)
    while (frame := capture.read()[1]) is not None:
        pickle.dump(frame, output, pickle.HIGHEST_PROTOCOL)
        output.flush()


if __name__ == "__main__":
    main()
