import argparse
import hashlib
import shlex
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NoReturn

from rich.console import Console

from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.basics.text import clock, printable, slug
from forcebench.commands.report import add_plot_option, publish
from forcebench.engine import leaders
from forcebench.engine.contender import Groups
from forcebench.engine.heat import CAREFUL
from forcebench.engine.race import Race, grouped
from forcebench.engine.session import Recording, Session
from forcebench.model import results
from forcebench.model.results import Result
from forcebench.plugins import loading, rivals
from forcebench.plugins.options import add_plugin_options, given_plugins
from forcebench.plugins.sources import Language
from forcebench.report import page, terminal, winners
from forcebench.running import builds, machine, suite
from forcebench.running.binaries import Timing
from forcebench.running.builds import Recipe
from forcebench.running.matrix_file import MatrixFile
from forcebench.running.options import (
    KNOWN,
    add_system_options,
    catalogue,
    duration,
    input_files,
    positive,
    regex,
    system_account,
)

MIN_TIME = 0.025
# The least time that the builds' leaders may race on for.
LEADERS_SECONDS = 30.0
# They stop when the intervals reach no further than this: of a tie, and of a slower build.
NEAR_WIDTH, FAR_WIDTH = 0.01, 0.02


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [FILE.toml] [OPTIONS]"
    add = parser.add_argument
    add(
        "file",
        type=Path,
        nargs="?",
        metavar="FILE.toml",
        help="the options as keys; the command line wins",
    )
    add("--filter", type=regex, metavar="REGEX", help="default: the main rows of the quick suite")
    add("--repetitions", type=positive(int), metavar="N", help=f"default: {suite.REPETITIONS}")
    add("--min-time", type=positive(float), metavar="SECONDS", help=f"default: {MIN_TIME}")
    add("--budget", type=duration, metavar="TIME", help="stop timing after this long: 90, 5m or 2h")
    add(
        "--out",
        type=Path,
        metavar="FOLDER",
        help="for results, logs and the report (default: a new one in out/)",
    )
    add("--dry-run", action="store_true", help="print the builds, and stop")
    add_plot_option(parser)
    group = parser.add_argument_group("one build for each compiler with each set of flags")
    add = group.add_argument
    add(
        "--compiler",
        type=builds.comma_separated,
        action="extend",
        metavar="A,B",
        help="such as g++,clang++-19",
    )
    add(
        "--flags",
        action="append",
        metavar="FLAGS",
        help="one set, such as '-O2 -march=native'; may be repeated",
    )
    builds.add_build_options(group)
    add_plugin_options(parser)
    add_system_options(parser)


def _read_file(options: argparse.Namespace) -> list[tuple[str, Recipe]]:
    """Fills in the options that the command line lacks, and returns the file's own builds."""

    class FileParser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise InputError(f"{options.file}: {message}")

    content = MatrixFile(options.file)
    add_options(parser := FileParser())
    for key, value in vars(parser.parse_args(content.arguments(getattr(options, KNOWN)))).items():
        if getattr(options, key) is None:
            setattr(options, key, value)
    return content.builds()


def recipes(options: argparse.Namespace) -> dict[str, Recipe]:
    named = _read_file(options) if options.file else []
    if options.compiler or options.flags or not named:
        crossed = product(options.compiler or [""], options.flags or [""])
        named = [("", Recipe(compiler, flags)) for compiler, flags in crossed] + named
    builds.check_families(options)
    found: dict[str, Recipe] = {}
    for name, recipe in named:
        parts = (recipe.compiler or "c++", recipe.flags, ",".join(recipe.isas), *recipe.options)
        label = name or " ".join(filter(None, parts))
        if label in found:
            raise InputError(f"two builds are named '{label}'")
        isas = recipe.isas or tuple(options.isa or ())
        found[label] = replace(recipe, isas=isas, families=tuple(options.family or ()))
    return found


def stems(labels: Sequence[str]) -> dict[str, str]:
    """File names; labels such as -Os and -OS would otherwise share one."""
    slugs = [slug(label) for label in labels]
    return {
        label: own
        if slugs.count(own) == 1
        else f"{own}-{hashlib.sha256(ascii(label).encode()).hexdigest()[:6]}"
        for label, own in zip(labels, slugs, strict=True)
    }


def builds_only_plugins(options: argparse.Namespace) -> bool:
    return bool(options.plugin) and not options.source


def check_plugins(options: argparse.Namespace, wanted: dict[str, Recipe]) -> None:
    plugins = given_plugins(options)
    if not builds_only_plugins(options):
        return
    if options.family or any(recipe.options for recipe in wanted.values()):
        raise InputError("with --plugin, families and Meson's options need --source FOLDER")
    for plugin in plugins:
        if plugin.language is Language.BUILT:
            raise InputError(f"{plugin.shown} would be the same in every build; give its source")


def prepare(options: argparse.Namespace, recipe: Recipe, folder: Path | None) -> Recording:
    """Without a folder, only the plug-ins are timed, in the binaries at hand."""
    ours = catalogue(options, folder)
    # A plug-in gets the flags of the binary that it runs in.
    further = Recipe(recipe.compiler) if folder else recipe
    plugins = loading.load(given_plugins(options), ours, options, further)
    where = (ours if folder else {}) | plugins.where
    if options.filter:
        names = rivals.matching(list(where), options.filter)
    elif options.plugin:
        names = rivals.with_rivals(where)
    else:
        by_isa = {isa: [n for n in where if n.isa == isa] for isa in ("scalar", *recipe.isas)}
        # Each ISA that was asked for is timed as if it were the best.
        groups = [list(where), *by_isa.values()]
        plans = [suite.quick(group, suite.described(where)) for group in groups]
        names = list(dict.fromkeys(name for plan in plans for name in plan.core))
    timing = Timing(options.repetitions or suite.REPETITIONS, options.min_time or MIN_TIME)
    recording = Recording(where, names, timing)
    plugins.start(recording.output)
    return recording


