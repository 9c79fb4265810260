"""How often `forcebench compare` raises an alarm for two folders of binaries.

    python3 tools/alarm_rates.py turns|files COUNT BASE NEW OPTION...

With `turns` the builds are timed in turns. With `files` each gets a `forcebench run` of its own,
one after the other, and the results are compared. The options go to the command that measures.
"""

import contextlib
import io
import os
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from forcebench import cli


def forcebench(*arguments: str) -> tuple[int, str]:
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = cli.main(arguments)
    if status > 1:
        sys.exit(out.getvalue() + err.getvalue())
    return status, out.getvalue()


def through_files(base: str, new: str, *options: str) -> tuple[int, str]:
    with tempfile.TemporaryDirectory() as scratch:
        paths = [str(Path(scratch, name)) for name in ("base.json", "new.json")]
        for folder, path in zip((base, new), paths, strict=True):
            os.environ["FORCEBENCH_BIN_DIR"] = folder
            forcebench("run", *options, "--out", path)
        return forcebench("compare", *paths)


def main() -> None:
    if len(sys.argv) < 5 or sys.argv[1] not in ("turns", "files"):
        sys.exit(__doc__)
    mode, count, *arguments = sys.argv[1:]
    alarms: Counter[str] = Counter()
    alarmed, seconds = 0, []
    for _ in range(int(count)):
        start = time.monotonic()
        status, out = (
            forcebench("compare", *arguments) if mode == "turns" else through_files(*arguments)
        )
        seconds.append(time.monotonic() - start)
        alarmed += status
        *lines, summary = out.splitlines()
        regressions = [line for line in lines if line.endswith(" regression")]
        alarms.update(line.split()[0] for line in regressions)
        print(
            f"load {os.getloadavg()[0]:.1f}, {seconds[-1]:.0f} s: {summary}",
            *regressions,
            sep="\n  ",
            flush=True,
        )
    print(f"{alarmed} alarms in {count} comparisons of {min(seconds):.0f} to {max(seconds):.0f} s")
    for name, number in alarms.most_common():
        print(f"{number} for {name}")


if __name__ == "__main__":
    main()
