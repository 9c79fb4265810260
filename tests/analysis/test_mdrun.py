"""forcebench is real here, and `gmx` is a script with a made-up log."""

import json

import numpy as np
import pytest

from forcebench.basics.errors import InputError
from forcebench.peers import mdrun, mdrun_input, mdrun_log, record, report
from forcebench.peers.contest import judge, take_turns
from forcebench.peers.ours import Ours

TIMES = """
      R E A L   C Y C L E   A N D   T I M E   A C C O U N T I N G
 Domain decomp.            1    1          5       0.500          1.000   5.0
 Force                     1    1        400       6.500         13.000  65.0
 PME mesh                  1    1        400       3.000          6.000  30.0
--------------------------------------------------------------------------------
 Total                                            10.000         20.000 100.0
--------------------------------------------------------------------------------
 Breakdown of PME mesh activities
 PME mesh                  1    1        400       1.000          2.000  10.0
"""


def frame(step, conserved, temperature=300):
    rows = [
        {"LJ (SR)": 9000, "Coulomb (SR)": -55000, "Coul. recip.": 200},
        {"Conserved En.": conserved, "Temperature": temperature},
    ]
    table = "".join(
        "".join(f"{name:>15}" for name in row) + "\n"
        f"{''.join(f'{value:15.5e}' for value in row.values())}\n"
        for row in rows
    )
    return f"    Step    Time\n    {step}    0.0\n\n   Energies (kJ/mol)\n{table}\n"


LOG = frame(0, -39000) + frame(2, -38988, 299) + "A V E R A G E S\n" + frame(2, 0, 0) + TIMES


@pytest.fixture
def gmx(tmp_path):
    (tmp_path / "gmx.log").write_text(LOG)
    program = tmp_path / "gmx"
    program.write_text(
        """#!/bin/sh
case "$*" in
--version) printf 'GROMACS version: 2099\\nPrecision: mixed\\nSIMD instructions: None\\n' ;;
*grompp*) echo "verlet-buffer-pressure-tolerance = 0.5" >mdout.mdp ;;
*mdrun*) cp "$0.log" md.log ;;
esac
"""
    )
    program.chmod(0o755)
    return str(program)


def test_water_is_timed_less_the_mesh_and_has_its_drift(gmx, tmp_path):
    rf, ewald = mdrun.water_contests(gmx, 1, 0.02, Ours(tmp_path, steps=2))
    assert [c.theirs[0].run().seconds["total"] for c in (rf, ewald)] == [10, 6.5]
    theirs = rf.theirs[0].run()
    assert theirs.physics == {"starting energy": -46000, "temperature": 299}
    assert theirs.drift == pytest.approx(12 / 0.004 / 3000)
    for parameters in tmp_path.glob("*/grompp.mdp"):
        assert "verlet-buffer-tolerance = 0.02\n" in parameters.read_text()
        assert "verlet-buffer-pressure-tolerance = -1\n" in parameters.read_text()

    take_turns([rf], 1, lambda line: None)
    assert "has the starting energy -46000" in judge(rf).disagreements[0]
    rf.theirs[0].runs[0].physics.update(rf.ours.runs[0].physics)
    stored = json.loads(json.dumps(record.of([judge(rf)], {}, {}, [])))
    (drifts,) = report.drift_tables(record.checked(stored, tmp_path))
    assert drifts.rows[0][2:] == [theirs.drift, rf.ours.runs[0].drift]


def test_leap_frog_from_the_written_state_takes_our_first_step(tmp_path):
    ours = Ours(tmp_path)
    system = ["--case", "lj-liquid", "--cells", "4"]
    start = mdrun_input.write_system(tmp_path, mdrun_input.LJ_ATOM, system, ours)
    blocks = (tmp_path / "conf.g96").read_text().split("END\n")
    x, v, box = (np.loadtxt(block.splitlines()[1:]) for block in blocks[1:4])
    forces = np.loadtxt(tmp_path / "forces.dump", skiprows=9)[:, 1:]
    ours.md(*system, "--steps", "1", "--write-final", str(tmp_path / "next.dump"))
    after = np.loadtxt(tmp_path / "next.dump", skiprows=9)[:, 2:5]
    error = x + start["dt"] * (v + start["dt"] * forces) - after
    assert np.abs(error - box * np.round(error / box)).max() < 1e-8


def test_a_log_without_the_row_or_the_energy_is_refused():
    with pytest.raises(InputError, match="no time for PME mesh"):
        mdrun_log.seconds(LOG.replace("PME mesh", "Mesh"), ("Total", "PME mesh"))
    with pytest.raises(InputError, match="no first and last Potential"):
        mdrun_log.energies(LOG, ("Potential",))