def _open_questions(race: Race, recordings: dict[str, Recording]) -> Groups:
    """The builds' leaders in each work that is not yet decided."""
    found = {label: own.times() for label, own in recordings.items() if own.names}
    contenders = [
        race.find(recordings[place.label], row.name)
        for places in winners.by_work(found).values()
        if len(places) > 1 and any(map(_is_open, places))
        for place in places
        for row in place.rows
    ]
    return grouped(contenders, leaders.same_table)


def _is_open(place: winners.Place) -> bool:
    heats = len(place.rows[0].samples_ns)
    wide = (place.relative.width or 0) > (FAR_WIDTH if place.relative.above(1) else NEAR_WIDTH)
    return heats < leaders.LEAST_HEATS or (wide and heats < leaders.MOST_HEATS)


def measure(
    recordings: dict[str, Recording], failures: dict[str, str], session: Session, is_exact: bool
) -> None:
    """A binary that turns down its input, or cannot start, takes only its own build out."""

    def give_up(recording: Recording, error: InputError) -> None:
        failures[next(label for label, own in recordings.items() if own is recording)] = str(error)

    warnings = machine.warnings()
    for recording in recordings.values():
        recording.warnings = warnings
    with session.running():
        race = Race(session, list(recordings.values()), give_up=give_up)
        with race.running():
            race.run_all(lambda contender: contender.name)
            if not is_exact:
                until = leaders.extend(session, LEADERS_SECONDS)
                race.run_on(lambda: (_open_questions(race, recordings), CAREFUL), until)


def conclude(
    found: dict[str, Result], failures: dict[str, str], out: Path, options: argparse.Namespace
) -> None:
    console = terminal.plain_console()
    if found:
        for table in winners.tables(found):
            if table.rows:
                terminal.print_table(console, table)
        console.print(printable(winners.verdict(found)), style="bold")
    for label, result in found.items():
        for notice in page.omissions(result):
            console.print(printable(f"Note: {label}: {notice}"), style="yellow")
    for label, cause in failures.items():
        console.print(printable(f"FAILED: {label}: {cause}"), style="red")
    for label, result in found.items():
        for failure in result.failures:
            console.print(
                printable(f"FAILED: {label}: {failure.name.text}: {failure.message}"), style="red"
            )
    if found:
        document = page.of_several(found)
        document.failures[:0] = failures.items()
        publish(document, out / "report.html", options)


def build_all(
    options: argparse.Namespace,
    wanted: dict[str, Recipe],
    out: Path,
    log: Console,
    stack: ExitStack,
) -> tuple[dict[str, Recording], dict[str, str]]:
    source = None if builds_only_plugins(options) else builds.source_tree(options.source)
    recordings, failures = {}, {}
    for label, stem in stems(list(wanted)).items():
        log.print(f"Building {printable(label)}")
        start = time.monotonic()
        try:
            folder = None
            if source:
                place = source / f"build-matrix-{stem}"
                stack.enter_context(builds.reserved(place))
                folder = builds.build(source, place, wanted[label], out / f"{stem}.log")
            recordings[label] = prepare(options, wanted[label], folder)
            log.print(f"  built in {clock(time.monotonic() - start)}")
            if len(recordings) == 1:
                system_account(options, folder).print(log)
        except InputError as error:
            failures[label] = str(error)
            log.print(f"  failed: {printable(error)}", style="red")
    return recordings, failures


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    add_options(parser)
    options = parser.parse_args(arguments)
    wanted = recipes(options)
    check_plugins(options, wanted)
    if options.dry_run:
        for label, recipe in wanted.items():
            words = shlex.join(recipe.meson_options())
            if builds_only_plugins(options):
                words = " ".join(filter(None, (recipe.flags, shlex.join(map(str, options.plugin)))))
            print(printable(f"{label}: {recipe.compiler or 'c++'} {words}"))
        return 0
    for path in input_files(options):
        if not path.exists():
            raise InputError(f"cannot read {path}: there is no such file")
    out = options.out or files.default_folder() / time.strftime("matrix-%Y%m%d-%H%M%S")
    files.check_writable(out / "report.html")

    log = terminal.plain_console(stderr=True)
    with ExitStack() as stack:
        recordings, failures = build_all(options, wanted, out, log, stack)
        session = Session(log, options.budget)
        measure(recordings, failures, session, bool(options.repetitions or options.min_time))
    found = {}
    for label, stem in stems(list(wanted)).items():
        if label in recordings and recordings[label].output.rows:
            document, found[label] = recordings[label].finish(
                "filter" if options.filter else "plugin" if options.plugin else "quick",
                arguments,
                command="matrix",
                wall_seconds=session.elapsed,
            )
            document["context"]["label"] = label
            results.save(out / f"{stem}.json", document)
        else:
            failures.setdefault(label, "none of its benchmarks finished")
    if session.stop:
        log.print(f"Finished results are in {printable(out)}")
        raise session.stop
    conclude(found, failures, out, options)
    if not found:
        return 2
    return 1 if failures or any(result.failures for result in found.values()) else 0
