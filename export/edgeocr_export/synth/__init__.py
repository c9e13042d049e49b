"""Synthetic text: fonts, strings, strips and scenes."""
