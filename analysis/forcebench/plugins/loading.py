"""The benchmarks of plug-ins. Each library gets processes of its own, so it can harm no other."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from forcebench.basics.errors import InputError
from forcebench.model.names import PLUGIN, Name
from forcebench.model.results import Json
from forcebench.plugins.options import libraries, timeout_words
from forcebench.plugins.sources import Plugin
from forcebench.running import binaries, suite
from forcebench.running.binaries import Output, RefusedError
from forcebench.running.builds import Recipe


@dataclass
class Loaded:
    where: suite.Catalogue = field(default_factory=dict)
    # Of libraries that crashed or hung before they had told their kernels.
    failures: dict[Name, str] = field(default_factory=dict)
    context: Json = field(default_factory=dict)

    def start(self, output: Output) -> None:
        """Enters what is known before any timing."""
        output.context = self.context | output.context
        present = {row["run_name"] for row in output.rows}
        output.rows += [
            binaries.error_row(name.text, cause)
            for name, cause in self.failures.items()
            if name.text not in present
        ]


def load(
    plugins: Sequence[Plugin],
    ours: suite.Catalogue,
    options: argparse.Namespace,
    recipe: Recipe | None = None,
) -> Loaded:
    """They run in one of the binaries of `ours`, with its system."""
    loaded = Loaded()
    if not plugins:
        return loaded
    families = suite.described(ours).loop_families
    host = next((program for program in ours.values() if program.family in families), None)
    if host is None:
        raise InputError(f"plug-ins need the binary of one of {', '.join(families)}")
    for library in libraries(plugins, host, options, recipe):
        program = replace(host, system=(*host.system, *library.words(), *timeout_words(options)))
        own = library.plugin.name
        loaded.context |= {f"{PLUGIN}/{own}/{key}": text for key, text in library.facts.items()}
        try:
            names = [name for name in program.names() if name.family == PLUGIN]
        except RefusedError:
            raise
        except InputError as error:
            names = [Name.parse(f"{PLUGIN}/unknown/name:{own}")]
            ending, *said = str(error).split("\n")
            loaded.failures[names[0]] = program.last_words(said) or ending
        loaded.where |= dict.fromkeys(names, program)
    return loaded
