"""Building blocks that ONNX Runtime runs wholly in 8 bits."""

from torch import Tensor, nn

Pair = tuple[int, int]


class Conv(nn.Module):
    """Convolution and batch norm, which fold into one at export, and then ReLU."""

    def __init__(
        self,
        inputs: int,
        outputs: int,
        kernel: Pair = (3, 3),
        stride: Pair = (1, 1),
        padding: Pair | None = None,
        dilation: int = 1,
        relu: bool = True,
    ) -> None:
        super().__init__()
        padding = padding or (kernel[0] // 2 * dilation, kernel[1] // 2 * dilation)
        spread = (dilation if kernel[0] > 1 else 1, dilation)
        self.conv = nn.Conv2d(inputs, outputs, kernel, stride, padding, spread, bias=False)
        self.norm = nn.BatchNorm2d(outputs)
        self.relu = relu

    def forward(self, x: Tensor) -> Tensor:
        y: Tensor = self.norm(self.conv(x))
        return y.relu_() if self.relu else y


class Residual(nn.Module):
    """One convolution for each of `dilations`, added to their input."""

    def __init__(self, channels: int, dilations: tuple[int, ...], kernel: Pair = (3, 3)) -> None:
        super().__init__()
        layers = [
            Conv(channels, channels, kernel, dilation=dilation, relu=index < len(dilations) - 1)
            for index, dilation in enumerate(dilations)
        ]
        nn.init.constant_(layers[-1].norm.weight, 0.4)
        self.body = nn.Sequential(*layers)

    def silence(self) -> None:
        """Pass the input through unchanged, until training finds a use for the block."""
        nn.init.zeros_(self.get_parameter(f"body.{len(self.body) - 1}.norm.weight"))

    def forward(self, x: Tensor) -> Tensor:
        y: Tensor = x + self.body(x)
        return y.relu_()


def centred(pixels: Tensor) -> Tensor:
    """Bytes as the networks take them: mid-grey is 0, which is also what padding adds."""
    return (pixels.float() - 128) / 64
