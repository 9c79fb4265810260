"""For the tests of plug-ins: edited copies of the template, systems, and ways to run them."""

import json
import random
import subprocess
import sys
from itertools import product
from pathlib import Path

from forcebench.model import results
from forcebench.plugins import kit

EXAMPLES = Path(__file__).parents[2] / "examples" / "plugins"
TINY = ["--case", "lj-liquid", "--cells", "4"]
BRIEF = ["--repetitions", "2", "--min-time", "0.0002"]
MIXTURE = ["--elements", "A,B", "--epsilon", "1,0.5", "--sigma", "1,0.88", "--mass", "1,2"]
MIXTURE += ["--mixing", "lorentz-berthelot"]
FORCES = "static void forces(const forcebench_work* work) { add_forces(work, NULL); }"
HEADERS = "".join(
    f"#include <{name}.h>\n" for name in ("fenv", "pthread", "stdio", "stdlib", "string", "unistd")
)


def edited(name, *changes, source=None):
    text = (source or kit.template()).read_text()
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    path = Path(f"{name}.c")
    path.write_text(HEADERS + text)
    return path


def with_forces(name, body, before=""):
    return edited(
        name, FORCES, f"{before}\nstatic void forces(const forcebench_work* work) {{ {body} }}"
    )


def on_load(name, body):
    start = f"__attribute__((constructor)) static void start(void) {{ {body} }}"
    return with_forces(name, "add_forces(work, NULL);", start)


def options_for(*paths):
    return [word for path in paths for word in ("--plugin", path)]


def run(forcebench, *arguments):
    """The outcome, with the plug-ins' failures and their timed rows by name."""
    done = forcebench("run", *BRIEF, "--out", "result.json", *arguments)
    assert done.status in (0, 1), done.err
    done.document = json.loads(Path("result.json").read_text())
    done.result = results.load(Path("result.json"))
    done.failed = {own.name.values["name"]: own.message for own in done.result.failures}
    done.timed = {row.name.values.get("name", "ours"): row for row in done.result.measurements}
    assert done.status == (1 if done.failed else 0)
    return done


def write_mixture(edges, sites, periodic="T T T"):
    generator = random.Random(1)
    lines = []
    for site in product(*map(range, sites)):
        shares = [(n + generator.uniform(0.4, 0.6)) / of for n, of in zip(site, sites, strict=True)]
        place = [sum(s * e[k] for s, e in zip(shares, edges, strict=True)) for k in range(3)]
        lines.append(" ".join(["AB"[generator.random() < 0.4], *map(str, place)]))
    lattice = " ".join(str(value) for edge in edges for value in edge)
    head = f'{len(lines)}\nLattice="{lattice}" pbc="{periodic}"\n'
    Path("mixture.xyz").write_text(head + "\n".join(lines) + "\n")
    return ["--input", "mixture.xyz", *MIXTURE]


def cubic_mixture():
    return write_mixture([(7, 0, 0), (0, 7, 0), (0, 0, 7)], (6, 6, 6))


def built(source, library, *flags):
    driver = ["cc"] if source.suffix == ".c" else ["c++", "-std=c++20"]
    command = [*driver, "-O1", "-shared", "-fPIC", *flags, source, "-o", library]
    subprocess.run(command, check=True)
    return library


def md(*arguments):
    command = [sys.executable, "-m", "forcebench", "md", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)
