"""How much say the language gets in a fine-tuned bundle."""

from edgeocr_export.finetune.job import Job
from edgeocr_runtime.settings import Settings, changed

# Minutes of training leave the network less sure, and most Cyrillic letters have one shape for
# both cases. So the language gets more say, and the search is wider.
_NEW_SCRIPT = {"case_change": 8.0, "ngram": 0.5, "character_bonus": 1.4, "word_bonus": 2.0}
_NEW_SCRIPT |= {"letter_bonus": 0.5, "code_cost": 1000.0, "oddity_cost": 1000.0}
_WIDE_SEARCH = {"beam_width": 20.0, "most_classes": 8.0, "cut_margin": 8.0, "margin": 9.0}
# But a pack of few words would turn every other word into one of them.
_FEW_WORDS = {"ngram": 0.05, "character_bonus": 0.1, "word_bonus": 0.3, "letter_bonus": 0.03}
_FEW_WORDS |= {"tier_bonus": 0.0, "code_cost": 0.5, "oddity_cost": 0.5}


def settings_for(job: Job, base: Settings) -> Settings:
    settings = changed(base, weights=_NEW_SCRIPT, decoding=_WIDE_SEARCH) if job.new_script else base
    if job.few_words:
        return changed(settings, weights=_FEW_WORDS, reranking={"words": 0.0})
    return settings
