"""What a shared library needs and offers, from readelf.

python elf.py BINARY NAME    prints the symbols that Android's library NAME is known to have

BINARY is a library that was built with the NDK. What it takes from Android is known to be there.
"""

import re
import subprocess
import sys

# Of ISO C, and so in every Android, but not used by that binary. glibc's header renames setjmp.
STANDARD = {
    "libc.so": {"_setjmp", "abs", "labs", "llabs", "longjmp", "raise", "strcat", "strcpy"},
    "libm.so": {"expm1", "hypot", "log1p", "remainder"}
    | {
        name + suffix
        for name in ("ceil", "floor", "fmax", "fmin", "lrint", "rint", "round", "sqrt", "trunc")
        for suffix in ("", "f")
    },
}


def readelf(library, option):
    command = ["readelf", "--wide", option, str(library)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def symbols(library, defined):
    """Each name, with the number of its version if it has one."""
    rows = [row.split() for row in readelf(library, "--dyn-syms").splitlines()]
    return {
        row[7].partition("@")[0]: row[8].strip("()") if len(row) > 8 else None
        for row in rows
        if len(row) > 7 and row[0][:-1].isdigit() and (row[6] != "UND") == defined
    }


def imports(library, source):
    needs = readelf(library, "--version-info").partition("Version needs")[2].split("File: ")
    versions = re.findall(
        r"Flags: \w+ +Version: (\d+)", next(n for n in needs if n.startswith(source))
    )
    return {name for name, version in symbols(library, False).items() if version in versions}


def known_in(binary, name):
    return imports(binary, name) | STANDARD.get(name, set())


def alignments(library):
    rows = [row.split() for row in readelf(library, "--program-headers").splitlines()]
    return [int(row[-1], 16) for row in rows if row[:1] == ["LOAD"]]


if __name__ == "__main__":
    print("\n".join(sorted(known_in(*sys.argv[1:]))))
