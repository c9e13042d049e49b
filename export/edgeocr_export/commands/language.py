"""`edgeocr-export language`"""

import warnings
from argparse import Namespace
from pathlib import Path

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.wordlists import count_tokens, read_entries
from edgeocr_export.language.codes import CODES
from edgeocr_export.language.corpus import CorpusBuilder
from edgeocr_export.language.pack import build_pack, check_replaceable_pack
from edgeocr_export.language.sources import vocabulary_of
from edgeocr_runtime.files import write_whole


def language(args: Namespace) -> None:
    check_replaceable_pack(args.out)
    by_code = args.source in CODES or not Path(args.source).is_file()
    files = args.add if by_code else [Path(args.source), *args.add]
    own = count_tokens([entry for path in files for entry in read_entries(path)])
    builder = CorpusBuilder(
        frozenset(count_tokens(read_entries(args.exclude)) if args.exclude else ())
    )
    if by_code:
        vocabulary = vocabulary_of(args.source, args.spelling_list)
        builder.add_language(vocabulary)
        if unknown := "".join(char for char in vocabulary.letters() if char not in ALPHABET):
            warnings.warn(
                f"the default model cannot read {unknown}: "
                f"`finetune --language {vocabulary.code}` makes one that can",
                stacklevel=1,
            )
    if args.data:
        builder.add_labels(args.data)
    builder.add_text(own)
    pack = build_pack(builder.build(), args.budget, args.order, args.word_budget)
    write_whole(args.out, pack.to_bytes())
    print(f"{args.out}: {args.out.stat().st_size:,} bytes, {len(pack.entries):,} n-grams")
