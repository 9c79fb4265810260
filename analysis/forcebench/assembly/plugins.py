"""Plug-ins as the subject of `asm` and `analyze`."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

from forcebench.assembly.loops import Loop
from forcebench.basics.errors import InputError
from forcebench.plugins import sources
from forcebench.plugins.options import any_host, given_plugins, libraries, timeout_words
from forcebench.running.binaries import Program

OBSTACLE = "it is a plug-in's; give an edited source to --plugin"


def take_kernel_as_plugin(options: argparse.Namespace) -> None:
    """The file may stand in the place of the kernel's name."""
    if options.kernel and sources.language_of(Path(options.kernel)):
        options.plugin, options.kernel = [*(options.plugin or ()), Path(options.kernel)], None
    if given_plugins(options) and options.emulator:
        raise InputError("--emulator does not go with --plugin")


def programs(options: argparse.Namespace) -> list[Program]:
    """One for each library."""
    host = any_host()
    own = libraries(given_plugins(options), host, options)
    return [replace(host, system=(*one.words(), *timeout_words(options))) for one in own]


def made_by(program: Program) -> str:
    facts = json.loads(program.option("--plugin-facts") or "{}")
    return ", ".join(facts[key] for key in ("compiler", "flags", "file") if key in facts)


def likeliest_first(loops: list[Loop]) -> list[Loop]:
    """One function holds all of a plug-in's cases, and the usual one has the least to do."""
    widest = [loop for loop in loops if loop.lanes == loops[0].lanes]
    widest.sort(key=lambda loop: loop.instructions / max(loop.vectors, 1))
    return widest + [loop for loop in loops if loop not in widest]
