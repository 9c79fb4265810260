"""Telling the contenders' speeds from the core's, which drifts and is alike for neighbours."""

import math
from collections.abc import Hashable, Sequence
from typing import TypeVar

import numpy as np

Who = TypeVar("Who", bound=Hashable)
When = TypeVar("When", bound=Hashable)

# Beyond this, a time pulls on the fit with a fixed force, as on a median (Huber's estimator).
ROBUST = 0.01
MOST_STEPS = 2000


def separate(
    times: Sequence[tuple[Who, When, float]], robust: bool
) -> tuple[dict[Who, float], dict[When, float]]:
    """Fits each time as the product of its contender's own time and its moment's drift.

    The median drift is 1.
    """
    names = {own: n for n, own in enumerate(dict.fromkeys(own for own, _, _ in times))}
    moments = {own: n for n, own in enumerate(dict.fromkeys(own for _, own, _ in times))}
    who = np.array([names[own] for own, _, _ in times])
    when = np.array([moments[own] for _, own, _ in times])
    logs = np.log([seconds for _, _, seconds in times])

    own = np.bincount(who, logs) / np.bincount(who)
    drift = np.zeros(len(moments))
    weights = np.ones(len(logs))
    for step in range(MOST_STEPS):
        drift = np.bincount(when, weights * (logs - own[who])) / np.bincount(when, weights)
        before = own
        own = np.bincount(who, weights * (logs - drift[when])) / np.bincount(who, weights)
        if robust:
            weights = 1 / np.maximum(np.abs(logs - own[who] - drift[when]), ROBUST)
        if step and np.abs(own - before).max() < 1e-6:
            break
    typical = np.median(drift[when])
    return (
        {name: math.exp(own[n] + typical) for name, n in names.items()},
        {moment: math.exp(drift[n] - typical) for moment, n in moments.items()},
    )
