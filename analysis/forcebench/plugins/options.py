"""The options for plug-ins that the commands share."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.plugins import sources
from forcebench.plugins.compiling import Library, Toolchain, words_of
from forcebench.plugins.sources import Language, Plugin
from forcebench.running import binaries
from forcebench.running.binaries import Program
from forcebench.running.builds import Recipe, comma_separated
from forcebench.running.options import flag_of, positive

PLUGIN_KEYS = ("plugin", "plugin_flags", "plugin_isa", "plugin_timeout")


def add_plugin_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "your own kernels (`forcebench new-kernel` writes one)"
    ).add_argument
    add(
        "--plugin",
        type=Path,
        action="append",
        metavar="FILE",
        help="a .c, .cpp or .f90 file to compile, or a built .so; may be repeated",
    )
    add(
        "--plugin-flags",
        action="append",
        metavar="FLAGS",
        help="for the compiler, after those that our kernels have",
    )
    add(
        "--plugin-isa",
        type=comma_separated,
        action="extend",
        metavar="A,B",
        help="compile for each of these (default: the best that runs here)",
    )
    add(
        "--plugin-timeout",
        type=positive(int),
        metavar="SECONDS",
        help="when one call counts as a hang (default: 10, and more for a large system)",
    )


def given_plugins(options: argparse.Namespace) -> list[Plugin]:
    plugins = sources.named(options.plugin or [])
    check_options(options, plugins)
    return plugins


def check_options(options: argparse.Namespace, plugins: Sequence[Plugin]) -> None:
    """One that could change nothing is a mistake."""
    if options.plugin_timeout and not plugins:
        raise InputError("--plugin-timeout needs --plugin")
    for key in ("plugin_flags", "plugin_isa"):
        if getattr(options, key) and all(own.language is Language.BUILT for own in plugins):
            raise InputError(f"{flag_of(key)} needs a --plugin that is a source file")


def any_host() -> Program:
    """Every family's binary takes plug-ins."""
    paths = map(binaries.find, binaries.described().loop_families)
    if path := next(filter(None, paths), None):
        return Program(path)
    raise binaries.missing("any binary of force kernels")


def libraries(
    plugins: Sequence[Plugin],
    host: Program,
    options: argparse.Namespace,
    recipe: Recipe | None = None,
) -> list[Library]:
    recipe = recipe or Recipe()
    flags = words_of(recipe.flags, "--flags")
    flags += [w for text in options.plugin_flags or () for w in words_of(text, "--plugin-flags")]
    isas = list(dict.fromkeys(options.plugin_isa or recipe.isas))
    toolchain = Toolchain.of(host, isas, recipe.compiler, flags)
    return [library for plugin in plugins for library in toolchain.compile(plugin)]


def timeout_words(options: argparse.Namespace) -> tuple[str, ...]:
    return ("--plugin-timeout", str(options.plugin_timeout)) if options.plugin_timeout else ()
