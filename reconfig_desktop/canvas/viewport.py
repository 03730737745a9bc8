"""The part of the diagram that is in view. No Qt."""

from dataclasses import dataclass, replace

import numpy as np

from core.network.model import Flags, Floats


@dataclass(frozen=True)
class Viewport:
    """A view of `width` by `height` pixels, centred on (`x`, `y`), at `scale` pixels per unit."""

    width: float
    height: float
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0

    def to_pixels(self, xy: Floats) -> Floats:
        """Return the pixels of rows of x, y, or of x1, y1, x2, y2."""
        points = xy.reshape(-1, 2)
        pixels = np.empty(points.shape)
        pixels[:, 0] = (points[:, 0] - self.x) * self.scale + self.width / 2
        pixels[:, 1] = (self.y - points[:, 1]) * self.scale + self.height / 2
        return pixels.reshape(xy.shape)

    def to_world(self, across: float, down: float) -> tuple[float, float]:
        return (
            self.x + (across - self.width / 2) / self.scale,
            self.y - (down - self.height / 2) / self.scale,
        )

    def sees(self, pixels: Floats, margin: float = 12.0) -> Flags:
        """Return which points, or which segments' boxes, are in view."""
        x1, y1, x2, y2 = pixels[:, 0], pixels[:, 1], pixels[:, -2], pixels[:, -1]
        return (
            (np.maximum(x1, x2) >= -margin)
            & (np.minimum(x1, x2) <= self.width + margin)
            & (np.maximum(y1, y2) >= -margin)
            & (np.minimum(y1, y2) <= self.height + margin)
        )

    def fitting(self, xy: Floats, largest_scale: float, margin: float = 30.0) -> "Viewport":
        if not len(xy):
            return replace(self, x=0.0, y=0.0, scale=largest_scale)
        low, high = xy.min(axis=0), xy.max(axis=0)
        room = np.maximum(np.array([self.width, self.height]) - 2 * margin, 10)
        scale = min(largest_scale, (room / np.maximum(high - low, 1e-12)).min())
        x, y = ((low + high) / 2).tolist()
        return replace(self, x=x, y=y, scale=float(scale))

    def panned(self, across: float, down: float) -> "Viewport":
        return replace(self, x=self.x - across / self.scale, y=self.y + down / self.scale)

    def zoomed(self, factor: float, across: float, down: float) -> "Viewport":
        """Return the view zoomed, so that the point under that pixel stays there."""
        x, y = self.to_world(across, down)
        x, y = x + (self.x - x) / factor, y + (self.y - y) / factor
        return replace(self, x=x, y=y, scale=self.scale * factor)
