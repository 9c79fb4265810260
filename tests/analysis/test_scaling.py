import json
import shutil

import pytest

from forcebench.stats import communication

MPIRUN = "mpirun --allow-run-as-root --oversubscribe --mca btl self,vader -np"


def test_the_model_counts_halo_bytes_and_messages():
    work = communication.Work(
        64e3, [40, 40, 40], 2.5, half_list=False, returns_forces=True, exchanges_densities=False
    )
    assert communication.domain_grid(64, work.thickness) == (4, 4, 4)
    assert communication.domain_grid(4, [10, 80, 10]) == (1, 4, 1)
    bytes_only = communication.Network(latency=0, bandwidth=1)
    assert communication.communication_seconds(work, 64, bytes_only) == 2 * 24 * (15**3 - 10**3)
    messages_only = communication.Network(latency=1, bandwidth=float("inf"))
    assert communication.communication_seconds(work, 64, messages_only) == 2 * 26 + 6


def test_thickness_is_between_faces():
    edges = [[2, 0, 0], [2, 2, 0], [0, 0, 5]]
    assert communication.thickness_of(edges) == pytest.approx([2**0.5, 2, 5])


@pytest.mark.skipif(not shutil.which("mpirun"), reason="mpirun is not installed")
def test_weak_scaling_grows_the_case_and_labels_the_model(forcebench, tmp_path):
    options = "--case si --steps 5 --cells 3 --weak --repetitions 1 --model 64 --out s.json"
    done = forcebench("scaling", "--launcher", MPIRUN, *options.split())
    assert done.status == 0, done.err
    assert "Model: not measured" in done.out
    points = json.loads((tmp_path / "s.json").read_text())["points"]
    assert [(p["ranks"], p["atoms"], p["source"]) for p in points] == [
        (1, 216, "measured"),
        (2, 432, "measured"),
        (64, 64 * 216, "model"),
    ]
    assert points[2]["seconds_per_step"] > points[0]["seconds_per_step"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--weak", "--weak needs --cells"),
        ("--ranks 1,0", "not a positive whole number"),
        ("--ranks 1 --case si --cells 2 --steps 0", "nothing to time"),
        ("--ranks 1 --case si --cells 2 --steps 1 --threads 1000", "but only"),
        ("--ranks 1 --case nowhere", "this build has no 'nowhere'"),
    ],
)
def test_bad_options_are_named(forcebench, options, message):
    done = forcebench("scaling", *options.split())
    assert done.status == 2
    assert message in done.err
