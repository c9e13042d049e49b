"""Builds the native core. Everything else is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fused multiply-adds would round differently on ARM and x86.
FLAGS = [] if sys.platform == "win32" else ["-ffp-contract=off", "-g0"]
DIRECTIVES = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True}

extensions = [
    Extension(f"edgeocr_runtime.native.{source.stem}", [str(source)], extra_compile_args=FLAGS)
    for source in sorted(Path("cython_ext").glob("*.pyx"))
]
setup(
    ext_modules=cythonize(
        extensions, include_path=["cython_ext"], build_dir="build", compiler_directives=DIRECTIVES
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
