"""Rounds, budgets, interruption and resuming; and which diagnostics a run takes."""

import re
import signal
import time
from pathlib import Path

import pytest
from samples import name, row

from forcebench.engine.race import Race
from forcebench.model import results
from forcebench.model.names import Name
from forcebench.running import suite

FIRST, SECOND = name("scalar", "tile:1x1/recip:exact"), name()
STUB = "stub/lj/family:cluster/tile:4x8/recip:exact/pattern:random/"
STUB += "neighbors:76/level:l1/isa:avx2/prec:f64"
GATHER = "gather/3d/op:gather/layout:aos4/load:hardware/stride:1/level:l1/isa:avx2/prec:f64"


def samples(path):
    rows = results.load(Path(path)).measurements
    return {row.name.text: tuple(map(round, row.samples_ns)) for row in rows}


def after_a_heat(monkeypatch, action):
    """Once."""
    run_heat, pending = Race.run_heat, [action]

    def then_act(race, *arguments):
        run_heat(race, *arguments)
        if pending:
            pending.pop()(race)

    monkeypatch.setattr(Race, "run_heat", then_act)


def interrupt_after_a_heat(monkeypatch):
    after_a_heat(monkeypatch, lambda _: signal.raise_signal(signal.SIGTERM))


@pytest.mark.parametrize("serves", [True, False])
def test_each_repetition_that_is_asked_for_has_its_own_process(fake, forcebench, serves):
    fake({FIRST: 9, SECOND: 2}, serves=serves)
    done = forcebench("run", "--all", "--repetitions", 3, "--out", "a.json")
    assert len(Path("processes.log").read_text().splitlines()) == 3
    assert samples("a.json") == {FIRST: (9000,) * 3, SECOND: (2000,) * 3}
    assert not results.load(Path("a.json")).context["suite"]["one_process"]
    assert re.search(r"of 6 timings done, about \d+:\d\d left", done.err)


def test_interrupt_keeps_finished_rows_and_resume_adds_the_rest(fake, forcebench, monkeypatch):
    fake({FIRST: 9, SECOND: 2})
    interrupt_after_a_heat(monkeypatch)
    done = forcebench("run", "--all", "--repetitions", 2, "--out", "my run.json")
    assert done.status == 130
    assert "forcebench run --resume 'my run.json'" in done.err
    assert samples("my run.json") == {FIRST: (9000,), SECOND: (2000,)}

    # The machine has become slower, for both alike.
    fake({FIRST: 18, SECOND: 4})
    assert forcebench("run", "--resume", "my run.json").status == 0
    assert samples("my run.json") == {FIRST: (9000, 9000), SECOND: (2000, 2000)}
    assert results.load(Path("my run.json")).context["suite"]["unfinished"] == 0
    assert forcebench("run", "--resume", "my run.json", "--repetitions", 3).status == 0
    assert len(samples("my run.json")[SECOND]) == 3


def test_interrupt_among_the_leaders_still_gives_the_report(fake, forcebench, monkeypatch):
    fake({FIRST: 9, SECOND: 2})
    monkeypatch.setattr(Race, "run_on", lambda *_: signal.raise_signal(signal.SIGHUP))
    done = forcebench("run", "--all", "--out", "a.json")
    assert (done.status, done.out.splitlines()[-1]) == (130, "Report: a.html")


def test_interrupted_run_does_not_replace_a_whole_one(fake, forcebench, monkeypatch):
    fake({FIRST: 9, SECOND: 2})
    interrupt_after_a_heat(monkeypatch)
    Path("a.json").write_text("earlier")
    assert forcebench("run", "--all", "--out", "a.json").status == 130
    assert Path("a.json").read_text() == "earlier"
    assert [samples(path) for path in Path().glob("a-partial-*.json")] == [
        {FIRST: (9000,), SECOND: (2000,)}
    ]


def test_resume_refuses_to_mix_machines_inputs_or_options(fake, forcebench, monkeypatch):
    fake({FIRST: 9, SECOND: 2})
    interrupt_after_a_heat(monkeypatch)
    Path("my.dump").write_text("atoms")
    forcebench("run", "--all", "--input", "my.dump", "--out", "a.json")
    before = Path("a.json").read_text()
    assert "--cutoff cannot be given" in forcebench("run", "--resume", "a.json", "--cutoff", 3).err
    Path("my.dump").write_text("other atoms")
    monkeypatch.setenv("FAKE_CPU", "Another")
    done = forcebench("run", "--resume", "a.json")
    assert done.status == 2
    assert "against Another; an input file has changed" in done.err
    assert Path("a.json").read_text() == before


