"""How well the quick suite's rankings repeat.

    python3 tools/repeatability.py COUNT [OPTION...]    # runs `forcebench run OPTION...` so often
    python3 tools/repeatability.py FILE FILE...         # judges stored results

Every figure is over all pairs of runs, and over the rankings of force kernels.
"""

import statistics
import subprocess
import sys
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from pathlib import Path

from forcebench.basics import files
from forcebench.model import results
from forcebench.model.names import Name, Work
from forcebench.model.results import Json

# A kernel is among the leaders if it is this close to the fastest.
LEADING = 1.05

Run = dict[str, dict[str, Json]]  # A ranking's rows, by group and name.


def force_rankings(document: Json) -> Run:
    return {
        ranking["group"]: {row["name"]: row for row in ranking["rows"]}
        for ranking in document["rankings"]
        if Name.parse(ranking["rows"][0]["name"]).work is Work.FORCES
    }


def changes(first: Run, second: Run) -> Iterator[float]:
    """Of each kernel's time over the geometric mean of its group."""
    for group in first.keys() & second.keys():
        moves = [
            row["relative_time"] / second[group][name]["relative_time"]
            for name, row in first[group].items()
            if name in second[group]
        ]
        common = statistics.geometric_mean(moves)
        yield from (max(move / common, common / move) - 1 for move in moves)


def winners_agree(runs: Sequence[Run], group: str) -> bool:
    return all(
        other[group].get(next(iter(one[group])), {}).get("tied")
        for one, other in permutations(runs, 2)
    )


def held(first: Run, second: Run) -> Iterator[bool]:
    for group in first.keys() & second.keys():
        for name, row in first[group].items():
            if "low" in row and name in second[group]:
                yield row["low"] <= second[group][name]["relative_time"] <= row["high"]


def leaders_widths(run: Run, same_isa: bool) -> Iterator[float]:
    for rows in run.values():
        leader, *rivals = rows.values()
        for row in rivals:
            alike = Name.parse(row["name"]).isa == Name.parse(leader["name"]).isa
            if "high" in row and row["relative_time"] < LEADING and alike == same_isa:
                yield row["high"] / row["relative_time"] - 1


def percentiles(values: Sequence[float]) -> str:
    if len(values) < 2:
        return "too few to tell"
    deciles = statistics.quantiles(values, n=10, method="inclusive")
    return f"median {deciles[4]:.1%}, 90th percentile {deciles[8]:.1%}, most {max(values):.1%}"


def summary(documents: Sequence[Json]) -> list[str]:
    runs = [force_rankings(document) for document in documents]
    groups = [group for group in runs[0] if all(group in run for run in runs)]
    moved = [change for pair in combinations(runs, 2) for change in changes(*pair)]
    holds = [own for pair in permutations(runs, 2) for own in held(*pair)]
    alike, unlike = ([w for run in runs for w in leaders_widths(run, s)] for s in (True, False))
    agreeing = sum(winners_agree(runs, group) for group in groups)
    suites = [document["context"]["suite"] for document in documents]
    shares = (
        f"{s['timed_seconds'] / s['wall_seconds']:.0%} of {s['wall_seconds']:.0f} s" for s in suites
    )
    return [
        f"Change of a kernel's time relative to its group: {percentiles(moved)}",
        f"Groups where each run's winner is among the others' ties: {agreeing} of {len(groups)}",
        f"Intervals that hold another run's figure: {sum(holds) / max(len(holds), 1):.1%}",
        f"Half-widths among the leaders, of the fastest one's ISA: {percentiles(alike)}",
        f"Half-widths among the leaders, of another ISA: {percentiles(unlike)}",
        f"Timed: {', '.join(shares)}",
    ]


def new_results(count: int, options: Sequence[str]) -> Iterator[Path]:
    for _ in range(count):
        path = files.unused_result_path(files.default_folder(), "repeat")
        command = [sys.executable, "-m", "forcebench", "run", *options, "--out", str(path)]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        print(f"Result: {path}", flush=True)
        yield path


def main(arguments: Sequence[str]) -> None:
    if arguments and arguments[0].isdigit() and int(arguments[0]) > 1:
        paths = list(new_results(int(arguments[0]), arguments[1:]))
    elif len(arguments) > 1:
        paths = list(map(Path, arguments))
    else:
        sys.exit(__doc__)
    documents = list(map(results.load_document, paths))
    if any("rankings" not in document for document in documents):
        sys.exit("Only results with `rankings` can be judged.")
    print(*summary(documents), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
