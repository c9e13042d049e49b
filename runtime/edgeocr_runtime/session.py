"""ONNX Runtime, set up to be a good guest."""

import numpy as np
import onnxruntime
from numpy.typing import NDArray

onnxruntime.disable_telemetry_events()  # in case the app loaded the library before us


class Session:
    def __init__(self, content: bytes, threads: int, outputs: list[str] | None = None) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        options.inter_op_num_threads = 1
        options.log_severity_level = 4
        # Both keep memory for each size of input ever seen.
        options.enable_cpu_mem_arena = False
        options.enable_mem_pattern = False
        # Workers may spin between the layers of a run, but sleep as soon as it ends.
        options.add_session_config_entry("session.force_spinning_stop", "1")
        self._session = onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"])
        self._input = self._session.get_inputs()[0].name
        self._outputs = outputs or [output.name for output in self._session.get_outputs()]

    def __call__(self, batch: NDArray[np.generic]) -> dict[str, NDArray[np.float32]]:
        made = self._session.run(self._outputs, {self._input: batch})
        return dict(zip(self._outputs, made, strict=True))
