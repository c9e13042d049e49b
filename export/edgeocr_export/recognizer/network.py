"""The segmenter, whose trunk runs once a strip, and the character network that shares it."""

import unicodedata
from pathlib import Path

import torch
from torch import Tensor, nn

from edgeocr_export.training.checkpoint import Checkpoint
from edgeocr_export.training.layers import Conv, Residual

FEATURES = 192
HIDDEN = 256
POOLED_COLUMNS = 10  # a longer segment is described by its first columns


class Segmenter(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.trunk = nn.Sequential(
            Conv(1, 32, (4, 4), (2, 2), padding=(1, 1)),
            Conv(32, 64, stride=(2, 2)),
            Residual(64, (1, 1)),
            Conv(64, 96, stride=(2, 1)),
            Residual(96, (1, 1)),
            Conv(96, FEATURES, (4, 1), padding=(0, 0)),
            *(Residual(FEATURES, (dilation,), (1, 3)) for dilation in (1, 2, 4, 1)),
        )
        self.head = nn.Conv2d(FEATURES, 2, 1)

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor]:
        """Return features (n, FEATURES, 1, columns) and tags (n, 2, 1, columns).

        The tags are logits: that a character starts in the column, and that it is a gap.
        """
        features = self.trunk(strips)
        return features, self.head(features)


class CharacterNetwork(nn.Module):
    """Scores a segment from its first, last and mean features, and its width."""

    def __init__(self, alphabet: str) -> None:
        super().__init__()
        self.project = nn.Linear(FEATURES, 3 * HIDDEN, bias=False)
        self.widths = nn.Parameter(torch.zeros(POOLED_COLUMNS, HIDDEN))
        # "é" is trained as itself + "e" + the acute accent, so rare letters learn from common ones.
        parts = [{char, *unicodedata.normalize("NFD", char)} for char in alphabet]
        names = list(alphabet) + sorted(set().union(*parts) - set(alphabet))
        self.makeup: Tensor
        makeup = torch.tensor([[float(name in part) for name in names] for part in parts])
        self.register_buffer("makeup", makeup, persistent=False)
        self.names = names
        self.head = nn.Parameter(torch.randn(len(names), HIDDEN) * 0.02)
        self.bias = nn.Parameter(torch.tensor([0.0 if c.isascii() else -3.0 for c in alphabet]))

    def class_weights(self) -> Tensor:
        return self.makeup @ self.head

    def forward(self, features: Tensor, starts: Tensor, ends: Tensor) -> Tensor:
        """Logits (segments, alphabet) from features (columns, FEATURES) and column ranges."""
        # Projecting columns before pooling them is the same sum as the runtime's, but cheaper.
        first, last, each = self.project(features).float().split(HIDDEN, dim=1)
        widths = (ends - starts).clamp(1, POOLED_COLUMNS)
        offsets = widths.cumsum(0) - widths
        members = torch.arange(int(widths.sum())) + (starts - offsets).repeat_interleave(widths)
        hidden = (
            first.index_select(0, starts)
            + last.index_select(0, starts + widths - 1)
            + nn.functional.embedding_bag(members, each.contiguous(), offsets, mode="mean")
            + self.widths.index_select(0, widths - 1)
        )
        return nn.functional.linear(hidden.relu(), self.class_weights(), self.bias)


class Recognizer(nn.Module):
    def __init__(self, alphabet: str) -> None:
        super().__init__()
        self.alphabet = alphabet
        self.segmenter = Segmenter()
        self.characters = CharacterNetwork(alphabet)

    @classmethod
    def load(cls, checkpoint: Path) -> "Recognizer":
        saved = Checkpoint.load(checkpoint, "recognizer")
        recognizer = cls(saved.alphabet).eval()
        recognizer.load_state_dict(saved.weights)
        return recognizer

    @torch.no_grad()
    def extended(self, added: str) -> "Recognizer":
        """A copy with more characters, which start out unlikely."""
        wider = Recognizer(self.alphabet + added)
        old, new = self.characters, wider.characters
        new.head[[new.names.index(name) for name in old.names]] = old.head
        new.bias[: len(old.bias)] = old.bias
        grown = {"characters.head": new.head, "characters.bias": new.bias}
        wider.load_state_dict(self.state_dict() | grown)
        return wider

    def columns(self, strips: Tensor) -> tuple[Tensor, Tensor]:
        """Features (columns, FEATURES) and tags (columns, 2) of all strips, end to end."""
        features, tags = self.segmenter(strips)
        return (
            features.permute(0, 2, 3, 1).reshape(-1, FEATURES),
            tags.permute(0, 2, 3, 1).reshape(-1, 2).float(),
        )
