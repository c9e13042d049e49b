"""Builds the native modules. Everything else is in pyproject.toml."""

import gc
import os
import runpy
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

gc.disable()  # the collector would take half of Cython's time, and free little
generate = runpy.run_path("cython_ext/generate.py")
headers = ["cython_ext/c/edgeocr.h", str(generate["write_unicode_table"](Path("build/include")))]
# Fused multiply-adds would round differently on ARM and x86.
FLAGS = ["-ffp-contract=off", "-fno-math-errno", "-g0"] if sys.platform != "win32" else []

extensions = [
    Extension(
        f"edgeocr_runtime.native.{source.stem}",
        [str(source)],
        include_dirs=[str(Path(header).parent) for header in headers],
        extra_compile_args=FLAGS,
    )
    for folder in ("python", "papers")
    for source in sorted(Path("cython_ext", folder).glob("*.pyx"))
]
# Cython overlooks changes to some .pxd files, and would keep stale C.
edited = max(path.stat().st_mtime for path in Path("cython_ext").rglob("*.pxd"))
stale = any(path.stat().st_mtime < edited for path in Path("build").glob("cython_ext/*/*.c"))
setup(
    ext_modules=cythonize(
        extensions,
        include_path=["cython_ext"],
        build_dir="build",
        force=stale,
        compiler_directives=generate["DIRECTIVES"],
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
