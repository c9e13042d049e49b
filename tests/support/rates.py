"""Judge the networks by a rate over many drawn samples, since any one sample may be a near tie.

Put a bar at least three standard errors under today's rate, taking no errors as one.
Vary the text as well as its size: the networks tend to make one error at every size.
`pytest -rP` prints each rate, and `pytest --perturb SEED` shows how far it moves.
"""

import string
import zlib
from difflib import get_close_matches

import numpy as np

_FILLINGS = {"#": string.digits, "@": "ABCDEFGHJKLMNPRSTUVWXYZ"}  # I, O and Q are as digits


def assert_rate(outcomes, least):
    """Each outcome is (what was read, the right value), and then whatever names its sample."""
    outcomes = list(outcomes)
    assert len(outcomes) >= 10, "too few samples for a rate"
    wrong = [outcome for outcome in outcomes if outcome[0] != outcome[1]]
    right = len(outcomes) - len(wrong)
    report = f"{right} of {len(outcomes)} are right, and {least:.0%} must be"
    print(report)
    assert right / len(outcomes) >= least, "\n".join([report, *map(repr, wrong)])


def seeded(name):
    """By a name, so that adding a test changes no other test's samples."""
    return np.random.default_rng(zlib.crc32(repr(name).encode()))


def filled(template, rng):
    """With a digit for each # and a capital for each @."""
    return "".join(rng.choice(list(_FILLINGS.get(char, char))) for char in template)


def nearest(lines, printed):
    """What each line is a reading of, for a test of their order and not of their spelling."""
    lowered = {text.lower(): text for text in printed}
    matches = [get_close_matches(line.text.lower(), lowered, 1, 0.7) for line in lines]
    return [lowered[match[0]] if match else None for match in matches]
