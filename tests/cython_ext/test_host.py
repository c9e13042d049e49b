"""What the engine makes of its host's networks, and of a host that fails it."""

import numpy as np
import pytest

import pictures
from edgeocr import ModelError
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.flat import lines_of
from models import altered_reader

PIXELS = load(pictures.lines(pictures.THREE_LINES))


def failing_reader(change, threads=1):
    """It changes the outputs only while its list holds something."""
    failing = []
    return altered_reader(lambda *run: change(*run) if failing else {}, threads), failing


def text_of(reader, stream=None):
    lines = lines_of(reader.read(PIXELS, FREE, None, None, False, stream)[0])
    return " ".join(line.text for line in lines)


@pytest.mark.parametrize("output", ["band", "geometry", "features", "tags", "log_probs", "fit"])
@pytest.mark.parametrize(
    "spoil", [lambda own: own * np.nan, lambda own: own + 1e9, np.ravel, np.float64]
)
def test_nonsense_is_a_model_error_that_names_it(output, spoil):
    reader, failing = failing_reader(
        lambda _, outputs: {name: spoil(own) for name, own in outputs.items() if name == output}
    )
    failing.append(True)
    with pytest.raises(ModelError, match=f"onnx cannot be used: its output '{output}'"):
        text_of(reader)


@pytest.mark.parametrize("threads", [1, 3])
def test_an_interruption_reaches_the_caller_and_spoils_nothing(threads):
    def interrupt(name, outputs):
        if "log_probs" in outputs:
            raise KeyboardInterrupt
        return {}

    (reader, failing), stream = failing_reader(interrupt, threads), binding.Stream()
    expected = text_of(reader)
    failing.append(True)
    for own in (None, stream):
        with pytest.raises(KeyboardInterrupt):
            text_of(reader, own)
    failing.clear()
    assert text_of(reader) == text_of(reader, stream) == expected != ""


def test_a_fit_adds_to_the_score_of_its_segment():
    def lattice_with(fit):
        reader = altered_reader(
            lambda _, own: {"fit": 0 * own["fit"] + fit} if "fit" in own else {}
        )
        return Lattice(*binding.score(reader, pictures.page([(4, 2, "fit 27", 24)], (80, 32))))

    plain, lowered = lattice_with(0), lattice_with(-2)
    is_character = plain.spans[:, 0] > 0
    assert is_character.sum() >= 6
    assert lowered.span_scores == pytest.approx(plain.span_scores - 2 * is_character, abs=1e-5)
