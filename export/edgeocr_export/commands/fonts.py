"""The flags `--fonts` and `--run`."""

from argparse import Namespace

from edgeocr_export.synth.fonts import FONT_FOLDERS, Fonts, load_fonts


def system_fonts(args: Namespace, unseen: bool = False) -> Fonts:
    return load_fonts(args.run, args.fonts or FONT_FOLDERS, unseen)
