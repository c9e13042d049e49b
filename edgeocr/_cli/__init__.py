"""The command `edgeocr`."""

import sys
import warnings
from collections.abc import Sequence

from edgeocr._cli import bench, binarize, images, scan, watch
from edgeocr._cli.options import complain
from edgeocr._cli.output import checked_output
from edgeocr._cli.slips import check_first_word
from edgeocr_runtime.errors import InputError, ModelError

_COMMANDS = {"bench": bench.main, "binarize": binarize.main, "scan": scan.main, "watch": watch.main}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        with checked_output("utf-8"), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            if _is_command(arguments):
                return _COMMANDS[arguments[0]](arguments[1:])
            check_first_word(arguments[0] if arguments else "", _COMMANDS)
            return images.main(arguments)
    except BrokenPipeError:  # as under `| head`
        return 1
    except (InputError, ModelError, OSError) as error:
        complain(error)
        return 1
    except KeyboardInterrupt:
        return 130


def _is_command(arguments: list[str]) -> bool:
    first, *rest = arguments or [""]
    return first in _COMMANDS and (first != "scan" or scan.is_meant(rest))
