"""Train the learned decoder: a random forest on edges, then a structured perceptron on paths."""

import json
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from tqdm import trange

from edgeocr_export.onnx_export.estimators import export_forest
from edgeocr_export.synth.strips import Sample
from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.decode.choices import Indices
from edgeocr_runtime.decode.hypotheses import Features, Graph, build_graph
from edgeocr_runtime.decode.learned import FOREST, PATH_FEATURES, WEIGHTS, best_paths, with_forest
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.stages import Stages

_TREES, _LEAVES = 12, 200
_EPOCHS = 6
_RATE = 0.01
# Starting from the scorer's own log odds keeps a path's weight in about nats.
_START = {"class score": 1.0, "cut score": 1.0, "gap score": 1.0, "trigram": 0.3, "character": 0.7}


@dataclass(frozen=True, slots=True)
class Lesson:
    graph: Graph
    truth: Indices  # the edges of the path that spells the label


def learn_decoder(
    bundle: Bundle, language: Language, samples: Iterable[Sample]
) -> dict[str, bytes]:
    """The forest and the perceptron each get half, so that the forest's score is not overrated."""
    scorer, lessons = Stages(bundle, None), []
    for sample in samples:
        graph = build_graph(
            scorer.score(np.ascontiguousarray(sample.pixels)), bundle.alphabet, language
        )
        if (truth := true_path(graph, bundle.alphabet.characters, sample)) is not None:
            lessons.append(Lesson(graph, truth))
    if len(lessons) < 10:
        raise InputError("too few lines could be read to learn from")
    inputs = np.concatenate([lesson.graph.edge_features for lesson in lessons[::2]])
    on_path = [np.isin(np.arange(len(lesson.graph.edges)), lesson.truth) for lesson in lessons[::2]]
    forest = RandomForestClassifier(
        _TREES, max_leaf_nodes=_LEAVES, max_features=0.4, class_weight="balanced", random_state=0
    ).fit(inputs, np.concatenate(on_path).astype(np.int64))
    rest = lessons[1::2]
    chances = forest.predict_proba(np.concatenate([lesson.graph.edge_features for lesson in rest]))[
        :, 1
    ]
    shares = np.split(chances, np.cumsum([len(lesson.graph.edges) for lesson in rest])[:-1])
    weights = perceptron(rest, [with_forest(x.graph, c) for x, c in zip(rest, shares, strict=True)])
    named = {
        name: round(float(weight), 4) for name, weight in zip(PATH_FEATURES, weights, strict=True)
    }
    return {
        FOREST: export_forest(forest, inputs[:5000]),
        WEIGHTS: json.dumps(named, indent=1).encode(),
    }


def true_path(graph: Graph, characters: str, sample: Sample) -> Indices | None:
    """Of the paths that spell the label, the likeliest by sight."""
    text, spelled = sample.text.replace("\0", "").strip() + " ", characters
    if sample.caseless:
        text, spelled = lower(text), lower(characters)
    sights = graph.edge_features[:, :3].sum(axis=1).tolist()
    best: list[dict[int, tuple[float, tuple[int, ...]]]] = [{} for _ in graph.labels]
    best[0][0] = 0.0, ()
    for edge, (source, target) in enumerate(graph.edges.tolist()):
        for length, (score, path) in best[source].items():
            rival = best[target].get(length + 1, (-np.inf,))[0]
            if (
                text[length : length + 1] == spelled[graph.labels[target]]
                and score + sights[edge] > rival
            ):
                best[target][length + 1] = score + sights[edge], (*path, edge)
    return np.array(best[-1][len(text)][1]) if len(text) in best[-1] else None


def perceptron(lessons: list[Lesson], features: list[Features]) -> Features:
    """Collins's, averaged. A path that spells the right text is right, however it is cut."""
    weights = np.array([_START.get(name, 0.0) for name in PATH_FEATURES], np.float32)
    edge_spread = np.concatenate(features).std(axis=0)
    triple_spread = np.concatenate([lesson.graph.triple_features for lesson in lessons]).std(axis=0)
    steps = (
        _RATE / np.maximum(np.concatenate([edge_spread, triple_spread]), 0.3) ** 2
    )  # standardizes
    rng, history = np.random.default_rng(0), []
    for _ in trange(_EPOCHS, desc="perceptron"):
        for index in rng.permutation(len(lessons)):
            graph, truth = lessons[index].graph, lessons[index].truth
            ((_, found),) = best_paths(graph, features[index], weights, 1)
            if not np.array_equal(*(graph.labels[graph.edges[path, 1]] for path in (found, truth))):
                right, wrong = (_summed(graph, features[index], path) for path in (truth, found))
                weights = (weights + steps * (right - wrong)).astype(np.float32)
            history.append(weights)
    return np.asarray(np.mean(history, axis=0), np.float32)


def _summed(graph: Graph, edge_features: Features, path: Indices) -> Features:
    on_path = np.isin(graph.triples, path).all(axis=1)
    return np.concatenate(
        [edge_features[path].sum(axis=0), graph.triple_features[on_path].sum(axis=0)]
    )
