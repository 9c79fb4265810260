"""The one average of times. A ratio of two is then the ratio of the figures that are printed."""

import math
import statistics
from collections.abc import Sequence

# From this many samples on, a fifth is trimmed from each end (Yuen, Biometrika 61, 165 (1974)).
TRIM_FROM = 10


def kept(values: Sequence[float]) -> list[float]:
    cut = len(values) // 5 if len(values) >= TRIM_FROM else 0
    return sorted(values)[cut : len(values) - cut]


def winsorized_deviations(values: Sequence[float]) -> list[float]:
    """In the values' order. Their squares give the variance that goes with the trimmed mean."""
    least, *_, most = kept(values) * 2
    clamped = [min(max(value, least), most) for value in values]
    middle = statistics.fmean(clamped)
    return [value - middle for value in clamped]


def typical(values: Sequence[float]) -> float:
    """The trimmed geometric mean; 0 for work that was too short to time."""
    own = kept(values)
    if own[0] <= 0:
        return 0.0
    return own[0] * math.exp(statistics.fmean(math.log(value / own[0]) for value in own))
