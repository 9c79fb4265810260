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


def of(verdicts: Sequence[Verdict], context: Json, settings: Json, failures: Sequence[str]) -> Json:
    """Of the contests in which both sides have run."""
    contests = [_contest(v) for v in verdicts if v.best or v.disagreements]
    return {"context": context, "settings": settings, "contests": contests, "failures": [*failures]}


def _contest(verdict: Verdict) -> Json:
    def side(runner: Runner) -> Json:
        last = runner.runs[-1]
        fields = {
            "label": runner.label,
            "seconds": runner.times(verdict.contest.part),
            "physics": last.physics,
            "version": runner.version or None,
            "drift": last.drift,
        }
        return {key: value for key, value in fields.items() if value is not None}

    theirs = [runner for runner in verdict.contest.theirs if runner.runs]
    result: Json = {
        "work": verdict.contest.work,
        "ours": side(verdict.contest.ours),
        "theirs": [side(runner) for runner in theirs],
        "disagreements": verdict.disagreements,
    }
    if verdict.contest.remark:
        result["remark"] = verdict.contest.remark
    if verdict.best and verdict.ratio:
        result["best"] = verdict.best.label
        result["best_index"] = theirs.index(verdict.best)
        result["speed"] = {k: v for k, v in asdict(verdict.ratio).items() if v is not None}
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
        if "best_index" in contest and contest["best_index"] >= len(contest["theirs"]):
            raise InputError(f"{path}: at $.contests[{number}]: best_index is past the peers")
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
