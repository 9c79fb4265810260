import json
import math
import random
from pathlib import Path

import pytest
from samples import name, repeated, result, row, store
from scipy import stats

from forcebench.engine.session import Session
from forcebench.gate.comparison import Rules, Verdict, compare
from forcebench.model import results
from forcebench.running import binaries
from forcebench.stats import estimates

A, B, C = (name(axes=f"tile:{m}x8") for m in (1, 2, 4))


def measurement(times, **fields):
    return result(*(row(A, time, **fields) for time in times)).measurements[0]


@pytest.mark.parametrize(("count", "trim"), [(5, 0), (20, 0.2)])
def test_interval_is_welchs_or_yuens(count, trim):
    generator = random.Random(1)
    new, base = (
        [generator.lognormvariate(m, s) for _ in range(count)] for m, s in ((1, 0.2), (0.9, 0.05))
    )
    found = estimates.ratio([(measurement(new), measurement(base))])
    for bound in (found.low, found.high):
        shifted = [math.log(time / bound) for time in new]
        test = stats.ttest_ind(shifted, list(map(math.log, base)), equal_var=False, trim=trim)
        assert test.pvalue == pytest.approx(0.05)


def test_many_noisy_benchmarks_raise_few_false_alarms():
    generator = random.Random(2)

    def run():
        names = (name(axes=f"tile:{n}x8") for n in range(40))
        return result(*(r for text in names for r in repeated(text, 5, 5, 0.1, generator)))

    assert sum(compare(run(), run(), Rules()).alarming for _ in range(40)) <= 2


@pytest.mark.parametrize(
    ("time", "noise", "options", "status", "verdict"),
    [
        (11, 0.01, [], 1, "regression"),
        (11, 0.01, ["--threshold", "15%"], 0, "within the threshold"),
        (10.2, 0.002, [], 0, "within the threshold"),
        (8, 0.01, [], 0, "faster"),
        (10.5, 0.3, [], 0, "unclear"),
        (10.5, 0.3, ["--strict"], 1, "unclear"),
    ],
)
def test_verdict_and_status(forcebench, time, noise, options, status, verdict):
    base, new = (
        store("a.json", *repeated(A, 10, noise=noise)),
        store("b.json", *repeated(A, time, noise=noise)),
    )
    done = forcebench("compare", base, new, *options)
    assert done.status == status
    assert next(line for line in done.out.splitlines() if line.startswith(A)).endswith(verdict)


def test_what_cannot_be_judged_is_named(forcebench):
    other, added = name("sse2"), name("avx")
    store("a.json", *repeated(A, 1), row(B, 1), *repeated(C, 1), *repeated(other, 1), cpu="One")
    store(
        "b.json",
        *repeated(A, 1),
        row(B, 9),
        *repeated(other, 1, atoms=20),
        row(added, 1),
        cpu="Two",
    )
    done = forcebench("compare", "a.json", "b.json", "--markdown", "pr.md")
    assert done.status == 0
    assert f"Vanished:\n  {C}\n" in done.out
    assert f"{other}: the systems have different numbers of atoms" in done.out
    assert f"New:\n  {added}\n" in done.out
    for text in (done.out, Path("pr.md").read_text()):
        assert "different machines: cpu One against Two" in text
        assert "with doubts (too few repetitions: 1, within the threshold: 1, vanished: 1" in text
        assert B in text
    assert forcebench("compare", "a.json", "b.json", "--filter", "tile:2x").status == 2


def test_failed_kernel_fails_the_gate(forcebench):
    store("a.json", *repeated(A, 1), *repeated(B, 1))
    store(
        "b.json", *repeated(A, 1), row(B, 0, error_occurred=True, error_message="<b>off</b> @all")
    )
    assert forcebench("compare", "a.json", "b.json", "--markdown", "pr.md").status == 1
    assert f"- `{B}` \\<b\\>off\\</b\\> \\@all" in Path("pr.md").read_text()


def test_time_is_the_measure_even_where_estimated_cycles_hide_a_slowdown():
    def timed(clocks):
        rows = (row(A, 30 / clock, cycles=30) for clock in clocks)
        return result(*rows, cycle_source="estimated")

    base, new = timed([3] * 11 + [2.4]), timed([2.4] * 11 + [3])
    assert compare(base, new, Rules()).changes[0].verdict is Verdict.REGRESSION
    by_cycles = compare(base, new, Rules(metric=estimates.CYCLES))
    assert by_cycles.changes[0].verdict is Verdict.PASS
    assert "Estimated cycles leave out waiting and a lower clock" in by_cycles.notes[0]


def test_estimated_cycles_leave_out_other_processes_time():
    shared = row(A, 10, cpu_time=4, cycles=100)
    found = [result(shared, cycle_source=s).measurements[0] for s in ("estimated", "perf_event")]
    assert [own.counter(estimates.CYCLES) for own in found] == [40, 100]


def test_files_for_trackers_have_one_median_for_each_name(forcebench):
    store("a.json", *(row(A, time) for time in (1, 2, 5)))
    forcebench("compare", "a.json", "a.json", "--github-json", "g.json", "--bencher-json", "b.json")
    assert json.loads(Path("g.json").read_text()) == [
        {"name": A, "unit": "ns", "value": 2000, "range": "± 2000"}
    ]
    assert json.loads(Path("b.json").read_text()) == {
        A: {"latency": {"value": 2000, "lower_value": 1000, "upper_value": 5000}}
    }


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.json"], "give two results"),
        (["a.json", "none.json"], "cannot read none.json"),
        (["a.json", "a.json", "--threshold", "-1"], "not a percentage"),
        (["a.json", "a.json", "--markdown", "a.json"], "it is an input"),
        (["a.json", "a.json", "--instructions"], "has no figures for instructions"),
        (["a.json", "a.json", "--cells", "4"], "--cells is for measuring"),
        ([".", "."], "holds no benchmark binary"),
    ],
)
def test_bad_usage(forcebench, arguments, cause):
    store("a.json", *repeated(A, 1))
    done = forcebench("compare", *arguments)
    assert done.status == 2
    assert cause in done.err


