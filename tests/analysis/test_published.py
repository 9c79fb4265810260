"""The result files in results/ keep opening, and the README quotes them."""

from pathlib import Path

from forcebench import results
from forcebench.peers import record

ROOT = Path(__file__).resolve().parents[2]


def test_the_published_result_opens_whole():
    result = results.load(ROOT / "results" / "epyc-zen3.json")
    assert (len(result.measurements), result.failures) == (349, [])


def test_the_readme_has_the_published_ratios():
    path = ROOT / "results" / "peers.json"
    table = (ROOT / "README.md").read_text().partition("## Speed")[2].partition("![")[0]
    for contest in record.checked(results.read_json(path), path)["contests"]:
        if "search" not in contest["work"]:
            assert f" {contest['speed']['value']:.2g} " in table, contest["work"]
