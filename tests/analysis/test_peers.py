"""forcebench is real here, and the peers are scripts that print what the real ones print."""

import csv
import json
import re
import subprocess
from types import SimpleNamespace

import pytest

from forcebench.basics.errors import InputError
from forcebench.peers import gromacs, lj_simd, record, report, versions
from forcebench.peers.contest import Contest, Run, Runner, judge, take_turns, try_each


def steady(label, seconds, temperature=1.0, order=None):
    def run():
        if order is not None:
            order.append(label)
        return Run({"total": seconds}, {"temperature": temperature})

    return Runner(label, run)


def test_the_best_peer_is_the_fastest_that_agrees():
    order = []
    theirs = [steady("slow", 9, order=order), steady("fast", 6), steady("wrong", 1, 2.17)]
    contest = Contest(
        "work", "total", theirs, steady("ours", 2, order=order), {"temperature": 1e-3}
    )
    take_turns([contest, contest], 3, lambda line: None)
    assert order == ["slow", "ours", "ours", "slow", "slow", "ours"]
    verdict = judge(contest)
    assert verdict.best.label == "fast"
    assert (verdict.ratio.low, verdict.ratio.high) == pytest.approx((3, 3))
    assert verdict.disagreements == ["wrong has the temperature 2.17, and forcebench 1"]


def failing(label, after, error):
    runner = Runner(label, lambda: good.run() if len(runner.runs) < after else fail())
    good = steady(label, 4)

    def fail():
        raise error

    return runner


def test_a_peer_that_fails_keeps_its_rounds_and_the_others_go_on():
    ours = steady("ours", 2)
    flaky, sound = failing("flaky", 3, InputError("no more")), steady("sound", 9)
    contest = Contest("work", "total", [flaky, sound], ours, {})
    take_turns([contest], 5, lambda line: None)
    assert [len(r.runs) for r in (flaky, sound, ours)] == [3, 5, 5]
    assert flaky.failure == "flaky: no more"
    ours.runs[-1] = Run({"total": 50}, {})
    (row,) = report.table(record.of([judge(contest)], {}, {}, [])).rows
    assert (row[1:5], row[7]) == (["flaky", 4000, 2000, pytest.approx(2)], 3)


def test_a_peer_that_fails_its_trial_costs_no_round():
    peer, ours = steady("peer", 9), steady("ours", 2)
    peer.trial = lambda: float("PotShift")
    contests = [Contest("work", "total", [peer], ours, {})]
    try_each(contests, lambda line: None)
    take_turns(contests, 3, lambda line: None)
    assert "PotShift" in peer.failure
    assert peer.runs == ours.runs == []


def test_of_two_builds_with_one_label_the_table_has_the_one_that_agrees():
    wrong, right = steady("LAMMPS", 1, temperature=2), steady("LAMMPS", 6)
    wrong.version, right.version = "old", "new"
    contest = Contest("work", "total", [wrong, right], steady("ours", 2), {"temperature": 1e-3})
    take_turns([contest], 1, lambda line: None)
    (row,) = report.table(record.of([judge(contest)], {}, {}, [])).rows
    assert (row[4], row[6]) == (pytest.approx(3), "new")


