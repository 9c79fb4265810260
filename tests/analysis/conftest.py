import json
import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from forcebench import cli


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FORCEBENCH_OUT_DIR", str(tmp_path / "out"))
    monkeypatch.setenv("PYTHONPATH", str(Path(cli.__file__).parent.parent))
    for variable in ("FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture
def forcebench(capsys):
    def call(*arguments):
        try:
            status = cli.main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return call


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Makes a binary from {name: microseconds, "crash", "hang" or an error}, or from a refusal."""
    folder = tmp_path / "fake bin"
    folder.mkdir()
    monkeypatch.setenv("FORCEBENCH_BIN_DIR", str(folder))

    def make(script, family="cluster"):
        path = folder / f"forcebench-{family}"
        program = folder / family
        program.symlink_to(Path(__file__).with_name("fake_binary.py"))
        program.with_suffix(".json").write_text(json.dumps(script))
        path.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, str(program)])} "$@"\n')
        path.chmod(0o755)
        return program.with_suffix(".started")

    return make
