import argparse
import math
import stat
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from rich.console import Console

from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.commands.report import add_plot_option, publish
from forcebench.engine import instructions
from forcebench.engine.session import Recording, Session
from forcebench.gate import history, outputs, turns
from forcebench.gate.comparison import Rules, compare
from forcebench.model import results
from forcebench.model.names import PLUGIN, Name
from forcebench.model.results import Json, Result
from forcebench.plugins import loading, revisions, rivals, sources
from forcebench.plugins.options import PLUGIN_KEYS, add_plugin_options, check_options, given_plugins
from forcebench.plugins.sources import Plugin
from forcebench.report import terminal
from forcebench.running import binaries, builds, suite
from forcebench.running.binaries import Timing
from forcebench.running.options import (
    add_system_options,
    catalogue,
    duration,
    flag_of,
    input_files,
    positive,
    regex,
    system_account,
    system_words,
)
from forcebench.stats.estimates import INSTRUCTIONS, METRIC_NAMES, TIME, has

USAGE = """%(prog)s BASE.json NEW.json [OPTIONS]
       %(prog)s BASE_FOLDER NEW_FOLDER [OPTIONS]
       %(prog)s BASE_PLUGIN NEW_PLUGIN [OPTIONS]
       %(prog)s --git BASE [OPTIONS]
       %(prog)s --history FILE... [--out PAGE]"""
METRICS = {name: key for key, name in METRIC_NAMES.items()}


@dataclass(frozen=True)
class Side:
    folder: Path | None  # Without one, only the plug-ins are timed, in the binaries at hand.
    plugins: list[Plugin]


def percentage(text: str) -> float:
    try:
        if 0 <= (value := float(text.removesuffix("%"))) < math.inf:
            return value / 100
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a percentage such as 5")


def add_options(parser: argparse.ArgumentParser, folders: Sequence[Path] = ()) -> None:
    parser.usage = USAGE
    add = parser.add_argument
    add(
        "paths",
        type=Path,
        nargs="*",
        metavar="PATH",
        help="results; or folders of binaries, or plug-ins, to time in turns",
    )
    add(
        "--git",
        metavar="BASE",
        help="time this revision and the working tree in turns: ours, or that of --plugin",
    )
    add("--history", action="store_true", help="plot the trends of the results instead")
    add(
        "--threshold",
        type=percentage,
        default="5",
        metavar="PERCENT",
        help="the slowdown that fails (default: 5)",
    )
    add(
        "--confidence",
        type=percentage,
        default="95",
        metavar="PERCENT",
        help="of all intervals together (default: 95)",
    )
    add("--metric", choices=METRICS, help="the measure for every benchmark (default: time)")
    add(
        "--instructions",
        dest="metric",
        action="store_const",
        const="instructions",
        help="compare instruction counts, taken under Valgrind",
    )
    add(
        "--strict",
        action="store_true",
        help="also exit with 1 on anything that could not be cleared",
    )
    add("--filter", type=regex, metavar="REGEX", help="only benchmarks whose name has a match")
    add = parser.add_argument_group("files to write").add_argument
    add("--markdown", type=Path, metavar="FILE", help="the comparison, for a pull request")
    add(
        "--github-json",
        type=Path,
        metavar="FILE",
        help="the new figures, for github-action-benchmark",
    )
    add("--bencher-json", type=Path, metavar="FILE", help="the new figures, for Bencher")
    add("--save", type=Path, metavar="FOLDER", help="what was measured, as base.json and new.json")
    add(
        "--out",
        type=Path,
        metavar="PAGE",
        help="the page of --history (default: history.html in out/)",
    )
    add_plot_option(parser)
    group = parser.add_argument_group("building and measuring")
    add = group.add_argument
    add(
        "--repetitions",
        type=positive(int),
        metavar="N",
        help=f"the most repetitions of a benchmark (default: {turns.MOST_HEATS})",
    )
    add(
        "--min-time",
        type=positive(float),
        metavar="SECONDS",
        help=f"of each repetition (default: {turns.MIN_TIME})",
    )
    add("--budget", type=duration, metavar="TIME", help="stop timing after this long: 90, 5m or 2h")
    add("--compiler", metavar="CXX", help="for both revisions")
    builds.add_build_options(group)
    add_plugin_options(parser)
    add_system_options(parser, folders)


