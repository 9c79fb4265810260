import argparse
from collections.abc import Sequence

from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.plugins import loading
from forcebench.plugins.options import add_plugin_options, given_plugins
from forcebench.running import binaries, suite
from forcebench.running.options import (
    add_measuring_options,
    add_system_options,
    catalogue,
    quick_plan,
    regex,
)


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--filter", type=regex, metavar="REGEX", help="only names with a match")
    which.add_argument("--quick", action="store_true", help="only the quick suite")
    which.add_argument("--cases", action="store_true", help="the built-in cases instead")
    add_plugin_options(parser)
    add_system_options(parser)
    add_measuring_options(parser)
    options = parser.parse_args(arguments)

    if options.cases:
        cases = binaries.programs()[0].describe()["cases"]
        width = max(11, *(len(case["name"]) for case in cases))
        for case in cases:
            print(f"{case['name']:{width}} {case['potential']:8} {case['description']}")
        return 0
    where = catalogue(options)
    plugins = loading.load(given_plugins(options), where, options)
    if plugins.failures:
        raise InputError("\n".join(plugins.failures.values()))
    where |= plugins.where
    names = list(where)
    if options.filter:
        names = suite.matching(names, options.filter, options.diagnostics)
    elif options.quick:
        names = quick_plan(options, where).names
    for name in names:
        print(printable(name.text))
    return 0
