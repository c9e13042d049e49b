"""Check an APK's native libraries, size and permissions. Exits with what is wrong.

python check_apk.py APK BINARY    BINARY is as for elf.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZipFile

import elf

MOST_BYTES = 7_000_000
PAGE = 16_384
OURS = {f"lib/{abi}/libedgeocr.so" for abi in ("arm64-v8a", "armeabi-v7a", "x86_64")}


def problems(apk, binary, folder):
    with ZipFile(apk) as archive:
        names = [name for name in archive.namelist() if name.endswith(".so")]
        libraries = {name: archive.extract(name, folder) for name in names}
    print(f"{apk}: {apk.stat().st_size:,} bytes")
    if libraries.keys() != OURS:
        yield f"it must hold our library for each ABI, and no other: {sorted(libraries)}"
    offered = elf.known_in(binary, "libc.so") | elf.known_in(binary, "libm.so")
    for name, path in libraries.items():
        if missing := elf.symbols(path, defined=False).keys() - offered:
            yield f"{name} needs these, which are not known to be in Android: {sorted(missing)}"
        if min(elf.alignments(path)) < PAGE:
            yield f"{name} is not aligned for 16 KB pages"
    if apk.stat().st_size > MOST_BYTES:
        yield f"it is over {MOST_BYTES:,} bytes"
    listing = subprocess.check_output(["aapt", "dump", "permissions", apk], text=True)
    if (asked := listing.split("'")[1::2]) != ["android.permission.CAMERA"]:
        yield f"it must ask for the camera alone, not {asked}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit("\n".join(problems(*map(Path, sys.argv[1:]), scratch)) or 0)