def refuse(options: argparse.Namespace, keys: Sequence[str], reason: str) -> None:
    for key in keys:
        if getattr(options, key):
            raise InputError(f"{flag_of(key)} {reason}")


def build_both(options: argparse.Namespace, log: Console, stack: ExitStack) -> list[Path]:
    source = builds.source_tree(options.source)
    builds.check_families(options)
    recipe = builds.Recipe(
        options.compiler or "", "", tuple(options.isa or ()), tuple(options.family or ())
    )
    folder, base = source / "build-compare", source / "build-compare-base"
    stack.enter_context(builds.reserved(folder))
    builds.check_out(source, options.git, base)
    built: list[Path] = []
    # The working tree comes first, since it judges --family.
    for label, tree, place in (
        ("the working tree", source, folder),
        (options.git, base, base / "build"),
    ):
        log.print(f"Building {printable(label)} in {printable(place)}")
        built.insert(0, builds.build(tree, place, recipe, place / "build.log", tree == base))
    return built


def are_plugins(paths: Sequence[Path]) -> bool:
    return bool(paths) and all(sources.language_of(path) and not path.is_dir() for path in paths)


def sides_to_time(options: argparse.Namespace, log: Console, stack: ExitStack) -> list[Side]:
    if are_plugins(options.paths):
        refuse(options, ("plugin", "family", "source"), "does not go with two plug-ins")
        # Under one name, they are one benchmark.
        (base,), (new,) = (sources.named([path]) for path in options.paths)
        check_options(options, [base, new])
        return [Side(None, [replace(base, name=new.name)]), Side(None, [new])]
    plugins = given_plugins(options)
    if options.git and not options.source and any(map(revisions.repository_of, plugins)):
        refuse(options, ["family"], "needs --source, since only the plug-ins are built")
        before = [revisions.at_revision(plugin, options.git) for plugin in plugins]
        return [Side(None, before), Side(None, plugins)]
    folders = build_both(options, log, stack) if options.git else options.paths
    return [Side(folder, plugins) for folder in folders]


def benchmarks_of(
    side: Side, options: argparse.Namespace
) -> tuple[suite.Catalogue, loading.Loaded]:
    ours = catalogue(options, side.folder)
    isas = () if side.folder else tuple(options.isa or ())
    plugins = loading.load(
        side.plugins, ours, options, builds.Recipe(options.compiler or "", "", isas)
    )
    return (ours if side.folder else {}) | plugins.where, plugins


def choose(options: argparse.Namespace, both: list[suite.Catalogue]) -> set[Name]:
    names = [name for where in both for name in where]
    if options.filter:
        return set(rivals.matching(names, options.filter))
    return {name for name in names if name.family == PLUGIN} | {
        name for where in both for name in suite.quick(list(where), suite.described(where)).core
    }


def measure(
    options: argparse.Namespace,
    arguments: Sequence[str],
    sides: list[Side],
    rules: Rules,
    log: Console,
) -> list[Result]:
    found = [benchmarks_of(side, options) for side in sides]
    both = [where for where, _ in found]
    counting = rules.metric == INSTRUCTIONS
    timing = Timing(options.repetitions or turns.MOST_HEATS, options.min_time or turns.MIN_TIME)
    chosen = choose(options, both)
    if counting:
        timing, both = instructions.ONCE, [instructions.runnable(where) for where in both]
        lost = {name for name in chosen if not any(name in where for where in both)}
        if isas := ", ".join(sorted({name.isa for name in lost})):
            log.print(f"Valgrind cannot run {isas}; benchmarks left out: {len(lost)}")
        chosen = chosen - lost if options.filter else choose(options, both)
    if not chosen:
        raise InputError("no benchmark is left to compare")
    base, new = (Recording(where, [n for n in where if n in chosen], timing) for where in both)
    for recording, (_, plugins) in zip((base, new), found, strict=True):
        plugins.start(recording.output)
    system_account(options, sides[-1].folder).print(log)
    log.print(f"Benchmarks to compare: {len(chosen)}")
    session = Session(log, options.budget)
    ran: Json = {"command": "compare"}
    if counting:
        with session.running():
            session.expect(len(base.names) + len(new.names))
            instructions.count(session, base)
            instructions.count(session, new)
    else:
        is_limited = bool(options.repetitions or options.budget)
        heats = turns.measure(session, base, new, rules, is_limited)
        # A benchmark leaves when it is decided, so none is owed any number of heats.
        ran |= {"repetitions": max(heats, 1), "unfinished": 0}
    selection = "filter" if options.filter else "quick"
    finished = [
        side.finish(selection, arguments, **ran, wall_seconds=session.elapsed)
        for side in (base, new)
    ]
    if base.output.rows or new.output.rows:
        for path, (document, _) in zip(saved_paths(options), finished, strict=False):
            results.save(path, document)
    session.raise_stop()
    for side, (document, _) in zip((base, new), finished, strict=True):
        # It would be taken for one that has vanished.
        present = {row["run_name"] for row in document["benchmarks"]}
        if any(name.text not in present for name in chosen if name in side.where):
            raise InputError("the time budget ended before every benchmark had run once")
    return [result for _, result in finished]


