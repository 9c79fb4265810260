"""The TOML file of `forcebench matrix`: its options as keys, and builds of the user's own."""

import re
from collections.abc import Sequence
from pathlib import Path

from forcebench.basics import files, toml
from forcebench.basics.errors import InputError
from forcebench.model.description import SystemOption
from forcebench.model.results import Json
from forcebench.running.builds import Recipe
from forcebench.running.options import names_a_file

LISTS = {"compilers": "--compiler", "flags": "--flags", "isas": "--isa", "families": "--family"}
VALUES = {
    "filter": "--filter",
    "repetitions": "--repetitions",
    "min_time": "--min-time",
    "budget": "--budget",
}
BUILD_KEYS = ("name", "compiler", "flags", "isas", "options")


class MatrixFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.content = toml.load(path)
        self._check_keys(self.content, [*LISTS, *VALUES, "system", "build"])

    def _error(self, key: str, cause: str) -> InputError:
        lines = enumerate(files.read_text(self.path).split("\n"), 1)
        start = re.compile(rf"""\s*[\["']*{re.escape(key)}["'\]]*\s*(=|$)""")
        place = next((f":{number}" for number, line in lines if start.match(line)), "")
        return InputError(f"{self.path}{place}: '{key}' {cause}")

    def _check_keys(self, table: Json, known: list[str]) -> None:
        for key in table:
            if key not in known:
                raise self._error(key, f"is not known; the keys here are {', '.join(known)}")

    def _strings(self, table: Json, key: str) -> list[str]:
        value = table.get(key, [])
        values = [value] if isinstance(value, str) else value
        if not isinstance(values, list) or not all(isinstance(v, str) for v in values):
            raise self._error(key, "must be a list of strings")
        return values

    def _value(self, table: Json, key: str) -> str:
        values = table[key] if isinstance(table[key], list) else [table[key]]
        if not all(type(value) in (str, int, float) for value in values):
            raise self._error(key, "must be a string or a number")
        return ",".join(map(str, values))

    def _with_paths(self, key: str, line: str) -> str:
        """A line's files are relative to this one too."""
        folder = self.path.parent
        words = [str(folder / w) if names_a_file(w, folder) else w for w in line.split()]
        if any(len(word.split()) > 1 for word in words):
            raise self._error(key, f"cannot name a file in {folder}, since that has a blank")
        return " ".join(words)

    def arguments(self, system_options: Sequence[SystemOption]) -> list[str]:
        """The same as a command line."""
        content = self.content
        words = [f"{flag}={v}" for key, flag in LISTS.items() for v in self._strings(content, key)]
        words += [
            f"{flag}={self._value(content, key)}" for key, flag in VALUES.items() if key in content
        ]
        system = content.get("system", {})
        if not isinstance(system, dict):
            raise self._error("system", "must be a table: [system]")
        known = {option.flag[2:].replace("-", "_"): option for option in system_options}
        self._check_keys(system, list(known))
        for key in system:
            if known[key].is_file and known[key].repeatable:
                values = [str(self.path.parent / name) for name in self._strings(system, key)]
            elif known[key].repeatable:
                values = [self._with_paths(key, line) for line in self._strings(system, key)]
            elif known[key].is_file:
                values = [str(self.path.parent / self._value(system, key))]
            else:
                values = [self._value(system, key)]
            words += [f"{known[key].flag}={value}" for value in values]
        return words

    def builds(self) -> list[tuple[str, Recipe]]:
        """Each with its name, or with none."""
        tables = self.content.get("build", [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise self._error("build", "must be an array of tables: [[build]]")
        found = []
        for table in tables:
            self._check_keys(table, list(BUILD_KEYS))
            name, compiler, flags, isas, options = (self._strings(table, key) for key in BUILD_KEYS)
            recipe = Recipe(
                " ".join(compiler), " ".join(flags), tuple(isas), options=tuple(options)
            )
            found.append((" ".join(name), recipe))
        return found
