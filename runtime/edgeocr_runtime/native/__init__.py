"""The Cython modules. Their sources are in cython_ext/."""
