"""Where training runs, and settings of the whole process that make it quicker."""

import ctypes
import multiprocessing
import os
import platform
from typing import TypeVar

import cv2
import torch

from edgeocr_runtime.errors import InputError

_Network = TypeVar("_Network", bound=torch.nn.Module)
CPU = torch.device("cpu")


def prepare_process(seed: int, threads: int | None) -> None:
    torch.manual_seed(seed)
    torch.set_num_threads(threads or torch.get_num_threads())
    torch.set_flush_denormal(True)
    torch.backends.cudnn.benchmark = True  # batches have few shapes
    cv2.setNumThreads(0)  # the images are too small to share out
    _keep_freed_memory()


def chosen_device(name: str | None) -> torch.device:
    if name == "cuda" and not torch.cuda.is_available():
        raise InputError("PyTorch finds no CUDA device: use --device cpu, or its CUDA build")
    return torch.device(name or ("cuda" if torch.cuda.is_available() else "cpu"))


def placed(network: _Network, device: torch.device) -> _Network:
    network.to(device, memory_format=torch.channels_last)  # type: ignore[call-overload]
    return network


def half_precision(device: torch.device) -> bool:
    """Whether it has bfloat16. Emulating that is slower than float32."""
    if device.type == "cuda":
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    return bool(torch.cpu._is_avx512_bf16_supported())


def drawing_workers(device: torch.device, asked: int | None) -> int:
    """On a CPU, the networks need the cores more."""
    if "fork" not in multiprocessing.get_all_start_methods():
        if asked:
            raise InputError("--workers needs a system that can fork")
        return 0
    spare_cores = len(os.sched_getaffinity(0)) - 1 if device.type == "cuda" else 0
    return spare_cores if asked is None else asked


def _keep_freed_memory() -> None:
    """Otherwise glibc maps and clears every large tensor afresh, at each step."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 2**30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 2**25)
