"""Whether taking turns changes the ratio of two kernels' times.

    python3 tools/turn_bias.py ROUNDS SECONDS --filter REGEX [SYSTEM OPTION...]

Each round runs every kernel alone, in a process of its own, for SECONDS, and then all of them in
one heat at each pace. Every ratio is over the first kernel.
"""

import argparse
import random
from collections import defaultdict

from forcebench.basics.text import change, figure, fine_factor
from forcebench.engine.heat import BRISK, CAREFUL
from forcebench.engine.race import Race
from forcebench.engine.session import Recording, Session
from forcebench.model import averages
from forcebench.model.names import Name
from forcebench.report import terminal
from forcebench.report.tables import Column, Table, Value
from forcebench.running import suite
from forcebench.running.binaries import Timing
from forcebench.running.options import add_system_options, catalogue, positive, regex
from forcebench.stats import estimates

ALONE = "alone"
PACES = {"careful": CAREFUL, "brisk": BRISK}

Times = dict[tuple[str, Name], list[float]]  # By way of timing and kernel, in ns.


def measure(options: argparse.Namespace, where: suite.Catalogue, names: list[Name]) -> Times:
    times: Times = defaultdict(list)
    session = Session(terminal.plain_console(stderr=True), quiet=True)
    in_turns = Recording(where, names, Timing(1, suite.QUICK_MIN_TIME))
    race = Race(session, [in_turns], race_of=lambda _: "all")
    with session.running(), race.running():
        for _ in range(options.rounds):
            for name in random.sample(names, len(names)):
                alone = Recording(where, [name], Timing(1, options.seconds))
                session.measure(alone, [name])
                times[ALONE, name].append(alone.result().measurements[0].time_ns)
            for label, pace in PACES.items():
                race.run_heat([race.contenders], pace)
                for contender in race.contenders:
                    times[label, contender.name].append(1e9 * contender.samples[-1].seconds)
    session.raise_stop()
    return times


def table(times: Times, names: list[Name]) -> Table:
    def ratios(way: str, name: Name) -> list[float]:
        return [a / b for a, b in zip(times[way, name], times[way, names[0]], strict=True)]

    rows: list[list[Value]] = []
    for name in names[1:]:
        for pace in PACES:
            bias = estimates.ratio_of_turns(ratios(pace, name), ratios(ALONE, name))
            alone = averages.typical(ratios(ALONE, name))
            rows.append([name, pace, alone, alone * bias.value, bias.value, bias.low, bias.high])
    columns = [Column("Kernel"), Column("Pace")]
    columns += [Column(heading, fine_factor) for heading in ("Alone", "In turns")]
    columns += [Column(heading, change) for heading in ("Bias", "From", "To")]
    milliseconds = figure(min(times[ALONE, names[0]]) / 1e6)
    return Table(f"Time over that of {names[0].kernel} (at best {milliseconds} ms)", columns, rows)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("rounds", type=positive(int))
    parser.add_argument("seconds", type=positive(float))
    parser.add_argument("--filter", type=regex, required=True)
    add_system_options(parser)
    options = parser.parse_args()
    where = catalogue(options)
    names = suite.matching(list(where), options.filter)
    terminal.print_table(terminal.plain_console(), table(measure(options, where, names), names))


if __name__ == "__main__":
    main()
