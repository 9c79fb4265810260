"""forcebench-md with several threads and under mpirun, against one thread of one rank."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

BINARIES = Path(
    os.environ.get("FORCEBENCH_BIN_DIR", Path(__file__).parents[2] / "build/benchmarks")
)
MD = BINARIES / "forcebench-md"
# Open MPI refuses root, and more ranks than cores, unless told.
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_btl": "self,vader",
    "OMP_WAIT_POLICY": "passive",
}
needs_mpi = pytest.mark.skipif(not shutil.which("mpirun"), reason="mpirun is not installed")


def start(ranks, *arguments):
    launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
    return subprocess.run(
        [*launcher, MD, *arguments], env=ENVIRONMENT, capture_output=True, text=True, timeout=600
    )


def run(folder, ranks, arguments):
    result, forces = folder / "result.json", folder / "forces.dump"
    done = start(ranks, *arguments.split(), "--json", result, "--dump-forces", forces)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("kernel ") == 1
    rows = sorted(
        [float(word) for word in line.split()] for line in forces.read_text().splitlines()[9:]
    )
    return json.loads(result.read_text()), [value for row in rows for value in row]


def assert_same(one, other):
    assert other[0]["atoms"] == one[0]["atoms"]
    assert other[0]["rebuilds"] == one[0]["rebuilds"] > 0
    for expected, row in zip(one[0]["thermo"], other[0]["thermo"], strict=True):
        assert row == pytest.approx(expected, rel=1e-9, abs=1e-7)
    assert other[1] == pytest.approx(one[1], abs=1e-7)


VERLET = "verlet/lj/layout:aos4/list:{}/swp:0/recip:divide/isa:scalar/prec:f64"
EAM_TILES = "eam/eam/list:cluster/tile:1x1/reuse:0/isa:scalar/prec:f64"
SYSTEMS = [
    (2, "--case lj-fcc --cells 5,4,3 --rebuild auto"),
    (4, "--case lj-fcc --cells 2 --rebuild auto --threads 2"),
    (3, f"--case lj-dense --cells 3 --temperature 1 --kernel {VERLET.format('half')}"),
    (2, f"--case argon --cells 4 --kernel {VERLET.format('full')} --thermostat 5"),
    (3, "--case si --cells 2 --skin 0.2"),
    (4, "--case sic --cells 3,2,1 --skin 0.2 --threads 2"),
    (4, "--case cu --cells 3 --skin 0.3"),
    (3, "--case cu --cells 3 --skin 0.3 -half 0 --threads 2"),
    (2, f"--case cu --cells 2 --skin 0.3 --kernel {EAM_TILES}"),
    (3, "--case cu-morse --cells 3 --skin 0.2 --threads 2"),
    (2, "--case ar-buck --cells 3 --skin 0.3 --threads 2"),
    (3, "--case si-sw --cells 3,2,2 --skin 0.2 --threads 2"),
    (2, "--case lj-table --cells 4 --rebuild auto --threads 2"),
]


@needs_mpi
@pytest.mark.parametrize(("ranks", "arguments"), SYSTEMS)
def test_ranks_match_one_rank(tmp_path, ranks, arguments):
    alone = run(tmp_path, 1, f"{arguments} --steps 30".replace("--threads 2", ""))
    shared = run(tmp_path, ranks, f"{arguments} --steps 30")
    assert shared[0]["ranks"] == ranks
    assert_same(alone, shared)


@needs_mpi
def test_a_cluster_flies_through_empty_domains_of_a_skewed_box(tmp_path):
    sites = [(x, y, z) for x in (0, 1.1) for y in (0, 1.15) for z in (0, 1.2)]
    (tmp_path / "a.xyz").write_text(
        '8\nLattice="24 0 0 3 8 0 -1 2 8" Properties=species:S:1:pos:R:3:velo:R:3\n'
        + "".join(f"Ar {x} {y} {z} -90 {x} 40\n" for x, y, z in sites)
    )
    arguments = f"--input {tmp_path / 'a.xyz'} --steps 60"
    assert_same(run(tmp_path, 1, arguments), run(tmp_path, 4, arguments))


@needs_mpi
def test_the_check_allows_for_the_rounding_of_a_wider_neighbour(tmp_path):
    # Of a rod along x, the second domain has only the tip.
    sites = [(2.3 * k, 0.4 * (k % 2), 0.1 * (k % 3)) for k in range(438)]
    (tmp_path / "a.xyz").write_text(
        f'{len(sites)}\nLattice="2000 0 0 0 20 0 0 0 20" pbc="F F F"\n'
        + "".join(f"Si {x} {y} {z}\n" for x, y, z in sites)
    )
    (tmp_path / "a.tersoff").write_text("Si Si Si 3 1 1.3 4.8 2 0 23 0.3 1.3 95 3 0.2 3.2 3265")
    arguments = f"--input {tmp_path}/a.xyz --potential-file {tmp_path}/a.tersoff --steps 0"
    result, _ = run(tmp_path, 2, f"{arguments} --precision f32")
    assert 0 < result["force_error"] < 1e-2


def test_slurm_without_mpi_starts_none():
    environment = {**os.environ, "SLURM_STEP_NUM_TASKS": "4"}
    assert subprocess.run([MD, "--cells", "2", "--steps", "0"], env=environment).returncode == 0


@needs_mpi
def test_an_error_on_one_rank_ends_all(tmp_path):
    # Only the last of three domains has the atom that is too fast.
    (tmp_path / "a.xyz").write_text(
        '2\nLattice="30 0 0 0 8 0 0 0 8" Properties=species:S:1:pos:R:3:velo:R:3\n'
        "Ar 1 1 1 0 0 0\nAr 25 1 1 0 9000 0\n"
    )
    done = start(3, "--input", tmp_path / "a.xyz")
    assert done.returncode == 1
    assert "atom 2 moved" in done.stderr
    done = start(3, "--case", "si", "--cells", "1", "--json", tmp_path / "absent" / "a.json")
    assert done.returncode == 2
    assert done.stderr.count("forcebench-md: ") == 1


@needs_mpi
def test_water_runs_on_one_rank(tmp_path):
    result, _ = run(tmp_path, 2, "--case water --steps 0 --no-check")
    assert (result["ranks"], result["atoms"]) == (1, 3000)


@pytest.mark.parametrize(
    "arguments",
    [
        "--case lj-fcc --cells 6 --rebuild auto",
        "--case cu --cells 4 --skin 0.3",
        "--case water --no-check",
        "--case si --cells 3 --skin 0.1 --thermostat 5",
    ],
)
def test_threads_match_one_thread_and_repeat_exactly(tmp_path, arguments):
    first, second = (run(tmp_path, 1, f"{arguments} --steps 20 --threads 3") for _ in range(2))
    assert first[0]["threads"] == 3
    assert (first[0]["thermo"], first[1]) == (second[0]["thermo"], second[1])
    assert_same(run(tmp_path, 1, f"{arguments} --steps 20"), first)


@pytest.mark.parametrize("threads", [1, 2])
def test_serial_seconds_are_the_lesser_part_of_the_total(tmp_path, threads):
    seconds = run(tmp_path, 1, f"--cells 10 --steps 100 --threads {threads}")[0]["seconds"]
    assert 0 < seconds["serial"] < seconds["total"] / 2


@pytest.mark.parametrize("precision", ["mixed", "f32"])
def test_reduced_precision_keeps_the_energy_of_silicon(tmp_path, precision):
    def energies(of):
        result, _ = run(tmp_path, 1, f"--case si --cells 4 --steps 500 --precision {of}")
        return [row["potential_energy"] + row["kinetic_energy"] for row in result["thermo"]]

    assert energies(precision) == pytest.approx(energies("f64"), rel=2e-5)


@needs_mpi
def test_a_plugin_runs_on_domains_unless_it_has_its_own_list(tmp_path):
    root = Path(__file__).parents[2]
    for name in ("plain_c", "own_list"):
        source = root / f"examples/plugins/{name}.c"
        flags = ["-O2", "-shared", "-fPIC", f"-I{root / 'include'}"]
        subprocess.run(["cc", *flags, source, "-o", tmp_path / f"{name}.so"], check=True)
    system = "--cells 6 --steps 30 --rebuild auto"
    ours = run(tmp_path, 1, system)
    assert_same(ours, run(tmp_path, 2, f"{system} --plugin {tmp_path}/plain_c.so"))
    refused = start(2, *system.split(), "--plugin", tmp_path / "own_list.so")
    assert refused.returncode == 2 and "on one MPI rank only" in refused.stderr
