"""The segmenter and the character network, which train together."""
