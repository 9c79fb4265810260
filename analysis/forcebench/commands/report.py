import argparse
from collections.abc import Sequence
from pathlib import Path

from forcebench import files, results
from forcebench.text import printable


def write_page(result: results.Result, path: Path) -> None:
    # Matplotlib is slow to load, and its threads should not exist while kernels are timed.
    from forcebench import page

    files.write_file(path, page.render(result))


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    parser.usage = "%(prog)s FILE [--out PAGE]"
    parser.add_argument("file", type=Path, metavar="FILE", help="JSON from `run` or a binary")
    parser.add_argument("--out", type=Path, metavar="PAGE", help="default: beside FILE")
    options = parser.parse_args(arguments)
    result = results.load(options.file)
    path = options.out or files.page_beside(options.file)
    files.check_writable(path, [options.file])
    write_page(result, path)
    print(f"Report: {printable(path)}")
    return 0
