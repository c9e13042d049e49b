"""The parser of every command."""

from argparse import ArgumentParser
from typing import NoReturn

import edgeocr
from edgeocr._cli.urls import with_urls_cleaned


class Parser(ArgumentParser):
    """It takes `--version`, and its errors are one line."""

    def __init__(self, prog: str, description: str, epilog: str | None = None) -> None:
        super().__init__(prog=prog, description=description, epilog=epilog)
        self.add_argument("--version", action="version", version=f"edgeocr {edgeocr.__version__}")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {with_urls_cleaned(message)} (see {self.prog} --help)\n")
