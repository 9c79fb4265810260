"""Where another run will find a ratio: its own error, that run's, and the machine's moods.

A core that slows down, as when another guest takes its sibling thread, does not slow all kernels
alike. So a ratio moves with the drift, and the next run may meet other drifts than this one did.
"""

import math
import statistics
from collections.abc import Iterable

from forcebench.model.results import Measurement
from forcebench.stats import estimates
from forcebench.stats.estimates import Ratio

# Until heats show otherwise, a ratio is taken to move by about this power of the drift.
USUAL_SLOPE = 0.25
NORMAL_95 = 1.96


def _log_drifts(row: Measurement) -> dict[int, float]:
    drifts = row.series.get("drift", ())
    return {heat: math.log(own) for heat, own in zip(row.heats, drifts, strict=False) if own > 0}


def drift_variance(rows: Iterable[Measurement]) -> float:
    """Of the logarithm of the core's speed from heat to heat, over a whole run."""
    races: dict[str | None, dict[int, float]] = {}
    for row in rows:
        races.setdefault(row.race, {}).update(_log_drifts(row))
    varied = [list(own.values()) for own in races.values() if len(own) > 1]
    freedom = sum(len(own) - 1 for own in varied)
    return sum((len(own) - 1) * statistics.variance(own) for own in varied) / max(freedom, 1)


def _squared_slope(row: Measurement, leader: Measurement) -> float:
    """What is expected of it, from the usual slope and from the heats that the two have shared."""
    drifts = _log_drifts(row)
    points = [(drifts[h], y) for h, y in estimates.by_heat(row, leader).items() if h in drifts]
    if len(points) < estimates.LEAST_SAMPLES:
        return USUAL_SLOPE**2
    mean_x, mean_y = map(statistics.fmean, zip(*points, strict=True))
    xx = sum((x - mean_x) ** 2 for x, _ in points)
    xy = sum((x - mean_x) * (y - mean_y) for x, y in points)
    # All of the scatter counts as noise, since three points can lie on a line by luck.
    scatter = max(statistics.variance(y for _, y in points), 1e-12)
    precision = xx / scatter + 1 / USUAL_SLOPE**2
    return (xy / scatter / precision) ** 2 + 1 / precision


def in_another_run(measured: Ratio, row: Measurement, leader: Measurement, drift: float) -> Ratio:
    """`measured` is the row over the leader, and `drift` the run's drift_variance()."""
    if measured.width is None:
        return measured
    two_errors = math.sqrt(2) * math.log1p(measured.width)
    half = math.hypot(two_errors, NORMAL_95 * math.sqrt(drift * _squared_slope(row, leader)))
    return Ratio(measured.value, measured.value / math.exp(half), measured.value * math.exp(half))
