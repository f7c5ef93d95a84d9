"""The range of values that the colours, or a profile's vertical axis, stand for."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from .base import Array, Columns

LEAST_SHARE = 1e-6  # of the largest size: where a logarithmic scale ends for a field that reaches 0


@dataclass
class Scales:
    """One for each field. It covers all the values that it was shown, of any run and time."""

    log: bool = False
    limits: list[float] | None = None  # the user's
    extremes: Columns = field(default_factory=dict)

    def cover(self, name: str, values: Array) -> None:
        values = np.concatenate([self.extremes.get(name, []), values[np.isfinite(values)]])
        if len(values) > 0:
            nearest_to_zero = values[np.where(values == 0, np.inf, abs(values)).argmin()]
            self.extremes[name] = np.array([values.min(), nearest_to_zero, values.max()])

    def seen(self, name: str) -> Array:
        return self.extremes.get(name, np.zeros(1))

    def is_log(self, name: str) -> bool:
        """A field that is zero everywhere gives a logarithmic scale no range."""
        return self.log and bool(self.limits or self.seen(name).any())

    def shown(self, name: str, values: Array) -> Array:
        return abs(values) if self.is_log(name) else values

    def label(self, name: str) -> str:
        return f"|{name}|" if self.is_log(name) and self.seen(name).min() < 0 else name

    def span(self, name: str) -> tuple[float, float]:
        if self.limits:
            return self.limits[0], self.limits[1]
        values = self.shown(name, self.seen(name))
        low, high = float(values.min()), float(values.max())
        if self.is_log(name) and self.seen(name).min() <= 0:
            low = max(values[values > 0].min(), LEAST_SHARE * high)
        margin = 1e-5 * abs(high) if high - low < 1e-6 * abs(high) else 0  # the noise of a float
        return low - margin, high + margin
