"""Feed the native layout wild pages. Each must come back sound, with every word accounted for."""

import math
import random
import sys

from edgeocr_runtime.native.layout import arrange

WILD = [math.nan, math.inf, -math.inf, 1e308, -1e308, 1e7, -1e7, 9e6, 1e-320, 0.0]
TEXTS = ["the", "harbour", "Wall", "12", "|", "•", "", "end.", "to:", "אב"]


def word(text, x, y, width=40.0, height=20.0):
    return text, ((x, y), (x + width, y), (x + width, y + height), (x, y + height)), 0.9


def wild_page(rng):
    """Rows of words that are in columns, but for some with any text, size, place or corner."""
    words, lines, damage = [], [], rng.choice([0, 0.01, 0.1, 1])
    scale = rng.choice([1, 1, 1, 1e-9, 0.01, 5000])

    def harmed(value):
        if rng.random() >= damage:
            return value
        return rng.choice([*WILD, value + rng.gauss(0, 15), rng.uniform(-900, 900)])

    for number in range(rng.randrange(60)):
        count = rng.choice([0, 1, 5, 5, 5, 5, 11])
        for at in range(count):
            x, y = harmed(number % 3 * 260 + at * 47) * scale, harmed(number // 3 * 26) * scale
            text, quad, sure = word(rng.choice(TEXTS), x, y, harmed(40) * scale, harmed(20) * scale)
            words.append((text, tuple((harmed(x), harmed(y)) for x, y in quad), harmed(sure)))
        lines.append(count)
    return words, lines


def check(words, counts, whole, right_to_left=False):
    order, line_ends, block_ends = arrange(words, [(n, whole) for n in counts], right_to_left)
    owners = [line for line, count in enumerate(counts) for _ in range(count)]
    assert len(set(order)) == len(order) and set(order) <= set(range(len(words)))
    for ends, total in (line_ends, len(order)), (block_ends, len(line_ends)):
        assert [0, *ends] == sorted({0, *ends}) and [0, *ends][-1] == total
    for start, end in zip([0, *line_ends], line_ends, strict=False):
        assert order[start:end] == sorted(order[start:end])
        assert owners[order[start]] == owners[order[end - 1]]
    if whole:
        assert (len(order), len(line_ends)) == (len(words), sum(map(bool, counts)))
    return order


def fuzz(rounds):
    for seed in range(rounds):
        rng = random.Random(seed)
        check(*wild_page(rng), rng.random() < 0.5, rng.random() < 0.2)


if __name__ == "__main__":
    fuzz(int(sys.argv[1]))
