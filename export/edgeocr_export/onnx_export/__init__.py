"""From checkpoints to a bundle of ONNX files."""
