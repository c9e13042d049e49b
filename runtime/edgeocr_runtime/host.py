"""What the engine asks of Python: files, networks, threads, and the papers' other methods."""

from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter
from typing import TYPE_CHECKING, Any, ClassVar

from edgeocr_runtime.bundle import MANIFEST, Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.network import Network, Run
from edgeocr_runtime.parallel import for_each

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from edgeocr_runtime.decode.decoders import Decoder
    from edgeocr_runtime.score.scorers import Scorer


@dataclass(frozen=True)
class Host:
    bundle: Bundle
    language: Language | None
    scorer: "Scorer | None" = None  # each in place of the engine's own
    decoder: "Decoder | None" = None
    has_networks: bool = True

    clock: ClassVar[Callable[[], float] | None] = None  # seconds, in place of the system's
    for_each = staticmethod(for_each)

    @property
    def pack_name(self) -> str:
        return self.language.name if self.language else ""

    def load(self, name: str) -> "Buffer":
        if self.language and name == self.pack_name:
            return self.language.content()
        return self.bundle.manifest() if name == MANIFEST else self.bundle.read(name)

    def open_network(self, name: str, content: bytes, threads: int) -> Run:
        return Network(self.bundle.folder / name, content, threads)

    def score(self, strip: Bytes) -> Lattice:
        assert self.scorer
        return self.scorer.score(strip)

    def decode(self, lattice: tuple[Any, ...], constraints: Constraints | None) -> list[Reading]:
        assert self.decoder
        return self.decoder.decode(Lattice(*lattice), constraints or FREE)


def now() -> float:
    """In milliseconds."""
    return 1000 * (Host.clock or perf_counter)()
