"""Successive halving of settings, in turns with the one to beat."""

import math
import statistics
import time
from collections.abc import Callable, Sequence

from forcebench.tuning.runs import Setting

BLOCK = 3  # So many challengers run between two runs of the holder.
FINALISTS = 2
MOST_ROUNDS = 8


def race(
    holder: Setting,
    challengers: Sequence[Setting],
    seconds: Callable[[Setting], float | None],
    deadline: float,
) -> list[Setting]:
    """The holder and all challengers that were timed, the fastest first.

    `seconds` gives None for a challenger that is out. A time counts relative to the holder's
    before and after it, so that a drifting machine favours nobody.
    """
    logs: dict[Setting, list[float]] = {}

    def score(setting: Setting) -> float:
        return 0 if setting == holder else statistics.fmean(logs[setting])

    def in_time() -> bool:
        return time.monotonic() < deadline

    alive = [setting for setting in dict.fromkeys(challengers) if setting != holder]
    beaten: list[Setting] = []
    before = seconds(holder) if alive and in_time() else None
    for _ in range(MOST_ROUNDS):
        for block in [alive[at : at + BLOCK] for at in range(0, len(alive), BLOCK)]:
            if not before or not in_time():
                break
            times = {setting: seconds(setting) for setting in block if in_time()}
            after = seconds(holder) or before
            for setting, own in times.items():
                if own:
                    logs.setdefault(setting, []).append(math.log(own / math.sqrt(before * after)))
                else:
                    logs.pop(setting, None)
            before = after
        ranked = sorted((setting for setting in alive if setting in logs), key=score)
        kept = max(FINALISTS, len(ranked) // 2) if in_time() else len(ranked)
        alive, beaten = ranked[:kept], ranked[kept:] + beaten
    return sorted([holder, *alive], key=score) + beaten
