"""The segmenter, whose trunk runs once a strip, and the character network that shares it."""

import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from pathlib import Path

import torch
from torch import Tensor, nn

from edgeocr_export.recognizer.shape import CAREFUL, Shape, shapes_from
from edgeocr_export.training.checkpoint import Checkpoint
from edgeocr_export.training.layers import Conv, Residual
from edgeocr_export.training.prune import Wiring, prune_into, stage_wiring
from edgeocr_runtime.errors import InputError, ModelError

POOLED_COLUMNS = 10  # a longer segment is described by its first columns
# A column's tags are logits: a character starts in it; it is a gap; it is in text that is not ours.
START, GAP, FOREIGN_TAG = range(3)


class Segmenter(nn.Module):
    def __init__(self, shape: Shape) -> None:
        super().__init__()
        at16, at8, at4, size = shape.channels
        self.stem = Conv(1, at16, (4, 4), (2, 2), padding=(1, 1))
        self.rows8 = nn.Sequential(
            Conv(at16, at8, stride=(2, 2)), *(Residual(at8, block) for block in shape.rows8)
        )
        self.rows4 = nn.Sequential(
            Conv(at8, at4, stride=(2, 1)), *(Residual(at4, block) for block in shape.rows4)
        )
        self.row = nn.Sequential(
            Conv(at4, size, (4, 1), padding=(0, 0)),
            *(Residual(size, block, (1, 3)) for block in shape.row),
        )
        self.head = nn.Conv2d(size, 3, 1)

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor]:
        """Return features (n, size, 1, columns) and tags (n, 3, 1, columns)."""
        features = self.features(strips)
        return features, self.head(features)

    def features(self, strips: Tensor) -> Tensor:
        features: Tensor = self.row(self.rows4(self.rows8(self.stem(strips))))
        return features


class CharacterNetwork(nn.Module):
    """Scores a segment from its first, last and mean features, and its width.

    Its *fit* is added to the log odds of cutting just so. It is low for two characters or a part.
    """

    def __init__(self, alphabet: str, shape: Shape) -> None:
        super().__init__()
        self.hidden = shape.hidden
        self.project = nn.Linear(shape.features, 3 * shape.hidden, bias=False)
        self.widths = nn.Parameter(torch.zeros(POOLED_COLUMNS, shape.hidden))
        # "é" is trained as itself + "e" + the acute accent, so rare letters learn from common ones.
        parts = [{char, *unicodedata.normalize("NFD", char)} for char in alphabet]
        names = list(alphabet) + sorted(set().union(*parts) - set(alphabet))
        self.makeup: Tensor
        makeup = torch.tensor([[float(name in part) for name in names] for part in parts])
        self.register_buffer("makeup", makeup, persistent=False)
        self.names = names
        self.head = nn.Parameter(torch.randn(len(names), shape.hidden) * 0.02)
        self.bias = nn.Parameter(torch.tensor([0.0 if c.isascii() else -3.0 for c in alphabet]))
        self.fit = nn.Linear(shape.hidden, 1)
        nn.init.zeros_(self.fit.weight)
        nn.init.zeros_(self.fit.bias)

    def class_weights(self) -> Tensor:
        return self.makeup @ self.head

    def forward(self, features: Tensor, starts: Tensor, ends: Tensor) -> tuple[Tensor, Tensor]:
        """Logits (segments, alphabet) and fits (segments,), from features (columns, size)."""
        # Projecting columns before pooling them is the same sum as the runtime's, but cheaper.
        first, last, each = self.project(features).float().split(self.hidden, dim=1)
        widths = (ends - starts).clamp(1, POOLED_COLUMNS)
        offsets = widths.cumsum(0) - widths
        members = (starts - offsets).repeat_interleave(widths)
        members += torch.arange(len(members), device=members.device)
        hidden = (
            first.index_select(0, starts)
            + last.index_select(0, starts + widths - 1)
            + nn.functional.embedding_bag(members, each.contiguous(), offsets, mode="mean")
            + self.widths.index_select(0, widths - 1)
        ).relu()
        return nn.functional.linear(hidden, self.class_weights(), self.bias), self.fit(hidden)[:, 0]