@pytest.mark.parametrize("serves", [True, False])
def test_budget_stops_a_binary_and_keeps_what_it_finished(fake, forcebench, monkeypatch, serves):
    fake({FIRST: 9, SECOND: 2}, serves=serves)

    def hang_until_the_end(race):
        assert 7000 < race.session.deadline - time.monotonic() <= 7200
        fake({FIRST: "hang", SECOND: "hang"}, serves=serves)
        race.session.deadline = time.monotonic() + 0.5

    after_a_heat(monkeypatch, hang_until_the_end)
    done = forcebench("run", "--all", "--repetitions", 3, "--budget", "2h", "--out", "a.json")
    assert done.status == 0
    assert "Out of time; unfinished benchmarks: 2" in done.err
    assert samples("a.json") == {FIRST: (9000,), SECOND: (2000,)}
    assert "stopped with 2 unfinished" in Path("a.html").read_text()


def test_rows_of_separate_processes_get_aggregates():
    rows = [row(FIRST, time, repetition_index=0, cycles=10 * time) for time in (1, 2, 6)]
    merged = results.merge({}, rows)["benchmarks"]
    assert [own["repetition_index"] for own in merged[:3]] == [0, 1, 2]
    figures = {own["aggregate_name"]: (own["real_time"], own["cycles"]) for own in merged[3:]}
    assert (figures["mean"], figures["median"]) == ((3, 30), (2, 20))
    assert figures["stddev"][0] == pytest.approx(7**0.5)
    assert figures["cv"][1] == pytest.approx(7**0.5 / 3)


@pytest.mark.parametrize(
    ("pattern", "families"),
    [
        ("isa:avx2", ["cluster"]),
        ("^(cluster|stub)/", ["cluster", "stub"]),
        ("pattern:random", ["stub"]),
        ("tile:4x8|op:gather", ["cluster"]),
        ("gather/|tile:4x8", ["cluster", "gather"]),
    ],
)
def test_filter_takes_diagnostics_only_if_it_means_them(pattern, families):
    names = [Name.parse(text) for text in (SECOND, STUB, GATHER)]
    assert [own.family for own in suite.matching(names, re.compile(pattern))] == families


def test_quick_suite_has_diagnostics_and_goes_on_without_a_gpu(fake, forcebench):
    fake({SECOND: 2})
    fake({STUB: 1}, "stub")
    fake({GATHER: 1}, "gather")
    fake({"machine/clock": 1}, "machine")
    fake({}, "cuda")
    done = forcebench("run", "--neighbors", 76, "--counters", "none", "--out", "a.json")
    assert done.status == 0
    assert set(samples("a.json")) == {SECOND, STUB, GATHER, "machine/clock"}
    assert "stub/" not in done.out
    for line in Path("processes.log").read_text().splitlines():
        assert ("--neighbors 76" in line, "--counters none" in line) == ("/stub " in line, True)
    assert forcebench("list", "--quick", "--case", "x").out.split() == [SECOND]


def test_a_refused_system_is_an_error_though_the_machine_binary_runs(fake, forcebench):
    fake("unknown case 'x'")
    fake("this program has no kernel for it", "tersoff")
    fake({"machine/clock": 1}, "machine")
    assert forcebench("list", "--case", "x").err == "forcebench: unknown case 'x'\n"


def test_an_error_in_a_later_round_keeps_the_earlier_ones(fake, forcebench, monkeypatch):
    fake({FIRST: 9})
    after_a_heat(monkeypatch, lambda _: fake("cannot read the input"))
    Path("a.json").write_text("earlier")
    done = forcebench("run", "--all", "--repetitions", 2, "--out", "a.json")
    assert done.status == 2
    assert done.err.endswith("forcebench: cannot read the input\n")
    assert Path("a.json").read_text() == "earlier"
    assert [samples(path) for path in Path().glob("a-partial-*.json")] == [{FIRST: (9000,)}]


def test_running_out_of_memory_suggests_loading_fewer(forcebench, fake):
    fake({name("scalar"): 1, name("avx2"): "no memory"})
    done = forcebench("run", "--filter", ".", "--repetitions", 1)
    assert (done.status, "FORCEBENCH_MEMORY" in done.err) == (2, True)
