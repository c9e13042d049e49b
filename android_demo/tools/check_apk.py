"""Check an APK's native library, size and permissions, and its AAR. Exits with what is wrong."""

import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZipFile

import elf

MOST_BYTES = 7_000_000  # beyond ONNX Runtime
PAGE = 16_384
OURS, RUNTIME = (f"lib/arm64-v8a/lib{name}.so" for name in ("edgeocr", "onnxruntime"))


def problems(apk, aar, folder):
    with ZipFile(apk) as archive:
        ours, runtime = (archive.extract(name, folder) for name in (OURS, RUNTIME))
        size = apk.stat().st_size - archive.getinfo(RUNTIME).compress_size
        code = archive.read("classes.dex")
    offered = {own for name in ("c", "m", "dl") for own in elf.known_in(runtime, f"lib{name}.so")}
    needed = elf.symbols(ours, defined=False).keys()
    print(f"{apk}: {size:,} bytes beyond ONNX Runtime; needs {' '.join(sorted(needed))}")
    if missing := needed - offered:
        yield f"these are not known to be in Android: {sorted(missing)}"
    if min(elf.alignments(ours) + elf.alignments(runtime)) < PAGE:
        yield "a native library is not aligned for 16 KB pages"
    if size > MOST_BYTES:
        yield f"it is over {MOST_BYTES:,} bytes beyond ONNX Runtime"
    if b"ai/onnxruntime" in code:
        yield "it holds ONNX Runtime's Java classes, which send its telemetry"
    with ZipFile(aar) as archive:
        native = {name for name in archive.namelist() if name.endswith(".so")}
    if native != {f"jni/{abi}/libedgeocr.so" for abi in ("arm64-v8a", "x86_64")}:
        yield f"the AAR must hold our library for both ABIs, and no other: {sorted(native)}"
    listing = subprocess.check_output(["aapt", "dump", "permissions", apk], text=True)
    if (asked := listing.split("'")[1::2]) != ["android.permission.CAMERA"]:
        yield f"it must ask for the camera alone, not {asked}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit("\n".join(problems(*map(Path, sys.argv[1:]), scratch)) or 0)