class Recognizer(nn.Module):
    def __init__(self, alphabet: str, shape: Shape) -> None:
        super().__init__()
        self.alphabet, self.shape = alphabet, shape
        self.segmenter = Segmenter(shape)
        self.characters = CharacterNetwork(alphabet, shape)

    @torch.no_grad()
    def grown(self, added: str, shape: Shape, eager: bool = False) -> "Recognizer":
        """A copy that reads alike. Added characters start out unlikely, and added blocks silent.

        `eager` ones compete from the start, which a short run needs to learn them.
        """
        if not shape.extends(self.shape):
            raise InputError(f"a recognizer of {self.shape} cannot grow into {shape}")
        larger = Recognizer(self.alphabet + added, shape)
        for block in larger.modules():
            if isinstance(block, Residual):
                block.silence()
        old, new = self.characters, larger.characters
        if not eager:
            # Trained logits may all lie far below 0, so a new letter starts from their mean.
            plain = [new.names.index(c) for c in added if unicodedata.is_normalized("NFD", c)]
            new.head[plain] += old.class_weights().mean(dim=0)
        new.head[[new.names.index(name) for name in old.names]] = old.head
        new.bias[: len(old.bias)] = old.bias
        classes = {"characters.head": new.head, "characters.bias": new.bias}
        larger.load_state_dict(larger.state_dict() | self.state_dict() | classes)
        return larger

    def columns(self, strips: Tensor) -> tuple[Tensor, Tensor]:
        """Features (columns, size) and tags (columns, 3) of all strips, end to end."""
        features, tags = self.segmenter(strips)
        return features.permute(0, 2, 3, 1).flatten(0, 2), tags.permute(0, 2, 3, 1).flatten(0, 2)


class Recognizers(nn.Module):
    """The careful recognizer, and perhaps the quick one that it teaches."""

    def __init__(self, members: Mapping[str, Recognizer]) -> None:
        super().__init__()
        self.members = {CAREFUL: members[CAREFUL], **members}
        for name, member in self.members.items():
            self.add_module(name, member)
        self.alphabet = members[CAREFUL].alphabet
        self.shapes = {name: asdict(member.shape) for name, member in self.members.items()}

    @classmethod
    def untrained(cls, alphabet: str, shapes: Mapping[str, Shape]) -> "Recognizers":
        return cls({name: Recognizer(alphabet, shape) for name, shape in shapes.items()})

    @classmethod
    def load(cls, checkpoint: Path) -> "Recognizers":
        saved = Checkpoint.load(checkpoint, "recognizer")
        try:
            recognizers = cls.untrained(saved.alphabet, shapes_from(saved.shapes)).eval()
            # An older checkpoint has no fits, and untrained ones change nothing.
            fits = {name: own for name, own in recognizers.state_dict().items() if ".fit." in name}
            recognizers.load_state_dict(fits | saved.weights)
        except (InputError, RuntimeError) as error:
            raise ModelError(
                f"{checkpoint} is damaged: its weights do not fit its shape"
            ) from error
        return recognizers

    def pruned(self, channels: tuple[int, ...], loss: Callable[[int], Tensor]) -> "Recognizers":
        """With a thinner careful recognizer."""
        wide = self.members[CAREFUL]
        wiring: Wiring = {"segmenter.stem": (None, "stem"), "segmenter.head": ("row", None)}
        wiring["characters.project"] = "row", None
        for before, stage in ("stem", "rows8"), ("rows8", "rows4"), ("rows4", "row"):
            wiring |= stage_wiring(wide, f"segmenter.{stage}", before, stage)
        thin = Recognizer(self.alphabet, replace(wide.shape, channels=channels))
        prune_into(thin, wide, wiring, loss)
        return Recognizers(self.members | {CAREFUL: thin})

    def grown(self, alphabet: str, shapes: Mapping[str, Shape] | None = None) -> "Recognizers":
        """With the characters of `alphabet` too. A shape with a new name starts untrained."""
        added = "".join(char for char in alphabet if char not in self.alphabet)
        shapes = shapes or {name: member.shape for name, member in self.members.items()}
        return Recognizers(
            {
                name: self.members[name].grown(added, shape)
                if name in self.members
                else Recognizer(self.alphabet + added, shape)
                for name, shape in shapes.items()
            }
        )
