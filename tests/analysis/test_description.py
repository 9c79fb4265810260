"""Python has never heard of this build's potential, family, ISA, axis or options."""

import json
import re
import shutil
from pathlib import Path

import pytest
from samples import name, row, store

from forcebench.model import released, results
from forcebench.model.description import RELEASED
from forcebench.model.vocabulary import Vocabulary, common_isas
from forcebench.report import choices, plots
from forcebench.running import binaries
from forcebench.running.matrix_file import MatrixFile

BRIEF = ("--repetitions", 3, "--min-time", 0.001)
LINES = ("--thread", "1 1 silk <&> 'raw'", "--thread", "* 2 wool.yarn")
DESCRIPTION = {
    "context": {
        "vocabulary": {
            "isas": ["portable", "scalar", "avx2", "loom9", "sse2"],
            "axes": {
                "weave": {"topic": "<Weaving>", "main_values": ["twill"], "baselines": ["twill"]}
            },
        }
    },
    "families": [{"name": "cluster", "pair_loops": True}, {"name": "cloth", "pair_loops": False}],
    "potentials": [
        {"name": "lj", "forms": ["lj"], "in_quick_suite": True},
        {"name": "fabric", "forms": ["velvet"], "in_quick_suite": False},
    ],
    "system_options": [
        {"flag": "--potential", "value_name": "NAME", "help": "Which", "repeatable": False},
        {"flag": "--nap", "value_name": "N", "help": "In % of the pile", "repeatable": False},
        {"flag": "--swatch", "value_name": "FILE", "help": "A sample", "repeatable": False},
        {"flag": "--thread", "value_name": "'I J YARN'", "help": "Of a pair", "repeatable": True},
    ],
}


def cloth(weave, isa):
    return f"cloth/velvet/weave:{weave}/isa:{isa}/prec:f32/case:bolt"


CLOTH = {
    cloth("twill", "scalar"): 8,
    cloth("twill", "avx2"): 4,
    cloth("twill", "loom9"): 2,
    cloth("satin", "loom9"): 1,
}


@pytest.fixture
def arguments_of_cloth(fake):
    """Links the one binary, and gives what reads the arguments of its last timing."""
    started = fake(CLOTH, "cloth", description=DESCRIPTION)
    return lambda: json.loads(started.with_suffix(".arguments").read_text())


def test_quick_suite_follows_the_order_of_isas_and_the_main_values(forcebench, arguments_of_cloth):
    assert forcebench("list", "--quick").out.split() == [
        cloth("twill", "loom9"),
        cloth("twill", "scalar"),
        cloth("twill", "avx2"),
        cloth("satin", "loom9"),
    ]


def test_a_potential_on_request_gives_way_to_the_usual_ones(forcebench, fake, arguments_of_cloth):
    fake({name(): 1}, description=DESCRIPTION)
    assert forcebench("list", "--quick").out.split() == [name()]
    assert forcebench("list").out.split() == [name(), *CLOTH]


def test_options_reach_the_binary_word_for_word(forcebench, arguments_of_cloth):
    done = forcebench("run", "--nap", 1, *LINES, "--nap", 2, *BRIEF)
    assert done.status == 0, done.err
    assert arguments_of_cloth()[:-2] == ["--nap", "2", *LINES]


def test_report_needs_no_binary(forcebench, arguments_of_cloth):
    assert forcebench("run", *BRIEF, "--out", "a.json").status == 0
    shutil.rmtree("fake bin")
    assert forcebench("report", "a.json", "--out", "b.html").status == 0
    assert "&lt;Weaving&gt;" in Path("b.html").read_text()
    found = choices.leading(choices.effects(results.load(Path("a.json"))))
    assert [(e.topic, e.before, e.after, round(e.speed.value)) for e in found] == [
        ("ISA", "avx2", "loom9", 4),
        ("ISA", "scalar", "loom9", 8),
        ("<Weaving>", "twill", "satin", 2),
    ]
    assert plots.colour("loom9") != plots.colour("scalar")


@pytest.mark.parametrize("command", ["run", "list", "compare", "matrix", "analyze"])
def test_help_shows_the_options_and_needs_no_binary(forcebench, arguments_of_cloth, command):
    text = " ".join(forcebench(command, "--help").out.split())
    assert "--nap N In % of the pile" in text
    assert "--thread 'I J YARN' Of a pair" in text
    shutil.rmtree("fake bin")
    done = forcebench(command, "--help")
    assert done.status == 0
    assert "--cutoff R" in done.out


@pytest.mark.parametrize("option", [("--swatch", "wool.yarn"), LINES[2:]])
def test_files_in_options_are_inputs(forcebench, arguments_of_cloth, option):
    Path("wool.yarn").write_text("warm")
    assert forcebench("run", *option, *BRIEF, "--out", "wool.yarn").status == 2
    assert Path("wool.yarn").read_text() == "warm"
    assert forcebench("run", *option, *BRIEF, "--out", "a.json").status == 0
    assert forcebench("run", "--resume", "a.json", "--repetitions", 4).status == 0
    assert arguments_of_cloth()[:-2] == list(option)
    Path("wool.yarn").write_text("cold")
    assert "an input file has changed" in forcebench("run", "--resume", "a.json").err


