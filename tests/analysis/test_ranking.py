import io

import pytest
from rich.console import Console
from samples import name, result, row

from forcebench.basics import text
from forcebench.model.names import Work
from forcebench.report import terminal
from forcebench.stats.ranking import headlines, rank

APPROX = "tile:4x8/recip:approx"


def test_figures_come_from_the_geometric_mean_of_the_repetitions():
    mean = row(name(), 99, run_type="aggregate", aggregate_name="mean")
    (only,) = result(row(name(), 2), row(name(), 8), row(name(), 4), mean).measurements
    assert (only.ns_per_pair, only.useful_share) == (pytest.approx(4), 0.25)
    (many,) = result(*(row(name(), time) for time in [4] * 8 + [90, 99])).measurements
    assert many.ns_per_pair == 4


def test_a_file_of_aggregates_gives_its_median():
    rows = [
        row(name(), time, run_type="aggregate", aggregate_name=kind)
        for kind, time in [("mean", 9), ("median", 3), ("stddev", 1)]
    ]
    assert result(*rows).measurements[0].time_ns == 3000


def test_one_failed_repetition_takes_the_time_away():
    outcome = result(row(name(), 1), row(name(), 0, error_occurred=True, error_message="wrong"))
    assert outcome.measurements == []
    assert outcome.failures[0].message == "wrong"


def test_speed_up_is_over_the_best_exact_scalar_kernel_of_the_same_kind():
    rankings = rank(
        result(
            row(name(), 2),
            row(name("scalar", "tile:1x1/recip:exact"), 12),
            row(name("scalar", "tile:4x1/recip:exact"), 10),
            row(name("scalar", APPROX), 5),
            row(name("scalar", precision="f64"), 4),
            row(name("scalar", case="other"), 4),
            row(name("scalar", "tile:4x1/output:energy"), 4),
            row(name("scalar", "family:cluster", family="search"), 4),
        ).measurements
    )
    assert len(rankings) == 5
    (ranking,) = [r for r in rankings if len(r.rows) > 1]
    assert (ranking.work, ranking.speed_up(ranking.best)) == (Work.FORCES, 5)


def test_headlines_are_exact_and_force_only():
    outcome = result(
        row(name(), 5),
        row(name(axes=APPROX), 1),
        row(name(axes=APPROX, precision="f64"), 1),
        row(name(axes="tile:4x8/output:energy"), 2),
        row(name(axes="tile:1x8/list:dual"), 2),
        row(name(axes="family:cluster", family="search"), 2),
    )
    assert [best.name.text for _, best in headlines(rank(outcome.measurements))] == [name()]


def test_shortlist_keeps_the_best_of_each_isa():
    rows = [row(name(axes=f"tile:{n}x8"), n) for n in (1, 2, 3)]
    (ranking,) = rank(result(*rows, row(name("sse2"), 8), row(name("sse2", "a:b"), 9)).measurements)
    assert [r.time_ns for r in ranking.shortlist(2)] == [1000, 2000, 8000]


def test_no_pairs_give_no_figure_per_pair():
    (only,) = result(row(name(), 1, useful_pairs=0, computed_pairs=0)).measurements
    assert (only.ns_per_pair, only.useful_share) == (None, None)


@pytest.mark.parametrize(
    ("value", "written"),
    [(1.234, "1.23"), (9.996, "10.0"), (0.012345, "0.0123"), (12345, "12345"), (None, "-")],
)
def test_figure(value, written):
    assert text.figure(value) == written


def test_long_names_fit_80_columns_whole():
    long = name("avx512", "tile:4x8/pack:2xnn/list:full/recip:approx", "mixed")
    screen = io.StringIO()
    console = Console(file=screen, width=80, force_terminal=True, color_system=None, soft_wrap=True)
    terminal.print_result(console, result(row(long, 1), row(name(), 2)), every_row=True)
    lines = screen.getvalue().splitlines()
    assert max(map(len, lines)) <= 80
    assert long.removesuffix("/case:liquid") + " ~" in lines
