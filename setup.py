"""Builds the native modules. Everything else is in pyproject.toml."""

import gc
import os
import runpy
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

gc.disable()  # the collector would take half of Cython's time, and free little
generate = runpy.run_path("cython_ext/generate.py")
headers = ["cython_ext/c/edgeocr.h", "cython_ext/python/cpu.h"]
headers.append(str(generate["write_unicode_table"](Path("build/include"))))
# Fused multiply-adds would round differently on ARM and x86.
FLAGS = ["-ffp-contract=off", "-fno-math-errno", "-g0"] if sys.platform != "win32" else []

RUNNER = Path("cython_ext/python/runner.pyx")


def extension(source, *c_sources, flags=(), depends=()):
    return Extension(
        f"edgeocr_runtime.native.{source.stem}",
        [str(source), *c_sources],
        include_dirs=[str(Path(header).parent) for header in headers],
        extra_compile_args=[*FLAGS, *flags],
        depends=list(map(str, depends)),
    )


extensions = [
    extension(source)
    for folder in ("python", "papers")
    for source in sorted(Path("cython_ext", folder).glob("*.pyx"))
    if source != RUNNER
]
if sys.platform == "linux":  # cpu.h says whether a CPU can import it
    wide = ["-mavx2", "-mfma"] if sysconfig.get_platform().endswith("x86_64") else []
    parts = sorted(Path("cython_ext/c/runner").glob("*.h"))
    extensions.append(
        extension(RUNNER, "cython_ext/c/runner/runner.c", flags=["-O3", *wide], depends=parts)
    )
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
