"""forcebench is real here, and the peers are scripts that print what the real ones print."""

import csv
import json
from types import SimpleNamespace

import pytest

from forcebench.peers import gromacs, lj_simd
from forcebench.peers.contest import Contest, Run, Runner, judge, take_turns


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
    assert "peer -half 1 has the temperature 2.17" in done.out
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


def test_gromacs_prints_microseconds_per_iteration(peer, tmp_path):
    program = peer(
        "GROMACS version: 2024.6\\nPrecision: mixed\\nSIMD instructions: AVX2_256\\n"
        "RF half geom. 2xMM 137281.50 1372.815 867.077 458.723\\n"
    )
    rf, _ = gromacs.contests(program, stand_in(tmp_path))
    assert rf.work == "water, rf forces, f32"
    assert [(r.label, r.version) for r in rf.theirs] == [
        (f"GROMACS -simd 2xmm {half}", "GROMACS 2024.6") for half in ("-halflj", "-nohalflj")
    ]
    assert rf.theirs[0].run().seconds == {"force": pytest.approx(1.372815e-3)}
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
        "Left out: LAMMPS lj/cut/opt has the temperature 1,"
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
