import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import edgeocr
import pictures

IMAGES = [
    pictures.lines([f"Order {n}{n} of row {row}" for row in range(7)], 18 + n) for n in range(6)
]


def test_threads_give_the_same_results_as_a_series(reader):
    jobs = [(image, options) for image in IMAGES for options in ({}, {"lexicon": ["row", "order"]})]
    expected = [reader.read(image, **options) for image, options in jobs]
    shared, threads_before = edgeocr.Reader(threads=2), threading.active_count()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda job: shared.read(job[0], **job[1]), jobs * 2)) == expected * 2
    assert threading.active_count() == threads_before


FORKED_READ = """
import os, sys, edgeocr
from edgeocr._cli.options import SAMPLE

reader = edgeocr.Reader(threads=2)
stream = edgeocr.Stream(reader)
before = reader.read(SAMPLE), stream.update(SAMPLE).text
if not (child := os.fork()):
    os._exit((reader.read(SAMPLE), stream.update(SAMPLE).text) != before or not before[1])
sys.exit(os.waitpid(child, 0)[1] or reader.read(SAMPLE) != before[0])
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process_reads_with_its_parents_reader_and_stream():
    subprocess.run([sys.executable, "-c", FORKED_READ], check=True, timeout=300)


def test_readers_and_results_pickle(reader):
    result = reader.read(IMAGES[0])
    assert pickle.loads(pickle.dumps(reader)).read(IMAGES[0]) == pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize(
    "options", [{"threads": 0}, {"threads": "2"}, {"decoder": "x"}, {"model": 3}]
)
def test_a_bad_reader_option_is_named(options):
    with pytest.raises(edgeocr.InputError, match=next(iter(options))):
        edgeocr.Reader(**options)


WATCHED_READ = """
import os, sys

def watch(event, args):
    if event.startswith("socket.") or (event == "open" and args[2] & (os.O_WRONLY | os.O_RDWR)):
        print(event, args)
    if event == "import" and args[0] == "onnxruntime" and os.getenv("ORT_DISABLE_TELEMETRY") != "1":
        print("telemetry is on")
        os._exit(1)  # before the library loads

sys.addaudithook(watch)
import edgeocr
from edgeocr._cli.options import SAMPLE

edgeocr.read(SAMPLE)
print(sorted({"torch", "sklearn", "onnx", "scipy", "edgeocr_export"} & set(sys.modules)))
"""


def test_reading_writes_nothing_sends_nothing_and_imports_no_training_library(tmp_path):
    places = dict.fromkeys(("HOME", "TMPDIR", "XDG_CACHE_HOME"), str(tmp_path))
    environment = os.environ | places | {"ORT_DISABLE_TELEMETRY": "0"}
    command = [sys.executable, "-B", "-c", WATCHED_READ]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[]\n", "")
    assert not list(tmp_path.iterdir())
