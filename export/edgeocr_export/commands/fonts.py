"""`edgeocr-export fonts` and `material`, and the flags `--fonts` and `--run`."""

from argparse import Namespace

from edgeocr_export.synth.fonts import FONT_FOLDERS, Fonts, load_fonts
from edgeocr_export.synth.fontsource import unpack_family
from edgeocr_export.synth.material import Material
from edgeocr_export.synth.texts import Texts


def fonts(args: Namespace) -> None:
    for index, package in enumerate(sorted(args.packages)):
        unpack_family(
            package, args.out / package.stem, heaviest=index % 2 == 1, italic=index % 3 == 0
        )


def material(args: Namespace) -> None:
    system_material(args).save(args.out)


def system_fonts(args: Namespace, unseen: bool = False) -> Fonts:
    return load_fonts(args.run, args.fonts or FONT_FOLDERS, unseen)


def system_material(args: Namespace) -> Material:
    return Material.installed(system_fonts(args), Texts(), args.fonts or FONT_FOLDERS)
