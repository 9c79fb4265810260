"""Files that c07a8bf wrote, with schema version 1, keep opening whole."""

from pathlib import Path

from forcebench.model import results

FOLDER = Path(__file__).with_name("released")


def test_builds_that_took_turns_still_pair_their_repetitions(forcebench):
    paths = [FOLDER / "base.json", FOLDER / "new.json"]
    (base,), (new,) = (results.load(path).measurements for path in paths)
    assert (base.race, base.heats) == (new.race, (0, 1, 2))
    assert base.race is not None
    done = forcebench("compare", *paths)
    assert f" {new.time_ns / base.time_ns:.3f} " in done.out
    assert forcebench("report", *paths, "--out", "a.html").status == 0


def test_md_file_follows_the_schema():
    path = FOLDER / "md.json"
    assert results.validated(results.read_json(path), "md", path)["atoms"] == 256