def test_compare_learns_from_the_folders_that_it_is_given(forcebench, fake):
    for side in ("old", "new"):
        fake(CLOTH, "cloth", Path(side), description=DESCRIPTION)
    done = forcebench("compare", "old", "new", *LINES, *BRIEF)
    assert done.status == 0, done.err
    for side in ("old", "new"):
        assert json.loads(Path(side, "cloth.arguments").read_text())[:-2] == list(LINES)


def test_stored_results_take_no_system_option(forcebench, arguments_of_cloth):
    store("a.json", row(name(), 1))
    assert "--thread is for measuring" in forcebench("compare", "a.json", "a.json", *LINES).err


def test_matrix_file_repeats_an_option_and_places_its_files(forcebench, arguments_of_cloth):
    Path("own").mkdir()
    Path("own/wool.yarn").touch()
    path = Path("own/m.toml")
    path.write_text(
        'families = ["cloth"]\n[system]\nnap = 2\nthread = ["1 1 silk", "* 2 wool.yarn"]'
    )
    assert MatrixFile(path).arguments(binaries.described().system_options) == [
        "--family=cloth",
        "--nap=2",
        "--thread=1 1 silk",
        "--thread=* 2 own/wool.yarn",
    ]
    assert forcebench("matrix", path, "--dry-run").status == 0


def test_an_option_that_the_command_has_too_is_named(forcebench, fake):
    clash = {"flag": "--budget", "value_name": "N", "help": "", "repeatable": False}
    fake(CLOTH, description={"system_options": [clash]})
    done = forcebench("run")
    assert (done.status, "--budget is also one of forcebench run" in done.err) == (2, True)


def test_a_malformed_vocabulary_is_refused(forcebench):
    store("a.json", row(name(), 1), vocabulary={"axes": {"weave": []}})
    done = forcebench("report", "a.json")
    assert (done.status, "vocabulary" in done.err) == (2, True)


def test_builds_with_different_isas_share_one_order():
    old, new = (Vocabulary(isas, {}) for isas in (("a", "c", "d"), ("a", "b", "c", "e")))
    for order in (common_isas([old, new]), common_isas([new, old])):
        assert order[:3] == ("a", "b", "c")
        assert set(order[3:]) == {"d", "e"}


def test_real_binaries_still_hold_what_was_released():
    told = binaries.programs()[0].describe()
    build = binaries.described()
    assert set(RELEASED.loop_families) <= {own["name"] for own in told["families"]}
    assert RELEASED.pair_families <= build.pair_families
    assert not {"tersoff", "eam"} & build.pair_families
    assert build.default_potential == "lj"
    assert not {"lj", "rf", "ewald", "ewald-table", "tersoff", "eam"} & build.on_request
    assert [isa for isa in build.vocabulary.isas if isa in released.ISAS] == released.ISAS
    forms = {(option.flag, option.value_name) for option in build.system_options}
    assert {(option.flag, option.value_name) for option in RELEASED.system_options} <= forms
    for axis in released.AXES.keys() - {"isa", "prec", "family", "asm"}:
        assert axis in told["context"]["vocabulary"]["axes"]
        was, now = RELEASED.vocabulary.axis(axis), build.vocabulary.axis(axis)
        assert set(was.main_values) <= set(now.main_values), axis
        assert (was.topic, was.baselines) == (now.topic, now.baselines[: len(was.baselines)])


def test_every_real_potential_runs_its_default_case_when_named(forcebench):
    for potential in binaries.programs()[0].describe()["potentials"]:
        listed = forcebench("list", "--quick", "--potential", potential["name"]).out.split()
        assert listed, potential
        assert {text.split("/")[1] for text in listed} <= set(potential["forms"])


@pytest.mark.parametrize(
    ("case", "kernel"),
    [
        ("lj-fcc", "verlet/.*list:half"),
        ("lj-fcc", "cluster/.*list:full"),
        ("si", "tersoff/.*scheme:bonds"),
        ("cu", "eam/.*list:half"),
        ("cu", "eam/.*list:full"),
    ],
)
def test_md_tells_the_halo_that_scaling_has_modelled(case, kernel):
    md = binaries.Program(binaries.require("md"))
    system = ("--case", case, "--cells", "3")
    listed = md.ask(*system, "--list-kernels").decode().split()
    chosen = next(text for text in listed if re.match(kernel, text))
    md.ask(*system, "--kernel", chosen, "--steps", "0", "--json", "md.json")
    assert json.loads(Path("md.json").read_text())["halo"] == released.halo(chosen)
