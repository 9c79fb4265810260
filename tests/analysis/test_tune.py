import itertools
import json
import math
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from forcebench.model.names import Name
from forcebench.running import binaries
from forcebench.tuning import candidates, race, report, tuner
from forcebench.tuning.runs import Setting

DEFAULT, FAST, WRONG, ROUGH, DUAL = (
    f"cluster/lj/{axis}/isa:avx2/prec:f64"
    for axis in ("tile:1", "tile:2", "tile:3", "recip:approx", "list:dual")
)


@pytest.fixture
def tune(forcebench, tmp_path, monkeypatch):
    """With a made-up forcebench-md, and a budget that it cannot use up."""

    def run(script, *options):
        link, program = tmp_path / "md", tmp_path / "forcebench-md"
        link.symlink_to(Path(__file__).with_name("fake_md.py"))
        link.with_suffix(".json").write_text(json.dumps(script))
        command = shlex.join([sys.executable, "-IS", str(link)])
        program.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        program.chmod(0o755)
        monkeypatch.setenv("FORCEBENCH_BIN_DIR", str(tmp_path))
        monkeypatch.setattr(race, "MOST_ROUNDS", 1)
        monkeypatch.setattr(tuner, "MOST_FRESH_ROUNDS", 4)
        monkeypatch.setattr(tuner, "START_UP_ALLOWANCE", 600)
        done = forcebench("tune", "--budget", "1h", "--json", "tuned.json", *options)
        return done, json.loads((tmp_path / "tuned.json").read_text())

    return run


def test_the_pick_is_the_fastest_exact_kernel_that_is_right_with_its_best_skin(tune):
    kernels = {DEFAULT: 4, FAST: 2, WRONG: 1, ROUGH: 1}
    script = {"kernels": kernels, "wrong": [WRONG], "factors": {"skin": {"0.6": 0.5}}}
    done, result = tune(script, "--input", "my $(atoms).dump")
    assert done.status == 1
    assert f"FAILED: --kernel {WRONG}" in done.out
    assert shlex.split(done.out.splitlines()[-1]) == [
        *("forcebench", "md", "--input", "my $(atoms).dump", "--precision", "f64"),
        *("--steps", "100", "--kernel", FAST, "--skin", "0.6", "--rebuild", "auto"),
    ]
    assert result["gain"] == pytest.approx({"value": 4, "low": 4, "high": 4})
    assert (result["default"]["seconds"], result["pick"]["seconds"]) == ([4] * 4, [1] * 4)
    assert all(setting["rebuild"] == "auto" for setting in result["tried"])


def test_a_tolerance_races_intervals_and_pruning_within_its_bound(tune):
    factors = {"rebuild": {"25": 0.5, "50": 0.1}, "prune": {"3.0": 0.5}}
    script = {"kernels": {DEFAULT: 4, DUAL: 3}, "factors": factors, "unbounded": ["50"]}
    done, result = tune(script, "--drift-tolerance", "0.01")
    assert done.status == 0
    assert result["command"].endswith(f"0.01 --kernel {DUAL} --rebuild 25 --prune 3")
    assert {setting["rebuild"] for setting in result["left_out"]} == {"50"}


def test_a_default_that_nothing_beats_is_kept(tune):
    done, result = tune({"kernels": {DEFAULT: 1, FAST: 2}})
    assert "Nothing that was tried beat the default" in done.out
    assert result["command"] == result["default"]["command"]
    assert not result["better"] and "gain" not in result


def test_a_gain_within_the_noise_is_not_advised():
    run = dict.fromkeys(("schema_version", "context", "case", "atoms", "steps"), 1)
    run |= {"kernel": DEFAULT, "skin": 0.3, "rebuilds": 5}
    default, pick = Setting(), Setting(FAST)
    times = {default: (2, 2, 2, 2), pick: (1, 2.5, 1.5, 2.2)}
    runs = {s: [run | {"seconds": {"total": t}} for t in own] for s, own in times.items()}
    simulation = SimpleNamespace(command=lambda setting, _: str(setting), drift_tolerance=None)
    result = report.record(tuner.Outcome(default, pick, runs, [], [], {}, {}), simulation, 1)
    assert result["gain"]["value"] > 1 and result["command"] == "the default"
    assert "no better than the default" in report.verdict(result)


def test_a_machine_that_speeds_up_does_not_favour_the_last_to_run():
    costs = {Setting(str(n)): 1.05**n for n in range(12)}
    speeds = (0.97**n for n in itertools.count())
    holder = Setting("5")
    ranked = race.race(holder, list(costs), lambda s: costs[s] * next(speeds), math.inf)
    assert ranked[0] == Setting("0") and set(ranked) == set(costs)


def test_a_race_past_its_deadline_runs_nothing():
    assert race.race(Setting(), [Setting(FAST)], pytest.fail, -math.inf) == [Setting()]


def test_rivals_are_of_the_two_widest_isas():
    isas = ("scalar", "sse2", "avx", "avx2")
    names = [Name.parse(f"cluster/lj/isa:{isa}/prec:f64") for isa in ("scalar", "sse2", "avx2")]
    assert candidates.rivals(names, names[2], isas) == [names[1]]


def test_no_interval_ends_a_run_shortly_before_a_search():
    intervals = {int(s.rebuild) for s in candidates.rebuild_intervals(Setting(), 99)}
    assert 30 in intervals and not intervals & {20, 50, 100}


def test_the_real_program_runs_the_command_that_is_printed(forcebench):
    options = "--cells 4 --steps 10 --budget 10m --filter tile:1x1/recip:exact/isa:scalar"
    done = forcebench("tune", *options.split())
    assert done.status == 0, done.err
    _, _, *words = shlex.split(done.out.splitlines()[-1])
    assert "passed" in subprocess.check_output([binaries.require("md"), *words], text=True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--budget 0.001", "larger --budget"),
        ("--filter nothing", "matches no exact kernel"),
        ("--skin 1 --drift-tolerance 1", "cannot go with --skin"),
        ("--dt soon", "--dt"),
    ],
)
def test_bad_options_are_refused(forcebench, options, cause):
    done = forcebench("tune", "--cells", "4", *options.split())
    assert done.status == 2
    assert cause in done.err
