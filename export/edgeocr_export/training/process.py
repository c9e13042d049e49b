"""Settings of the whole process that make training quicker."""

import ctypes
import platform

import cv2
import torch


def prepare_process(seed: int, threads: int | None) -> None:
    torch.manual_seed(seed)
    torch.set_num_threads(threads or torch.get_num_threads())
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)  # the images are too small to share out
    _keep_freed_memory()


def _keep_freed_memory() -> None:
    """Otherwise glibc maps and clears every large tensor afresh, at each step."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 2**30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 2**25)
