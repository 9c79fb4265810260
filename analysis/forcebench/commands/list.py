import argparse
from collections.abc import Sequence

from forcebench import binaries, suite
from forcebench.options import add_system_options, catalogue, regex
from forcebench.text import printable


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--filter", type=regex, metavar="REGEX", help="only names with a match")
    which.add_argument("--quick", action="store_true", help="only the quick suite")
    which.add_argument("--cases", action="store_true", help="the built-in cases instead")
    add_system_options(parser)
    options = parser.parse_args(arguments)

    if options.cases:
        for case in binaries.programs()[0].describe()["cases"]:
            print(f"{case['name']:11} {case['potential']:8} {case['description']}")
        return 0
    names = list(catalogue(options))
    if options.filter:
        names = suite.matching(names, options.filter)
    elif options.quick:
        names = suite.quick(names).names
    for name in names:
        print(printable(name.text))
    return 0
