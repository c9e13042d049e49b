"""Libovický, Neumann, Pecina and Matas's decoder: a forest scores edges, learned weights paths."""

import json

import numpy as np

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.beam import MOST_READINGS, BeamDecoder
from edgeocr_runtime.decode.choices import Indices, allowed_only, as_readings, not_invented
from edgeocr_runtime.decode.hypotheses import (
    EDGE_FEATURES,
    TRIPLE_FEATURES,
    Features,
    Graph,
    build_graph,
)
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native.paths import heaviest
from edgeocr_runtime.network import Network

FOREST, WEIGHTS = "forest.onnx", "path-weights.json"
PATH_FEATURES = (*EDGE_FEATURES, "forest", *TRIPLE_FEATURES)


class LearnedDecoder:
    supports: tuple[str, ...] = ("allow",)

    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        if FOREST not in bundle.checksums:
            raise ModelError(
                f"{bundle.folder} has no forest for the decoder 'learned': "
                "`edgeocr-export learn` adds one"
            )
        self._alphabet, self._language = bundle.alphabet, language
        self._forest, self._beam = (
            Network.classifier(bundle, FOREST),
            BeamDecoder(bundle, None),
        )
        try:
            saved = json.loads(bundle.read(WEIGHTS))
            self._weights = np.array([saved[name] for name in PATH_FEATURES], np.float32)
        except (ValueError, KeyError, TypeError) as error:
            raise ModelError(f"{bundle.folder / WEIGHTS} is damaged: {error!r}") from error

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        if not any(reading.text for reading in self._beam.decode(lattice)[:1]):
            return []  # every path of the graph spells something, even in a blank strip
        graph = build_graph(allowed_only(lattice, constraints), self._alphabet, self._language)
        if not len(graph.edges):
            return []
        features = with_forest(graph, self._forest(graph.edge_features)["probabilities"][:, 1])
        paths = []
        for weight, edges in best_paths(graph, features, self._weights, MOST_READINGS):
            vertices = graph.edges[edges, 1]
            paths.append(
                (weight, graph.labels[vertices].tolist(), graph.segments[vertices].tolist())
            )
        return not_invented(self._beam, lattice, as_readings(self._alphabet, paths), constraints)


def with_forest(graph: Graph, chances: Features) -> Features:
    """The edges' features, and the log of the forest's belief that each is on the true path."""
    return np.column_stack([graph.edge_features, np.log(chances.clip(0, 1) + 0.02)]).astype(
        np.float32
    )


def best_paths(
    graph: Graph, edge_features: Features, weights: Features, most: int
) -> list[tuple[float, Indices]]:
    """(weight, edges) of each. The search runs on the second-order graph, whose nodes are edges."""
    split, count = edge_features.shape[1], len(graph.edges)
    edge_weights = edge_features @ weights[:split]
    opening = np.flatnonzero(graph.edges[:, 0] == 0)
    closing = np.flatnonzero(graph.edges[:, 1] == len(graph.labels) - 1)
    sources = np.concatenate([np.full(len(opening), -1), graph.triples[:, 0], closing])
    targets = np.concatenate([opening, graph.triples[:, 1], np.full(len(closing), count)])
    onward = edge_weights[graph.triples[:, 1]] + graph.triple_features @ weights[split:]
    arc_weights = np.concatenate([edge_weights[opening], onward, np.zeros(len(closing))])
    order = np.argsort(sources, kind="stable")
    arcs = np.column_stack([sources, targets])[order].astype(np.int32) + 1
    labels = np.concatenate([[0], graph.labels[graph.edges[:, 1]], [0]]).astype(np.int32)
    found = heaviest(arcs, arc_weights[order].astype(np.float32), labels, most)
    return [(weight, np.array(nodes[1:-1]) - 1) for weight, nodes in found]
