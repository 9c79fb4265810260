"""The lines of a GROMACS topology, from ParmEd's preprocessor."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.basics.text import printable

INDENTED = "ParmEd needs the # at the start of the line"
# What ParmEd would read otherwise than grompp, with no sign of it in the lines that it gives.
MISREAD = {
    r"^[ \t]+#[ \t]*else\b": INDENTED,
    r";.*\\[ \t]*\n[ \t]*[^;\s]": "a comment ends in \\, so grompp would skip the next line",
}


def _libraries() -> list[Path]:
    folders = [Path(name) for name in os.environ.get("GMXLIB", "").split(os.pathsep) if name]
    if data := os.environ.get("GMXDATA"):
        folders.append(Path(data, "top"))
    programs = filter(None, map(shutil.which, ("gmx", "gmx_d", "gmx_mpi", "gmx_mpi_d")))
    prefixes = [Path(program).resolve().parent.parent for program in programs]
    prefixes += map(Path, ("/usr/local/gromacs", "/usr/local", "/usr"))
    return folders + [prefix / "share/gromacs/top" for prefix in prefixes]


def _texts(path: Path, folders: list[Path], seen: set[Path]) -> Iterator[tuple[Path, str]]:
    """Of the file and all that it may include. ParmEd does not tell which files it opens."""
    seen.add(path.resolve())
    text, folders = path.read_text(encoding="utf-8", errors="replace"), [path.parent, *folders]
    yield path, text
    for name in re.findall(r'^#\s*include\s*["<](.+?)[">]', text, re.MULTILINE):
        found = next((own / name for own in folders if (own / name).is_file()), None)
        if found and found.resolve() not in seen:
            yield from _texts(found, folders, seen)


def _place(path: Path, text: str, offset: int) -> str:
    return f"{path}:{len(text[:offset].split(chr(10)))}"


class Lines:
    """Without comments, and with includes, conditions and macros resolved."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.current = ""  # The line in use, if there is one.
        self._texts = dict(_texts(path, _libraries(), set()))
        for file, text in self._texts.items():
            if "\0" in text:
                raise InputError(f"{file}: it is not text, as a .top or .itp file is")
            for pattern, cause in MISREAD.items():
                if found := re.search(pattern, text, re.MULTILINE):
                    raise InputError(f"{_place(file, text, found.start())}: {cause}")

    def __iter__(self) -> Iterator[str]:
        from parmed.gromacs.gromacstop import GromacsFile

        # ParmEd would download a name that looks like a URL.
        name, folders = str(self.path.absolute()), list(map(str, _libraries()))
        try:
            with closing(GromacsFile(name, includes=folders, defines={})) as file:
                for line in file:
                    self.current = line.lstrip("\ufeff").strip()
                    if re.match(r"#\s*(if|else|endif|define|undef|include)", self.current):
                        raise ValueError(f"{INDENTED}, with no space or byte-order mark before it")
                    if self.current.startswith("#"):
                        is_error = re.match(r"#\s*error", self.current)
                        raise ValueError("it stops here" if is_error else "this is not known")
                    if self.current:
                        yield self.current
                    self.current = ""
        except RecursionError:
            raise InputError(f"{self.path}: a file includes itself") from None
        except UnicodeDecodeError:
            file, text = next(own for own in self._texts.items() if "\ufffd" in own[1])
            place = _place(file, text, text.index("\ufffd"))
            raise InputError(f"{place}: ParmEd reads only UTF-8, also in comments") from None

    def error(self, cause: str) -> InputError:
        """ParmEd counts no lines, so the number is given only if no other line is the same."""
        if not self.current:
            hint = "; GMXLIB names the folders of force fields" * cause.startswith("Could not find")
            return InputError(f"{self.path}: {printable(cause)}{hint}")
        places = [
            f"{file}:{number}"
            for file, text in self._texts.items()
            for number, line in enumerate(text.split("\n"), 1)
            if line.partition(";")[0].strip() == self.current
        ]
        place, words = places[0] if len(places) == 1 else self.path, " ".join(self.current.split())
        return InputError(f"{place}: {printable(cause)}, in '{printable(words[:100])}'")
