import argparse
import json
import time
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from forcebench import files, machine, results, suite, terminal
from forcebench.binaries import Output, Timing
from forcebench.commands.report import write_page
from forcebench.options import add_system_options, catalogue, input_files, positive, regex
from forcebench.text import printable


def add_options(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--all", action="store_true", help="every benchmark, not the quick suite")
    which.add_argument(
        "--filter", type=regex, metavar="REGEX", help="every benchmark whose name has a match"
    )
    parser.add_argument(
        "--repetitions",
        type=positive(int),
        metavar="N",
        help=f"timings of each benchmark (default: {suite.REPETITIONS}; fewer in the quick suite)",
    )
    parser.add_argument(
        "--min-time",
        type=positive(float),
        metavar="SECONDS",
        help=f"of each repetition (default: {suite.FULL_MIN_TIME}; less in the quick suite)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="the JSON result, with the HTML page beside it (default: a new file in out/)",
    )
    add_system_options(parser)


def make_plan(options: argparse.Namespace, where: suite.Catalogue) -> suite.Plan:
    names = list(where)
    if options.filter:
        return suite.Plan("filter", suite.matching(names, options.filter), [])
    if options.all:
        return suite.Plan("all", names, [])
    plan = suite.quick(names)
    if options.repetitions or options.min_time:
        # Whoever sets the timing has chosen how long to wait.
        return suite.Plan(plan.selection, plan.names, [])
    return plan


def execute(
    plan: suite.Plan, where: suite.Catalogue, timing: Timing, console: Console
) -> tuple[list[Output], int]:
    """Runs the plan with a progress bar. Also returns how many benchmarks were left out."""
    progress = Progress(
        TextColumn("Checking and timing"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        refresh_per_second=2,  # Drawing takes cycles from the kernels.
        disable=not console.is_terminal,
    )
    total = len(plan.names)
    task = progress.add_task("", total=total)

    def on_finished(_name: str) -> None:
        progress.advance(task)
        done = int(progress.tasks[0].completed)
        if not console.is_terminal and done * 5 // total > (done - 1) * 5 // total:
            console.print(f"{done} of {total} done")

    with progress:
        start = time.monotonic()
        outputs = suite.measure(plan.core, where, timing, on_finished)
        extras = plan.extras[: suite.affordable(len(plan.core), time.monotonic() - start)]
        total = len(plan.core) + len(extras)
        progress.update(task, total=total)
        outputs += suite.measure(extras, where, timing, on_finished)
    return outputs, len(plan.extras) - len(extras)


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    add_options(parser)
    options = parser.parse_args(arguments)
    where = catalogue(options)
    plan = make_plan(options, where)
    timing = plan.timing(options.repetitions, options.min_time)
    path = options.out or files.unused_result_path(files.default_folder())
    files.check_writable(path, input_files(options))
    files.check_writable(files.page_beside(path), input_files(options))

    log = terminal.plain_console(stderr=True)
    log.print(
        f"Running {len(plan.names)} of {len(where)} benchmarks, "
        f"{timing.repetitions} x {timing.min_time:g} s each"
    )
    warnings = [finding.warning for finding in machine.noise() if finding.warning]
    outputs, left_out = execute(plan, where, timing, log)
    for message in dict.fromkeys(message for output in outputs for message in output.messages):
        log.print(message)

    # The first process's date and load stand for the run.
    context = {key: value for output in reversed(outputs) for key, value in output.context.items()}
    context["schema_version"] = results.SCHEMA_VERSION
    context["warnings"] = warnings
    context["suite"] = {
        "selection": plan.selection,
        "arguments": list(arguments),
        "repetitions": timing.repetitions,
        "min_time": timing.min_time,
        "left_out": left_out,
    }
    document = results.merge(context, [row for output in outputs for row in output.rows])
    # Chosen again, since another run may have taken the name meanwhile.
    path = options.out or files.unused_result_path(path.parent)
    files.write_file(path, json.dumps(document, indent=1, allow_nan=False) + "\n")
    result = results.Result.from_json(document)
    page = files.page_beside(path)
    write_page(result, page)

    console = terminal.plain_console()
    terminal.print_result(console, result, every_row=plan.selection != "quick")
    console.print()
    if left_out:
        console.print(f"Left out to keep the run short: {left_out}. --all runs every benchmark.")
    for warning in warnings:
        console.print(f"Note: {warning}", style="yellow")
    console.print(f"Result: {printable(path)}\nReport: {printable(page)}")
    return 1 if result.failures else 0
