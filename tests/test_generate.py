import re
import runpy
from pathlib import Path

import pytest

import edgeocr

ROOT = Path(__file__).parents[1]
GENERATE = runpy.run_path(str(ROOT / "cython_ext" / "generate.py"))
MODULE = """#include "Python.h"
/* Early includes */ INCLUDES #ifdef _OPENMP
/* #### Code section: numeric_typedefs ### */ NUMBERS
/* #### Code section: type_declarations ### */ TYPES
/* #### Code section: module_declarations ### */ DECLARATIONS
/* #### Code section: string_decls ### */ STRINGS
/* #### Code section: module_code ### */ CODE
/* #### Code section: init_module ### */ PYTHON
"""


def test_only_the_parts_that_need_no_python_are_kept():
    kept = GENERATE["without_python"](MODULE).removeprefix(GENERATE["_PREAMBLE"])
    assert kept.split() == ["INCLUDES", "NUMBERS", "TYPES", "DECLARATIONS", "STRINGS", "CODE"]


@pytest.mark.parametrize("cut", ["Early includes", "_OPENMP", "string_decls", "module_code"])
def test_a_missing_cut_is_named_with_the_way_out(cut):
    with pytest.raises(SystemExit, match=f'Cython 3.* lacks .*{cut}.* pip install "Cython>='):
        GENERATE["without_python"](MODULE.replace(cut, "renamed"))


@pytest.mark.parametrize("name", ["pyproject.toml", ".ci/run", "docs/c.md"])
def test_cython_has_the_same_bounds_wherever_it_is_installed(name):
    needs = re.findall(r'"(Cython[^"]*)"', (ROOT / name).read_text("utf-8"))
    assert set(needs) == {GENERATE["CYTHON"]}


def test_the_engine_has_the_packages_version():
    source = (ROOT / "cython_ext" / "c" / "edgeocr.pyx").read_text("utf-8")
    assert re.search(r'edgeocr_version\(.*\s+return "(.*?)"', source)[1] == edgeocr.__version__
