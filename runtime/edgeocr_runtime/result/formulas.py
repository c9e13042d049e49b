"""Keep a spreadsheet from running recognized text as a formula."""

import re

# A sign and an operand. A spreadsheet drops the quotes that open a cell before it looks.
_FORMULA = re.compile(r'[" ]*(?:[+\-@].*\w|=.*[\w"])', re.DOTALL)
_SIGNED_NUMBER = re.compile(
    r'[" ]*[+-] ?[$€£¥₹]? ?[.,]?\d(?:[\d.,]| (?=\d))* ?°?[^\W\d]*\W*'  # and its unit
)


def without_formula(cell: str) -> str:
    """With a leading apostrophe, unless it is harmless as it is."""
    return f"'{cell}" if _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell) else cell


def without_formula_in_csv(text: str) -> str:
    """Where the decimal sign is a comma, spreadsheets cut a CSV at its semicolons."""
    return ";".join(map(without_formula, text.split(";")))
