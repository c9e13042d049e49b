"""A residual encoder down to stride 32, and a feature pyramid back up to stride 4."""

from collections.abc import Callable
from pathlib import Path

from torch import Tensor, nn

from edgeocr_export.training.checkpoint import Checkpoint
from edgeocr_export.training.layers import Conv, Residual
from edgeocr_export.training.prune import Wiring, prune_into, stage_wiring
from edgeocr_runtime.errors import ModelError

# Channels of the output.
BAND = 0  # logit of the text's centre band
LOG_HEIGHT = 1  # ln(height / HEIGHT_UNIT)
AXIS = slice(2, 4)  # cosine and sine of twice the reading angle: sure even when its sense is not
DIRECTION = slice(4, 6)  # cosine and sine of the reading angle
SMALL_TEXT = 6  # logit of text that is too small to trace

CHANNELS = (16, 32, 64, 96)  # at strides 4, 8, 16 and 32


class Detector(nn.Module):
    def __init__(self, channels: tuple[int, ...] = CHANNELS) -> None:
        super().__init__()
        self.shapes = {"detector": {"channels": channels}}
        at4, at8, at16, at32 = channels
        self.stem = Conv(3, at4, (4, 4), (4, 4), padding=(0, 0))
        self.down8 = nn.Sequential(Conv(at4, at8, stride=(2, 2)), Residual(at8, (1,)))
        self.down16 = nn.Sequential(Conv(at8, at16, stride=(2, 2)), Residual(at16, (1, 1)))
        self.down32 = nn.Sequential(
            Conv(at16, at32, stride=(2, 2)),
            Residual(at32, (1, 2)),
            Residual(at32, (1,)),
            Conv(at32, at16, (1, 1)),
        )
        self.up16 = Conv(at16, at8)
        self.up8 = Conv(at8, at4)
        self.up4 = Conv(at4, 16)
        self.enlarge = nn.Upsample(scale_factor=2.0, mode="nearest")
        self.head = nn.Conv2d(16, 7, 1)
        assert self.head.bias is not None
        self.head.bias.data[[BAND, SMALL_TEXT]] = -3.0

    @classmethod
    def load(cls, checkpoint: Path) -> "Detector":
        saved = Checkpoint.load(checkpoint, "detector")
        try:
            detector = cls(**saved.shapes["detector"]).eval()
            detector.load_state_dict(saved.weights)
        except (KeyError, TypeError, ValueError, RuntimeError) as error:
            raise ModelError(
                f"{checkpoint} is damaged: its weights do not fit its shape"
            ) from error
        return detector

    def pruned(self, channels: tuple[int, ...], loss: Callable[[int], Tensor]) -> "Detector":
        wiring: Wiring = {"stem": (None, "4"), "down32.3": ("32", "16"), "up16": ("16", "8")}
        wiring |= {"up8": ("8", "4"), "up4": ("4", None)}
        for before, stride in ("4", "8"), ("8", "16"), ("16", "32"):
            wiring |= stage_wiring(self, f"down{stride}", before, stride)
        prune_into(thin := Detector(channels), self, wiring, loss)
        return thin

    def forward(self, frames: Tensor) -> Tensor:
        """(n, 3, height, width) BGR, sides in multiples of 32, to (n, 7, height / 4, width / 4)."""
        maps: Tensor = self.head(self.features(frames))
        return maps

    def features(self, frames: Tensor) -> Tensor:
        at4 = self.stem(frames)
        at8 = self.down8(at4)
        at16 = self.down16(at8)
        x = self.up16(at16 + self.enlarge(self.down32(at16)))
        x = self.up8(at8 + self.enlarge(x))
        features: Tensor = self.up4(at4 + self.enlarge(x))
        return features
