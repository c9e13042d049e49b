"""A residual encoder down to stride 32, and a feature pyramid back up to stride 4."""

from torch import Tensor, nn

from edgeocr_export.training.layers import Conv, Residual

# Channels of the output.
BAND = 0  # logit of the text's centre band
LOG_HEIGHT = 1  # ln(height / HEIGHT_UNIT)
AXIS = slice(2, 4)  # cosine and sine of twice the reading angle: sure even when its sense is not
DIRECTION = slice(4, 6)  # cosine and sine of the reading angle


class Detector(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.stem = Conv(3, 32, (4, 4), (4, 4), padding=(0, 0))
        self.down8 = nn.Sequential(Conv(32, 48, stride=(2, 2)), Residual(48, (1,)))
        self.down16 = nn.Sequential(Conv(48, 80, stride=(2, 2)), Residual(80, (1, 1)))
        self.down32 = nn.Sequential(
            Conv(80, 112, stride=(2, 2)),
            Residual(112, (1, 2)),
            Residual(112, (1,)),
            Conv(112, 80, (1, 1)),
        )
        self.up16 = Conv(80, 48)
        self.up8 = Conv(48, 32)
        self.up4 = Conv(32, 16)
        self.enlarge = nn.Upsample(scale_factor=2.0, mode="nearest")
        self.head = nn.Conv2d(16, 6, 1)
        assert self.head.bias is not None
        self.head.bias.data[BAND] = -3.0

    def forward(self, frames: Tensor) -> Tensor:
        """(n, 3, height, width) BGR, sides in multiples of 32, to (n, 6, height / 4, width / 4)."""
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