@pytest.mark.parametrize(("folder", "is_its_clone"), [("MD-Bench", True), ("notes", False)])
def test_a_peer_is_named_by_the_commit_of_its_own_clone_only(tmp_path, folder, is_its_clone):
    git = ["git", "-C", folder, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    (tmp_path / folder).mkdir()
    (program := tmp_path / folder / "build").write_text("")
    subprocess.run([*git, "init", "-q"], check=True)
    subprocess.run([*git, "commit", "-q", "--allow-empty", "-m", "a"], check=True)
    commit = subprocess.check_output([*git, "rev-parse", "--short", "HEAD"], text=True).strip()
    name = commit if is_its_clone else "sha256:e3b0c442"
    assert versions.of("MD-Bench", str(program)) == f"MD-Bench {name}"
    assert versions.of("MD-Bench", str(program), "v2") == "MD-Bench v2"


@pytest.fixture
def peer(tmp_path):
    def make(text):
        path = tmp_path / "peer"
        path.write_text(f'#!/bin/sh\necho "$*" >"$0.arguments"\nprintf \'{text}\'\n')
        path.chmod(0o755)
        return str(path)

    return make


@pytest.fixture
def md_bench(peer, forcebench, monkeypatch):
    def run(text, *more):
        # Hides the peers that this machine has.
        monkeypatch.setenv("PATH", "")
        options = "--work lj-fcc --cells 4 --rounds 1 --out peers.json"
        return forcebench("peers", "--md-bench", peer(text), *options.split(), *more)

    return run


def printed(temperature, steps=200):
    return (
        "SIMD/Architecture: none\\nFP precision: double\\n"
        f"  {steps}  {temperature}  0.6\\n  Neighbor 50 50\\n  Performance: 100.0s total\\n"
    )


def test_a_peer_with_other_physics_gets_no_ratio(md_bench, tmp_path):
    done = md_bench(printed(2.17))
    assert done.status == 1
    assert re.search(r"peer -half 1 \[MD-Bench sha256:\w+\] has the temperature 2.17", done.out)
    contest = json.loads((tmp_path / "peers.json").read_text())["contests"][0]
    assert "speed" not in contest

    done = md_bench(printed(contest["ours"]["physics"]["temperature"]))
    assert done.status == 0, done.err
    whole, search = json.loads((tmp_path / "peers.json").read_text())["contests"]
    assert whole["speed"]["value"] == pytest.approx(100 / whole["ours"]["seconds"][0])
    assert search["speed"]["value"] == pytest.approx(50 / search["ours"]["seconds"][0])


def test_output_that_cannot_be_read_is_shown(md_bench):
    done = md_bench("Segmentation fault\\n")
    assert done.status == 2
    assert "it ended with:\nSegmentation fault" in done.err


def test_both_sides_take_the_steps_asked_for(md_bench, tmp_path):
    md_bench(printed(1.437, steps=1), "--steps", "1")
    record = json.loads((tmp_path / "peers.json").read_text())
    assert record["settings"] == {"rounds": 1, "cells": 4, "steps": 1}
    assert record["contests"][0]["disagreements"] == []


def stand_in(folder):
    return SimpleNamespace(
        folder=folder, forces=lambda *_: steady("ours", 1), pairs_within=lambda *_: 7
    )


def test_lj_simd_prints_the_time_of_a_hundred_evaluations(peer, tmp_path):
    program = peer("Number of pairs: 7839886\\nN=119164, AoS4+AVX2 2620 [ms]\\n")
    (contest,) = lj_simd.contests([program], stand_in(tmp_path))
    assert contest.theirs[0].run() == Run(
        {"force": pytest.approx(0.0262)}, {"listed pairs": 7839886}
    )


@pytest.mark.parametrize(("heading", "cell"), [("", ""), ("intmod.", "PotShift")])
def test_gromacs_columns_are_read_by_name(tmp_path, heading, cell):
    program = tmp_path / "peer"
    program.write_text(
        f"""#!/bin/sh
echo "$*" >"$0.arguments"
printf 'GROMACS version: 2024.6\\nPrecision: mixed\\nSIMD instructions: AVX2_256\\n'
case "$*" in
*-time*) heads="usec usec/it. pairs/usec" row="137281.50 1372.815 867.077 458.723" ;;
*) heads="Mcycles Mcycles/it. pairs/cycle" row="2.5 2.5 0.5 0.25" ;;
esac
echo "Coulomb LJ comb. SIMD {heading} $heads\\n total useful\\nRF half geom. 2xMM {cell} $row"
"""
    )
    program.chmod(0o755)
    rf, _ = gromacs.contests(program, stand_in(tmp_path))
    assert rf.work == "water, rf forces, f32"
    assert [(r.label, r.version) for r in rf.theirs] == [
        (f"GROMACS -simd 2xmm {half}", "GROMACS 2024.6") for half in ("-halflj", "-nohalflj")
    ]
    assert rf.theirs[0].run() == Run({"force": pytest.approx(1.372815e-3)}, {"pair count": 625000})
    assert "-nice 0" in (tmp_path / "peer.arguments").read_text()


def dump(bounds="pp pp pp", second_type=1):
    return (
        f"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS {bounds}\n0 9\n0 9\n0 9\n"
        f"ITEM: ATOMS id type x y z\n1 1 1 1 1\n2 {second_type} 2.2 1 1\n"
    )


@pytest.fixture
def beside_lammps(peer, forcebench, tmp_path):
    def run(atoms, temperature=1, energy=1):
        program = peer(
            "LAMMPS (1 Jan 2000)\\nLoop time of 8 on 1 procs\\n"
            f"final temperature {temperature} energy {energy}\\n"
        )
        (tmp_path / "my <b>.dump").write_text(atoms)
        options = ("--input", "my <b>.dump", "--rounds", "1", "--out", "peers.json")
        return forcebench("peers", "--lammps", program, *options)

    return run


def test_a_users_liquid_runs_alone_and_gets_a_page(beside_lammps, forcebench, tmp_path):
    assert beside_lammps(dump()).status == 1
    contests = json.loads((tmp_path / "peers.json").read_text())["contests"]
    assert [c["work"] for c in contests] == [f"my <b>.dump, whole run, {p}" for p in ("f64", "f32")]
    assert forcebench("report", "peers.json").status == 0
    assert (
        "Left out: LAMMPS lj/cut/opt [LAMMPS (1 Jan 2000)] has the temperature 1,"
        in (tmp_path / "peers.html").read_text()
    )

    assert beside_lammps(dump(), **contests[0]["ours"]["physics"]).status == 0
    assert forcebench("report", "peers.json").status == 0
    page = (tmp_path / "peers.html").read_text()
    assert "LAMMPS (1 Jan 2000)" in page and "<svg" in page
    assert "my &lt;b&gt;.dump" in page and "<b>" not in page


@pytest.mark.parametrize(
    ("atoms", "cause"), [(dump("pp pp ff"), "periodic"), (dump(second_type=2), "type")]
)
def test_a_liquid_that_lammps_would_run_differently_is_refused(beside_lammps, atoms, cause):
    done = beside_lammps(atoms)
    assert done.status == 2
    assert cause in done.err


@pytest.mark.parametrize(("ending", "status"), [("exit 3", 2), ("kill -INT $$", 130)])
def test_finished_rounds_outlive_a_failure_or_an_interrupt(forcebench, tmp_path, ending, status):
    program = tmp_path / "lmp"
    program.write_text(
        f"""#!/bin/sh
echo >>"$0.calls"
[ "$(wc -l <"$0.calls")" -le 3 ] || {ending}
echo "LAMMPS (1 Jan 2000)\\nLoop time of 8 on 1 procs\\nfinal temperature 1 energy 1"
"""
    )
    program.chmod(0o755)
    (tmp_path / "my.dump").write_text(dump())
    done = forcebench("peers", "--lammps", program, "--input", "my.dump", "--out", "peers.json")
    assert done.status == status
    assert "my.dump, whole run, f64" in done.out
    kept = json.loads((tmp_path / "peers.json").read_text())
    assert kept["contests"][0]["theirs"][0]["seconds"] == [8, 8]
    assert len(kept["failures"]) == (status == 2)
    assert forcebench("report", "peers.json").status == 0


def stored(tmp_path, **more):
    contest = {
        "work": "lj-dense, forces, f64",
        "ours": {"label": "cluster/lj/isa:avx2/prec:f64", "seconds": [0.01]},
        "theirs": [{"label": "lj_simd a.out", "seconds": [0.1]}],
        "disagreements": [],
        "best": "lj_simd a.out",
        "speed": {"value": 10},
    }
    (tmp_path / "old.json").write_text(json.dumps({"context": {}, "contests": [contest]} | more))


@pytest.mark.parametrize(("more", "row"), [({}, [20, 10, 2]), ({"settings": {}}, [100, 10, 10])])
def test_an_older_file_has_its_lj_simd_times_corrected(forcebench, tmp_path, more, row):
    stored(tmp_path, **more)
    assert forcebench("report", "old.json").status == 0
    with (tmp_path / "old-files" / "old.csv").open() as table:
        assert [float(cell) for cell in list(csv.reader(table))[1][2:5]] == pytest.approx(row)


def test_a_damaged_record_is_refused_with_the_place(forcebench, tmp_path):
    stored(tmp_path, contests=[{"work": "lj"}])
    done = forcebench("report", "old.json")
    assert done.status == 2
    assert "old.json: not a forcebench result: at $.contests[0]" in done.err


def test_a_time_that_is_no_number_is_refused(forcebench, tmp_path):
    stored(tmp_path)
    path = tmp_path / "old.json"
    path.write_text(path.read_text().replace("[0.01]", "[NaN]"))
    assert "old.json: at $.contests[0]: a time is NaN" in forcebench("report", "old.json").err
