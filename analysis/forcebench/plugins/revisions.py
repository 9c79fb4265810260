"""A plug-in as it was at a revision of the repository that holds it."""

from dataclasses import replace
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.plugins.compiling import scratch_folder
from forcebench.plugins.sources import Plugin
from forcebench.running import builds


def repository_of(plugin: Plugin) -> Path | None:
    return next((f for f in plugin.path.resolve().parents if (f / ".git").exists()), None)


def at_revision(plugin: Plugin, revision: str) -> Plugin:
    """The whole tree is taken, so that the files which it includes are of that revision too."""
    root = repository_of(plugin)
    if root is None:
        raise InputError(f"{plugin.shown} is in no git repository, so it has no '{revision}'")
    folder = scratch_folder()
    builds.check_out(root, revision, folder)
    path = folder / plugin.path.resolve().relative_to(root)
    if not path.is_file():
        raise InputError(f"{plugin.shown} is not in the revision '{revision}' of {root}")
    return replace(plugin, path=path, shown=f"{plugin.shown} at {revision}")