def test_folders_are_timed_in_turns_until_decided(fake, forcebench):
    fake({A: 10, B: 10, C: 1}, folder=Path("old"))
    fake({A: 10, B: 12}, folder=Path("new"))
    done = forcebench("compare", "old", "new", "--filter", ".", "--save", "kept")
    assert done.status == 1
    assert "regression: 1, within the threshold: 1, vanished: 1" in done.out
    assert {len(own.heats) for own in results.load(Path("kept/new.json")).measurements} == {10}
    assert forcebench("compare", "kept/base.json", "kept/new.json").out == done.out


def test_history_is_in_the_order_of_its_dates(forcebench):
    for file, day, time in (("a.json", 3, 3), ("b.json", 1, 2), ("c.json", 2, 2)):
        store(
            file,
            row(A, time),
            date=f"2025-01-0{day}T10:00:00+00:00",
            commit=f"c{day}",
            cpu=f"CPU {day // 3}",
        )
    assert (
        forcebench("compare", "--history", "a.json", "b.json", "c.json", "--out", "h.html").status
        == 0
    )
    table = Path("h-files/cluster-lj-liquid-f32.csv").read_text()
    assert table == f"Benchmark,Last over first,1: c1,2: c2,3: c3\n{A},1.5,2000.0,2000.0,3000.0\n"
    assert "From c.json to a.json: cpu CPU 0 against CPU 1" in Path("h.html").read_text()
    assert Path("h-files/cluster-lj-liquid-f32.svg").exists()


def test_valgrind_counts_one_evaluation(forcebench, needs):
    needs("valgrind")
    folder = binaries.require("verlet").parent
    only = Path("only verlet")
    only.mkdir()
    (only / "forcebench-verlet").symlink_to(folder / "forcebench-verlet")
    plain = "layout:aos/list:(half|full)/loop:compiler/isa:scalar"
    system = ["--case", "lj-fcc", "--cells", "3"]
    done = forcebench(
        "compare", only, only, "--instructions", "--filter", plain, *system, "--save", "."
    )
    assert done.status == 0, done.err
    assert "within the threshold: 2" in done.out
    for own in results.load(Path("new.json")).measurements:
        assert 15 < own.counter("instructions") / own.computed_pairs < 100


def test_history_leaves_out_runs_on_another_size_of_system(forcebench):
    store("a.json", row(A, 8, atoms=80))
    store("b.json", row(A, 1))
    store("c.json", row(A, 2))
    forcebench("compare", "--history", "a.json", "b.json", "c.json", "--out", "h.html")
    assert Path("h-files/cluster-lj-liquid-f32.csv").read_text().endswith(",2.0,,1000.0,2000.0\n")
    assert "a.json: benchmarks left out" in Path("h.html").read_text()


def test_traces_of_different_lengths_are_not_comparable():
    trace = "gather/trace/op:gather/isa:avx2/prec:f64/case:liquid"
    base, new = (result(*repeated(trace, n, elements=100 * n)) for n in (1, 2))
    found = compare(base, new, Rules())
    assert not found.changes
    assert [cause for _, cause in found.skipped] == [
        "the systems have different numbers of indices"
    ]


def test_a_slower_machine_is_named_but_is_no_regression():
    memory = "machine/load/level:memory/isa:avx2"
    base, new = (repeated(memory, time, noise=0) for time in (1, 2))
    found = compare(result(*base, *repeated(A, 1)), result(*new, *repeated(A, 1)), Rules())
    assert not found.alarming
    assert f"The machine itself has changed: {memory} took 2.00x as long." in found.notes
    assert compare(result(*base), result(*new), Rules()).alarming


def test_cycles_from_different_sources_get_a_note():
    def timed(cycles, source):
        return result(*(row(A, time, cycles=cycles) for time in (8, 10, 12)), cycle_source=source)

    found = compare(timed(30, "perf_event"), timed(33, "estimated"), Rules(metric=estimates.CYCLES))
    assert "cycle source perf_event against estimated" in " ".join(found.notes)


def test_what_the_budget_cut_off_has_not_vanished(fake, forcebench, monkeypatch):
    for folder in ("old", "new"):
        fake({A: 1}, folder=Path(folder), serves=False)
    measure = Session.measure

    def only_once(session, *arguments):
        measure(session, *arguments)
        session.deadline = 0

    monkeypatch.setattr(Session, "measure", only_once)
    done = forcebench("compare", "old", "new", "--filter", ".", "--budget", "1h")
    assert (done.status, done.out) == (2, "")
    assert "the time budget ended before every benchmark had run once" in done.err


def test_other_options_for_the_system_get_a_note():
    def notes(*arguments):
        base = result(*repeated(A, 10), suite={"arguments": ["--out", "a", "--skin", "0.3"]})
        new = result(*repeated(A, 10), suite={"arguments": list(arguments)})
        return [note for note in compare(base, new, Rules()).notes if "options" in note]

    assert notes("--skin=0.3", "--out", "b") == []
    assert notes("--skin", "0.5") == ["The systems' options differ: --skin 0.3, then --skin 0.5."]
