"""The engine behind `edgeocr`. Nothing here is public: import `edgeocr` instead."""

import os

# ONNX Runtime reports to its vendor unless this is set before the library loads.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
