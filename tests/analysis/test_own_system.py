"""A user's files through the command and the real binaries."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

BRIEF = ["--repetitions", "1", "--min-time", "0.0002"]
CHAIN = """a chain, <b>bold</b>
3 atoms
2 bonds
1 atom types
0 8 xlo xhi
0 8 ylo yhi
0 8 zlo zhi
Atoms
1 1 1 1 1 1
2 1 1 2 1 1
3 1 1 3.1 1 1
Bonds
1 1 1 2
2 1 2 3
"""


def md(*arguments):
    command = [sys.executable, "-m", "forcebench", "md", *arguments, "--json", "md.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    return done, None if done.returncode else json.loads(Path("md.json").read_text())


def test_a_run_tells_what_it_took_first_and_in_its_files(forcebench):
    Path("<i>.data").write_text(CHAIN.replace("3.1 1 1", "1 2.5 1").replace("2 1 2 3", "2 1 2 1"))
    done = forcebench("run", "--input", "<i>.data", *BRIEF, "--out", "a.json")
    assert done.status == 0, done.err
    assert done.err.index("left out: the bonded terms of 2 bonds") < done.err.index("Running")
    document = json.loads(Path("a.json").read_text())
    assert document["context"]["system_potential"].startswith("molecules, as mol-lj")
    assert {row["name"].split("/")[1] for row in document["benchmarks"]} == {"mol-lj"}
    page = Path("a.html").read_text()
    assert "3, of 1 type [&lt;i&gt;.data]" in page
    assert "&lt;i&gt;.data: left out: the bonded terms of 2 bonds" in page
    assert done.err.count("data: left out: the bonded terms") == 1


def test_a_filter_for_the_default_potential_still_runs_and_warns(forcebench):
    Path("a.data").write_text(CHAIN)
    done = forcebench("run", "--input", "a.data", "--filter", "verlet.*scalar", *BRIEF)
    assert done.status == 0, done.err
    assert "left out: the exclusions of bonded pairs" in done.err


def test_md_gives_step_0_of_flexible_molecules_and_says_why():
    Path("a.data").write_text(CHAIN)
    done, result = md("--input", "a.data", "--special-bonds", "fene", "--steps", "9")
    assert "would fly apart" in done.stderr
    assert (result["steps"], len(result["thermo"])) == (0, 1)
    assert result["thermo"][0]["potential_energy"] == pytest.approx(4 * (2.1**-12 - 2.1**-6))
    assert {"name": "atoms", "value": "3, of 1 type", "source": "a.data"} in result["system"][
        "facts"
    ]


def test_no_output_replaces_a_file_that_a_script_names():
    Path("md.json").write_text(CHAIN)
    script = "atom_style bond\nread_data md.json\npair_style lj/cut 2\npair_coeff * * 1 1\n"
    Path("in.a").write_text(script)
    assert "would replace an input" in md("--input", "in.a")[0].stderr
    assert Path("md.json").read_text() == CHAIN


def test_tune_says_why_flexible_molecules_have_no_run(forcebench):
    Path("a.data").write_text(CHAIN)
    done = forcebench("tune", "--input", "a.data")
    assert (done.status, "flexible molecules cannot move" in done.err) == (2, True)


def test_a_plugin_gets_each_pairs_cutoff_and_a_hint_if_it_takes_the_longest():
    atoms = (f"{k + 1} {1 + k % 2} {1.1 * k} {0.3 * (k % 3)} 0\n" for k in range(9))
    box = "".join(f"0 10 {axis}lo {axis}hi\n" for axis in "xyz")
    pairs = "PairIJ Coeffs # lj/cut\n1 1 1 1 2\n1 2 1 1 2.5\n2 2 1 1 2.5\n"
    Path("a.data").write_text(f"mixture\n9 atoms\n{box}{pairs}Atoms\n{''.join(atoms)}")
    source = (Path(__file__).parents[2] / "examples/plugins/plain_c.c").read_text()
    Path("right.c").write_text(source)
    Path("wrong.c").write_text(source.replace("cutoffs[work->types[j]]", "cutoffs[0] * 0 + 6.25"))
    assert md("--input", "a.data", "--plugin", "right.c")[0].returncode == 0
    assert "use pair_cutoffs_squared" in md("--input", "a.data", "--plugin", "wrong.c")[0].stderr
