"""Stands for forcebench-md. It reports made-up times, from the script beside its link."""

import argparse
import json
import sys
from pathlib import Path

script = json.loads(Path(sys.argv[0]).with_suffix(".json").read_text())
parser = argparse.ArgumentParser(allow_abbrev=False)
for flag in ("--list-kernels", "--no-check"):
    parser.add_argument(flag, action="store_true")
for flag in ("--skin", "--drift-tolerance", "--rebuild", "--prune"):
    parser.add_argument(flag, type=str if flag == "--rebuild" else float)
parser.add_argument("--kernel", default=next(iter(script["kernels"])))
parser.add_argument("--steps", type=int, default=100)
parser.add_argument("--json", type=Path)
options, _ = parser.parse_known_args()

if options.list_kernels:
    print(*script["kernels"], sep="\n")
    sys.exit()
if options.kernel in script.get("wrong", ()) and not options.no_check:
    sys.exit("failed check")

skin = options.skin or 0.3
seconds = script["kernels"][options.kernel]
for key, factors in script.get("factors", {}).items():
    seconds *= factors.get(str(getattr(options, key)), 1)
result = {"schema_version": 1, "context": {}, "case": "fake", "atoms": 1, "cutoff": 2.5}
result |= {"kernel": options.kernel, "steps": options.steps, "skin": skin, "rebuilds": 5}
if options.drift_tolerance:
    unbounded = options.rebuild in script.get("unbounded", ())
    result["drift_bound"] = options.drift_tolerance * (2 if unbounded else 1)
options.json.write_text(json.dumps(result | {"seconds": {"total": seconds}}))
