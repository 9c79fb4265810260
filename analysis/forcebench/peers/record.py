"""The JSON of `forcebench peers`."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.model import results
from forcebench.model.results import Json
from forcebench.peers import lj_simd
from forcebench.peers.contest import Runner, Verdict

# Files without `settings` took lj_simd's time for that of this many evaluations.
FORMER_EVALUATIONS = 20


def of(verdicts: Sequence[Verdict], context: Json, settings: Json) -> Json:
    return {"context": context, "settings": settings, "contests": [_contest(v) for v in verdicts]}


def _contest(verdict: Verdict) -> Json:
    def side(runner: Runner) -> Json:
        return {
            "label": runner.label,
            "seconds": runner.times(verdict.contest.part),
            "physics": runner.runs[-1].physics,
        } | ({"version": runner.version} if runner.version else {})

    result = {
        "work": verdict.contest.work,
        "ours": side(verdict.contest.ours),
        "theirs": [side(runner) for runner in verdict.contest.theirs],
        "disagreements": verdict.disagreements,
    }
    if verdict.best and verdict.ratio:
        speed = {key: value for key, value in asdict(verdict.ratio).items() if value is not None}
        return {**result, "best": verdict.best.label, "speed": speed}
    return result


def is_one(content: object) -> bool:
    return isinstance(content, dict) and "contests" in content


def checked(content: object, path: Path) -> Json:
    """What a file holds, as this version would have written it."""
    record = results.validated(content, "peers", path)
    for number, contest in enumerate(record["contests"]):
        if any(
            math.isnan(t) for side in (contest["ours"], *contest["theirs"]) for t in side["seconds"]
        ):
            raise InputError(f"{path}: at $.contests[{number}]: a time is NaN")
    if "settings" not in record:
        record["settings"] = {}
        for contest in record["contests"]:
            if contest["work"] == lj_simd.WORK:
                _rescale_peers(contest, FORMER_EVALUATIONS / lj_simd.EVALUATIONS)
    return record


def _rescale_peers(contest: Json, scale: float) -> None:
    for peer in contest["theirs"]:
        peer["seconds"] = [scale * seconds for seconds in peer["seconds"]]
    for key in {"value", "low", "high"} & contest.get("speed", {}).keys():
        contest["speed"][key] *= scale
