"""`matrix` and `compare --git`, on a project whose one binary is a stand-in."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from samples import name

from forcebench.model import results

PROJECT = """project('stand-in', 'cpp')
subdir('benchmarks')
"""
# The flag -DSLOW doubles the time, so that a result shows which flags its build had.
BENCHMARKS = """slow = '-DSLOW' in get_option('cpp_args')
custom_target(output: 'forcebench-cluster', input: ['make.sh', slow ? 'slow.json' : 'times.json'],
  command: ['sh', '@INPUT@', '@OUTPUT@'])
"""
MAKE = """cp "$1" "$2.py.json"
cp '{fake}' "$2.py"
printf '#!/bin/sh\\nexec "{python}" -IS "$0.py" "$@"\\n' >"$2"
chmod +x "$2"
"""


@pytest.fixture
def project(monkeypatch):
    monkeypatch.setenv("CCACHE_DISABLE", "1")
    root = Path("my project")
    (root / "benchmarks").mkdir(parents=True)
    fake = Path(__file__).with_name("fake_binary.py")
    for path, text in {
        "meson.build": PROJECT,
        "meson_options.txt": "option('tests', type: 'feature')\noption('isa', type: 'array')\n",
        "benchmarks/meson.build": BENCHMARKS,
        "benchmarks/make.sh": MAKE.format(fake=fake, python=sys.executable),
        "benchmarks/times.json": json.dumps({name(): 2}),
        "benchmarks/slow.json": json.dumps({name(): 4}),
    }.items():
        (root / path).write_text(text)
    return root


def test_a_failing_build_does_not_lose_the_others(forcebench, project):
    Path("m.toml").write_text(
        'flags = ["-O1", "-O1 -DSLOW"]\nrepetitions = 9\n'
        '[[build]]\nname = "<old>"\ncompiler = "no-such-c++"\n'
    )
    done = forcebench("matrix", "m.toml", "--source", project, "--repetitions", 3, "--out", "m")
    assert done.status == 1, done.err
    assert "FAILED: <old>: " in done.out
    assert "no-such-c++" in Path("m/old.log").read_text()
    found = map(results.load, Path("m").glob("*.json"))
    assert {own.context["label"]: own.measurements[0].samples_ns for own in found} == {
        "c++ -O1": pytest.approx((2000,) * 3),
        "c++ -O1 -DSLOW": pytest.approx((4000,) * 3),
    }
    html = Path("m/report.html").read_text()
    assert "&lt;old&gt;" in html
    assert "0.50x" in html
    verdict = "Fastest overall: c++ -O1. The next, c++ -O1 -DSLOW, takes 2.00x its time (2.00x to"
    assert verdict in done.out
    assert verdict in html
    assert re.search(r"f32 +c\+\+ -O1 -DSLOW +4.000 +2.00x +2.00x +2.00x +slower", done.out)


def test_options_are_crossed(forcebench):
    done = forcebench(
        "matrix",
        "--compiler",
        "g++,clang++",
        "--flags",
        "-O2",
        "--flags",
        "",
        "--isa",
        "avx2",
        "--dry-run",
    )
    assert [line.split(":")[0] for line in done.out.splitlines()] == [
        "g++ -O2",
        "g++",
        "clang++ -O2",
        "clang++",
    ]
    assert "-Disa=avx2 -Dcpp_args=-O2" in done.out


def test_example_file_is_valid(forcebench):
    done = forcebench("matrix", Path(__file__).parents[2] / "examples/matrix.toml", "--dry-run")
    assert (done.status, len(done.out.splitlines())) == (0, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("compilers = [\n", "m.toml: not valid TOML"),
        pytest.param("repetitions = " + "9" * 5000, "m.toml: ", id="endless number"),
        ('\ncompiler = ["g++"]', "m.toml:2: 'compiler' is not known"),
        ("flags = [2]", "m.toml:1: 'flags' must be a list of strings"),
        ("repetitions = 0", "m.toml: argument --repetitions: '0' is not a positive"),
        ("[system]\ncolour = 1", "m.toml:2: 'colour' is not known"),
        ('compilers = ["g++", "g++"]', "two builds are named 'g++'"),
        ('families = ["velvet"]', "no family 'velvet'"),
    ],
)
def test_bad_file_is_refused_before_any_build(forcebench, text, cause):
    Path("m.toml").write_text(text, encoding="utf-8-sig")
    done = forcebench("matrix", "m.toml")
    assert done.status == 2
    assert cause in done.err


def test_git_compares_a_revision_with_the_working_tree(forcebench, project, needs):
    git = [needs("git"), "-C", project, "-c", "user.name=test", "-c", "user.email=test@invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "First"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    (project / "benchmarks/times.json").write_text(json.dumps({name(): 3}))
    done = forcebench("compare", "--git", "HEAD", "--source", project, "--repetitions", 3)
    assert done.status == 1, done.err
    assert " 1.500 " in done.out
    assert json.loads((project / "benchmarks/times.json").read_text()) == {name(): 3}
    assert (
        "has no revision 'nowhere'"
        in forcebench("compare", "--git", "nowhere", "--source", project).err
    )


def test_a_family_that_only_the_working_tree_has_is_built_and_run(forcebench, project, needs):
    git = [needs("git"), "-C", project, "-c", "user.name=test", "-c", "user.email=test@invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "First"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    told = {"settings": {"description": {"families": [{"name": "velvet", "pair_loops": False}]}}}
    (project / "benchmarks/times.json").write_text(json.dumps({name(): 2} | told))
    (project / "benchmarks/velvet.json").write_text(json.dumps({name(family="velvet"): 2} | told))
    (project / "benchmarks/meson.build").write_text(
        BENCHMARKS + "custom_target(output: 'forcebench-velvet', input: ['make.sh', 'velvet.json'],"
        "command: ['sh', '@INPUT@', '@OUTPUT@'])"
    )
    options = ("--git", "HEAD", "--source", project, "--repetitions", 3, "--save", "saved")
    done = forcebench("compare", *options, "--family", "cluster,velvet")
    assert done.status == 0, done.err
    for side, families in (("base", {"cluster"}), ("new", {"cluster", "velvet"})):
        rows = results.load(Path(f"saved/{side}.json")).measurements
        assert {row.name.family for row in rows} == families
    done = forcebench("compare", *options, "--family", "satin")
    assert "no family 'satin'; choose from cluster, velvet" in done.err


def test_dry_run_quotes_a_set_of_flags(forcebench):
    assert "'-Dcpp_args=-O2 -g'" in forcebench("matrix", "--flags", "-O2 -g", "--dry-run").out
