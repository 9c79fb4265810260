"""The files that a user gives as plug-ins, and the names that they get."""

import enum
import hashlib
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.basics.text import slug


class Language(enum.Enum):
    C = (".c",)
    CXX = (".cpp", ".cc", ".cxx")
    FORTRAN = (".f90", ".F90")
    BUILT = (".so",)


def language_of(path: Path) -> Language | None:
    return next((language for language in Language if path.suffix in language.value), None)


@dataclass(frozen=True)
class Plugin:
    path: Path
    name: str
    language: Language
    shown: str  # The file, for messages and results.

    @classmethod
    def at(cls, path: Path, name: str) -> "Plugin":
        language = language_of(path)
        if language is None:
            endings = ", ".join(suffix for own in Language for suffix in own.value)
            raise InputError(f"{path}: a plug-in's file ends in one of {endings}")
        if not path.is_file():
            cause = "it is not a regular file" if path.exists() else "there is no such file"
            raise InputError(f"cannot read {path}: {cause}")
        return cls(path, name, language, str(path))


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _possible_names(path: Path) -> list[str]:
    """The shortest first. Files from `new-kernel` share a name, so there it is the folder's."""
    whole = Path(os.path.normpath(path.absolute()))
    named = whole.parent if whole.stem == "kernel" and whole.parent.name else whole.with_suffix("")
    own, above = named.name, named.parent.name
    longer = (own + whole.suffix, f"{above}-{own}", f"{above}-{own}{whole.suffix}")
    return [slug(name) for name in (own, *longer)]


def named(paths: Sequence[Path]) -> list[Plugin]:
    """Each with the shortest name that tells it from the others."""
    groups: dict[str, list[Path]] = defaultdict(list)
    for path in paths:
        groups[_possible_names(path)[0]].append(path)
    names: dict[Path, str] = {}
    for group in groups.values():
        levels = list(zip(*map(_possible_names, group), strict=True))
        distinct = next((level for level in levels if len(set(level)) == len(group)), levels[0])
        names.update(zip(group, distinct, strict=True))
    found: dict[str, Plugin] = {}
    for path in paths:
        plugin = Plugin.at(path, names[path])
        if (other := found.get(plugin.name)) and other.path.samefile(path):
            raise InputError(f"--plugin: {path} is given twice")
        if other:
            raise InputError(f"{other.path} and {path} would both be name:{other.name}; rename one")
        found[plugin.name] = plugin
    return list(found.values())
