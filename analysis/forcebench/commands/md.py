import argparse
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from forcebench.running import binaries, topology


def with_compiled_plugins(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> list[str]:
    # Imported here, so that a run without plug-ins starts as soon as it can.
    from forcebench.plugins import options as plugins

    own = argparse.ArgumentParser(parser.prog, add_help=False, allow_abbrev=False)
    plugins.add_plugin_options(own)
    options, rest = own.parse_known_args(arguments)
    for library in plugins.libraries(plugins.given_plugins(options), plugins.any_host(), options):
        path = library.path
        if path != library.plugin.path.absolute():
            # Nothing is left to remove the file afterwards, so the binary inherits it open.
            descriptor = os.open(path, os.O_RDONLY)
            os.set_inheritable(descriptor, True)
            shutil.rmtree(path.parent)
            path = Path(f"/proc/self/fd/{descriptor}")
        rest += library.words(path)
    return [*rest, *plugins.timeout_words(options)]


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    if any(word.startswith("--plugin") for word in arguments):
        arguments = with_compiled_plugins(parser, arguments)
    if any(word.startswith(topology.FLAG) for word in arguments):
        own = argparse.ArgumentParser(parser.prog, add_help=False, allow_abbrev=False)
        own.add_argument(topology.FLAG)
        own.add_argument("-i", "--input")
        given = own.parse_known_args(arguments)[0]
        topology.provide(given.topology, given.input)
    binaries.become("md", arguments)
