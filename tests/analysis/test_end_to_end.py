"""The command with the real binaries, whose output must follow the schemas."""

import json
import subprocess
import sys
from itertools import product
from pathlib import Path

import jsonschema
import pytest

from forcebench import __version__
from forcebench.model import results
from forcebench.model.names import Work
from forcebench.running import binaries
from forcebench.stats.ranking import headlines, rank

TINY = ["--case", "lj-liquid", "--cells", "4"]
BRIEF = ["--repetitions", "2", "--min-time", "0.0002"]


def write_cubic_lattice(path):
    """4x4x4 sites, 1.2 apart: 6 + 12 + 8 + 6 neighbours within 2.5."""
    sites = product(range(4), repeat=3)
    atoms = [
        f"{n} 1 {1.2 * i + 0.002 * (n % 5)} {1.2 * j} {1.2 * k}\n"
        for n, (i, j, k) in enumerate(sites, 1)
    ]
    Path(path).write_text(
        "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n64\nITEM: BOX BOUNDS pp pp pp\n"
        + "0 4.8\n" * 3
        + "ITEM: ATOMS id type x y z\n"
        + "".join(atoms)
    )


def test_quick_suite_on_a_tiny_case(forcebench):
    done = forcebench("run", *TINY, *BRIEF, "--out", "a.json")
    assert done.status == 0, done.err
    result = results.load(Path("a.json"))
    listed = forcebench("list", "--quick", *TINY).out.split()
    assert {row.name.text for row in result.measurements} == set(listed)
    assert {row.atoms for row in result.measurements} == {256}
    rankings = rank(result.measurements)
    assert {Work.FORCES, Work.SEARCH} <= {ranking.work for ranking in rankings}
    assert [ranking.precision for ranking, _ in headlines(rankings)] == ["f64", "mixed", "f32"]
    for ranking, best in headlines(rankings):
        assert ranking.speed_up(best) >= 1
        assert best.name.kernel in done.out

    assert forcebench("report", "a.json", "--out", "again.html").status == 0
    assert Path("again.html").read_bytes() == Path("a.html").read_bytes()


def test_users_file_with_an_awkward_name(forcebench):
    path = "my <b>&$x^$ [red] (é)'\".dump"
    write_cubic_lattice(path)
    done = forcebench("run", "--input", path, "--filter", "isa:scalar", *BRIEF, "--out", "[b].json")
    assert done.status == 0, done.err
    assert "Result: [b].json" in done.out
    assert {row.useful_pairs for row in results.load(Path("[b].json")).measurements} == {64 * 16}
    html = Path("[b].html").read_text()
    assert "my &lt;b&gt;&amp;$x^$ [red] (é)" in html
    assert "<b>" not in html


def test_malformed_file_names_its_line(forcebench):
    write_cubic_lattice("bad.dump")
    Path("bad.dump").write_text(Path("bad.dump").read_text().replace("\n2 1 ", "\n2 1 x"))
    done = forcebench("run", "--input", "bad.dump")
    assert done.status == 2
    assert "bad.dump:11" in done.err
    assert list(Path("out").glob("*")) == []


def test_unknown_case(forcebench):
    done = forcebench("run", "--case", "treacle")
    assert done.status == 2
    assert "treacle" in done.err


@pytest.mark.parametrize("family", ["cluster", "search"])
def test_binarys_own_json_follows_the_schema(family):
    flags = ["--benchmark_filter=isa:scalar", "--benchmark_min_time=0.0002"]
    flags += ["--benchmark_repetitions=2", "--benchmark_out=own.json"]
    subprocess.run([binaries.find(family), *TINY, *flags], check=True, capture_output=True)
    document = json.loads(Path("own.json").read_text(), parse_constant=pytest.fail)
    jsonschema.validate(document, results.schema("result"))
    assert {"atoms", "useful_pairs", "computed_pairs", "force_error"} <= {
        *document["benchmarks"][0]
    }
    assert {"compiler", "flags", "build_type", "cycle_source"} <= {*document["context"]}


def test_md_passes_arguments_and_status_through():
    command = [sys.executable, "-m", "forcebench", "md", *TINY]
    subprocess.run([*command, "--steps", "3", "--json", "md.json"], check=True, capture_output=True)
    document = json.loads(Path("md.json").read_text())
    jsonschema.validate(document, results.schema("md"))
    assert (document["atoms"], document["thermo"][-1]["step"]) == (256, 3)
    assert subprocess.run([*command, "--steps", "many"], capture_output=True).returncode == 2


def test_doctor_and_list_follow_the_cpu(forcebench, monkeypatch):
    monkeypatch.setenv("FORCEBENCH_SKIP_ISAS", "avx512,avx2")
    done = forcebench("doctor")
    states = {line.split()[0]: line for line in done.out.splitlines()}
    assert done.status == 0
    assert states["avx2"].endswith("not supported")
    assert states["scalar"].endswith(" built, supported")
    assert {"hardware", "zlib", "governor"} <= set(states)
    listing = forcebench("list").out
    assert "isa:scalar" in listing
    assert "isa:avx2" not in listing
    assert "lj-liquid" in forcebench("list", "--cases").out


def test_one_version(forcebench):
    assert forcebench("--version").out == f"forcebench {__version__}\n"
    assert binaries.programs()[0].describe()["context"]["version"] == __version__
