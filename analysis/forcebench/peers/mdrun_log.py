"""The energies and times in the log of `gmx mdrun`, by their names."""

import re

from forcebench.peers.contest import unreadable

FRAME = re.compile(
    r"^ +Step +Time\n +(\d+) +\S+\n(?s:.*?)^ +Energies \(kJ/mol\)\n((?:.+\n)+)", re.M
)
ENERGY_WIDTH = 15
TIMES = "T I M E   A C C O U N T I N G"
# A name; ranks, threads and calls, which sums lack; seconds; cycles; and a percentage.
TIME_ROW = re.compile(r"^ (\S.*?)(?: +\d+ +\d+ +\d+)? +(\d+\.\d+) +\S+ +\d+\.\d+$", re.M)


def energies(log: str, names: tuple[str, ...]) -> dict[int, dict[str, float]]:
    """By step. Every frame has the names."""
    frames = {}
    try:
        for step, block in FRAME.findall(log.partition("A V E R A G E S")[0]):
            lines = block.splitlines()
            cells = {
                headings[at : at + ENERGY_WIDTH].strip(): values[at : at + ENERGY_WIDTH]
                for headings, values in zip(lines[::2], lines[1::2], strict=True)
                for at in range(0, len(headings), ENERGY_WIDTH)
            }
            frames[int(step)] = {name: float(cells[name]) for name in names}
    except (KeyError, ValueError):
        frames = {}
    if len(frames) < 2:
        raise unreadable(f"no first and last {', '.join(names)}", log, "mdrun")
    return frames


def seconds(log: str, needed: tuple[str, ...]) -> dict[str, float]:
    """The rows of the table of times, down to its total. Breakdowns follow that."""
    rows: dict[str, float] = {}
    for name, value in TIME_ROW.findall(log.partition(TIMES)[2]):
        rows[name] = float(value)
        if name == "Total":
            break
    if missing := [name for name in needed if name not in rows]:
        raise unreadable(f"no time for {' or '.join(missing)}", log, "mdrun")
    return rows