def saved_paths(options: argparse.Namespace) -> list[Path]:
    return [options.save / f"{side}.json" for side in ("base", "new")] if options.save else []


def load(options: argparse.Namespace, rules: Rules) -> list[Result]:
    measuring = ("save", "repetitions", "min_time", "budget", *system_words(options)[::2])
    refuse(options, (*measuring, *PLUGIN_KEYS), "is for measuring, but these results are stored")
    loaded = [results.load(path) for path in options.paths]
    for path, result in zip(options.paths, loaded, strict=True):
        if result.measurements and not any(has(row, rules.metric) for row in result.measurements):
            raise InputError(
                f"{path} has no figures for {options.metric}; to measure them, give two "
                "folders of binaries or --git"
            )
        if "instruction_source" in result.context and rules.metric != INSTRUCTIONS:
            raise InputError(f"{path} was run under Valgrind, so it needs --instructions")
    if options.filter:
        names = [row.name for r in loaded for rows in (r.measurements, r.failures) for row in rows]
        chosen = set(suite.matching(names, options.filter))
        return [
            Result(
                result.context,
                [row for row in result.measurements if row.name in chosen],
                [row for row in result.failures if row.name in chosen],
            )
            for result in loaded
        ]
    return loaded


def plot_history(options: argparse.Namespace, rules: Rules) -> int:
    refuse(
        options, ("git", "markdown", "github_json", "bencher_json"), "does not go with --history"
    )
    if not options.paths:
        raise InputError("--history needs result files")
    entries = list(zip((path.name for path in options.paths), load(options, rules), strict=True))
    page = options.out or files.default_folder() / "history.html"
    files.check_writable(page, options.paths)
    publish(history.trends(entries, rules.metric), page, options)
    return 0


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    # The builds to compare know their system options, so they are looked for before the parsing.
    folders = [Path(word) for word in arguments if files.kind_of(Path(word)) == stat.S_IFDIR]
    add_options(parser, [folder for folder in folders if binaries.families_in(folder)])
    options = parser.parse_intermixed_args(arguments)
    if not 0.5 <= options.confidence < 1:
        parser.error("--confidence is a percentage from 50 to below 100")
    rules = Rules(options.threshold, 1 - options.confidence, METRICS.get(options.metric, TIME))
    if not options.git and not are_plugins(options.paths):
        refuse(options, ("compiler", "isa", "family", "source"), "is for --git")
    if options.history:
        return plot_history(options, rules)
    refuse(options, ["out"], "is for --history; see --markdown and --save")
    if len(options.paths) != (0 if options.git else 2):
        parser.error("give two results, two folders of binaries, two plug-ins, or --git BASE")
    for path in (
        options.markdown,
        options.github_json,
        options.bencher_json,
        *saved_paths(options),
    ):
        if path:
            files.check_writable(
                path, [*options.paths, *input_files(options), *(options.plugin or ())]
            )

    if are_plugins(options.paths) or all(path.is_dir() for path in options.paths):
        log = terminal.plain_console(stderr=True)
        with ExitStack() as stack:
            sides = sides_to_time(options, log, stack)
            base, new = measure(options, arguments, sides, rules, log)
    else:
        base, new = load(options, rules)

    comparison = compare(base, new, rules)
    if options.markdown:
        files.write_file(options.markdown, outputs.markdown(comparison))
    if options.github_json:
        results.save(options.github_json, outputs.for_github_action(new, rules.metric))
    if options.bencher_json:
        results.save(options.bencher_json, outputs.for_bencher(new, rules.metric))
    outputs.print_comparison(terminal.plain_console(), comparison)
    if comparison.alarming or (options.strict and comparison.doubtful):
        return 1
    return 0 if comparison.judged else 2
