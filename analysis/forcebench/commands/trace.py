import argparse
from collections.abc import Sequence

from forcebench.running import binaries


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    binaries.become("trace", arguments)
