"""Train PhotoOCR's own scorer with scikit-learn."""
