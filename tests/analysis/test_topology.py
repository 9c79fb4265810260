"""--topology, through the command and the real binaries."""

import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from forcebench.basics.errors import InputError
from forcebench.running import force_field, topology

# Four beads in a row and an ion, 0.3 nm apart.
GRO = "beads\n5\n" + "".join(
    f"{1 + k // 4:5}{'ION' if k == 4 else 'ROD':<5}{f'A{k + 1}':>5}{k + 1:5}"
    f"{1 + 0.3 * k:8.3f}{1:8.3f}{1:8.3f}\n"
    for k in range(5)
)
TOP = """[ defaults ]
1 {rule} yes 0.5 0.8
[ atomtypes ]
P 12.0 0 A {first}
Q 23.0 0 A {second}
{more}
[ moleculetype ]
rod 3
[ atoms ]
1 P 1 ROD A1 1 0.5 12
2 P 1 ROD A2 1 0 12
3 P 1 ROD A3 1 0 12
4 P 1 ROD A4 1 -0.25 12
[ bonds ]
1 2 1 0.3 100
2 3 1 0.3 100
3 4 1 0.3 100
[ pairs ]
1 4 1 {pair}
[ moleculetype ]
ion 1
[ atoms ]
1 Q 1 ION A5 1 0
[ system ]
beads
[ molecules ]
rod 1
ion 1
"""
PLAIN = TOP.format(rule=2, first="0.3 0.2", second="0.2 0.8", more="", pair="")
WATER = """[ moleculetype ]
water 2
[ atoms ]
1 P 1 SOL OW 1 0 16
2 Q 1 SOL HW1 1 0.5 1
3 Q 1 SOL HW2 1 0.5 1
4 Q 1 SOL MW 1 -1 0
#ifndef FLEXIBLE
[ settles ]
1 1 0.1 0.16
#else
[ bonds ]
1 2
#endif
[ virtual_sites3 ]
4 1 2 3 1 0.1 0.1
[ exclusions ]
1 2 3 4
2 3 4
3 4
[ system ]"""


def read(text):
    Path("topol.top").write_text(text)
    return force_field.read(Path("topol.top"))


def md(*arguments):
    command = [sys.executable, "-m", "forcebench", "md", *arguments, "--json", "md.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    return done, None if done.returncode else json.loads(Path("md.json").read_text())


def shifted(epsilon, sigma, r):
    return sum(
        4 * epsilon * ((sigma / x) ** 12 - (sigma / x) ** 6) * s for x, s in ((r, 1), (1, -1))
    )


def c6_c12(epsilon, sigma):
    return f"{4 * epsilon * sigma**6!r} {4 * epsilon * sigma**12!r}"


@pytest.mark.parametrize(
    ("rule", "more", "unlike", "pair"),
    [
        (2, "", (0.4, 0.25), ""),
        (3, "", (0.4, math.sqrt(0.06)), ""),
        (1, "", (0.4, math.sqrt(0.06)), ""),
        (2, "[ nonbond_params ]\nP Q 1 0.27 0.9", (0.9, 0.27), ""),
        (1, f"[ nonbond_params ]\nQ P 1 {c6_c12(0.9, 0.27)}", (0.9, 0.27), ""),
        (2, "[ nonbond_params ]\nQ Q 1 0.5 3", (0.4, 0.25), ""),
        (2, "[ pairtypes ]\nP Q 1 0.5 3", (0.4, 0.25), ""),
        (2, "", (0.4, 0.25), "0.3 0.1"),
    ],
)
def test_a_topology_gives_its_force_field(rule, more, unlike, pair):
    first, second = (c6_c12(0.2, 0.3), c6_c12(0.8, 0.2)) if rule == 1 else ("0.3 0.2", "0.2 0.8")
    Path("conf.gro").write_text(GRO + "4 4 4\n")
    top = TOP.format(rule=rule, first=first, second=second, more=more, pair=pair)
    Path("topol.top").write_text(top)
    done, result = md("--input", "conf.gro", "--topology", "topol.top", "--ewald-beta", "2")
    assert done.returncode == 0, done.stderr
    lj, coulomb = (0, 0) if pair else (0.5, 0.8)
    expected = sum(shifted(*unlike, r) for r in (0.3, 0.6, 0.9)) + lj * shifted(0.2, 0.3, 0.9)
    expected -= 138.935458 * 0.125 * (coulomb - math.erf(1.8)) / 0.9
    assert result["thermo"][0]["potential_energy"] == pytest.approx(expected, rel=1e-9)
    assert "the names of" not in done.stderr
    assert ("listed [ pairs ]" in done.stderr) == bool(pair)


def test_a_topology_that_does_not_fit_is_refused():
    Path("conf.gro").write_text(GRO + "4 4 4\n")
    top = TOP.format(rule=2, first="0.3 0.2", second="0.2 0.8", more="", pair="")
    for text, cause in [
        (top + "ion 1\n", "topol.top has 6 atoms, but --input has 5"),
        ('#include "absent.itp"\n' + top, "absent.itp"),
    ]:
        Path("topol.top").write_text(text)
        done, _ = md("--input", "conf.gro", "--topology", "topol.top")
        assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def test_atoms_in_another_order_get_a_warning():
    Path("conf.gro").write_text(GRO + "4 4 4\n")
    Path("topol.top").write_text(PLAIN.replace("rod 1\nion 1", "ion 1\nrod 1"))
    done, _ = md("--input", "conf.gro", "--topology", "topol.top")
    assert "5 atoms, which --input has otherwise, such as A1 for A5 as atom 1" in done.stderr


def test_a_missing_topology_is_refused():
    done, _ = md("--input", "conf.gro", "--topology", "absent.top")
    assert (done.returncode, done.stderr) == (
        2,
        "forcebench: absent.top: No such file or directory\n",
    )


def test_run_takes_a_topology_and_leaves_no_file(forcebench, monkeypatch):
    Path("conf.gro").write_text(GRO + "4 4 4\n")
    Path("topol.top").write_text(PLAIN)
    monkeypatch.setenv(topology.VARIABLE, "")
    files = ["--input", "conf.gro", "--topology", "topol.top"]
    done = forcebench(
        "run", *files, "--repetitions", "1", "--min-time", "0.0002", "--out", "a.json"
    )
    assert done.status == 0, done.err
    rows = json.loads(Path("a.json").read_text())["benchmarks"]
    assert "mol-ewald" in {row["name"].split("/")[1] for row in rows}
    assert Path(os.environ[topology.VARIABLE]).stat().st_nlink == 0


def test_ions_without_bonds_move_and_get_no_warning_of_terms():
    Path("conf.gro").write_text(re.sub(r"A\d", "A5", GRO) + "4 4 4\n")
    Path("topol.top").write_text(PLAIN.replace("rod 1\nion 1", "rod 0\nION 5"))
    done, result = md("--input", "conf.gro", "--topology", "topol.top", "--steps", "3")
    assert (done.stderr, result["steps"]) == ("", 3)


def test_water_with_a_virtual_site_keeps_its_exclusions_and_masses():
    field = read(PLAIN.replace("[ system ]", WATER) + "water 1\n")
    assert (field.lj_weights, field.coulomb_weights) == ([0, 0, 0.5], [0, 0, 0.8])
    assert field.bonds[3:] == [(5, 6), (5, 7), (5, 8), (6, 7), (6, 8), (7, 8)]
    assert [field.masses[kind] for kind in field.types[4:]] == pytest.approx(
        [23, 16, 1, 1, 0], abs=1e-9
    )
    assert field.left_out[0].startswith("the terms of [ bonds ], [ settles ]; the temperature")
    assert field.left_out[1].startswith("the construction of 1 virtual sites")


CHAIN = [(0, 1), (1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("old", "new", "bonds", "weights", "named"),
    [
        ("3 4 1 0.3 100", "[ constraints ]\n3 4 1 0.3", CHAIN, [0, 0, 0.5], "[ constraints ]"),
        ("3 4 1 0.3 100", "3 4 6 0.3 100", CHAIN[:2], [0, 0, 0], "are not just"),
        ("3 4 1 0.3 100", "[ constraints ]\n3 4 2 0.3", CHAIN[:2], [0, 0, 0], "are not just"),
        ("rod 3", "rod 2", CHAIN, [0, 0, 1], "are not just"),
        ("[ pairs ]", "[ pairs ]\n4 1", CHAIN, [0, 0, 0], "the 2 listed"),
        ("yes", "no", CHAIN, [0, 0, 0], "values of their own"),
        ("[ atomtypes ]", "[ pairtypes ]\nP P 1 1 1\n[ atomtypes ]", CHAIN, [0, 0, 0], "own"),
        ("-0.25 12", "-0.25 12 Q 0 12", CHAIN, [0, 0, 0.5], "state B of rod"),
        (
            "[ pairs ]",
            "[ position_restraints ]\n1 1 9 9 9\n[ pairs ]",
            CHAIN,
            [0, 0, 0.5],
            "position",
        ),
        (
            "rod 1\n",
            "rod 1\n[ intermolecular_interactions ]\n[ bonds ]\n1 4 6",
            CHAIN,
            [0, 0, 0.5],
            "inter",
        ),
    ],
)
def test_what_is_not_used_is_named(old, new, bonds, weights, named):
    field = read(PLAIN.removesuffix("ion 1\n").replace(old, new))
    assert (field.bonds, field.lj_weights) == (bonds, weights)
    assert named in " ".join(field.left_out)


def test_exclusions_that_no_count_of_bonds_gives_are_exact():
    field = read(PLAIN.replace("rod 3", "rod 2").replace("3 4 1 0.3 100", "[ exclusions ]\n3 4"))
    assert (field.bonds, field.lj_weights) == ([(0, 1), (0, 2), (1, 2), (2, 3)], [0, 1, 1])


def test_includes_macros_and_the_charge_of_a_type(monkeypatch):
    Path("second").mkdir()
    Path("second/a.itp").write_text("* A banner\n#define HALF 0.5 ; e\n")
    monkeypatch.setenv("GMXLIB", os.pathsep.join(["first", "second"]))
    start = '#include "a.itp"\n#ifdef POSRES\n#include "absent.itp"\n#endif\n'
    text = PLAIN.replace("1 0.5 12", "1 \\\nHALF 12").replace("23.0 0", "23.0 -1")
    assert read(start + text.replace("A5 1 0", "A5 1")).charges == [0.5, 0, 0, -0.25, -1]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1 2 yes", "2 2 yes", ":2: the non-bonded function"),
        ("1 0.5 12", "1 nan 12", ":10: 'nan' is not a number"),
        ("2 P 1", "2 X 1", "lacks X"),
        ("3 4 1 0.3 100", "3 0", "no atom 0"),
        ("3 4 1 0.3 100", "3", r"too few columns for \[ bonds \]"),
        ("[ pairs ]", "[ pears ]", "not known"),
        ("[ pairs ]", "#ifdef A", "Unterminated #if"),
        ("[ pairs ]", '#include "topol.top"', "second line"),
        ("[ defaults ]", '#include "topol.top"', "includes itself"),
        ("[ pairs ]", "  #define A", ":18: ParmEd needs the # at the start"),
        ("[ pairs ]", "#ifdef A\n #else\n[ pairs ]\n#endif", ":19: ParmEd needs the #"),
        ("[ pairs ]", "[ pairs ] ; \\", ":18: a comment ends in"),
        ("[ pairs ]", "#error no water", "stops here, in '#error no water'"),
        ("A 0.3", "A x", ":4: .*'x', in 'P 12.0 0 A x 0.2'"),
        ("A 0.3", "A nan", "not a number"),
        ("1 2 yes", "1 4 yes", ":2: comb_rule"),
        ("1 0.5 12", "1 0.5 -12", "atom 1 of rod has the mass -12"),
        ("[ system ]", "[ nonbond_params ]\nP X 1 1 1\n[ system ]", "lacks X"),
        ("rod 1", "rad 1", "no .* rad"),
        ("rod 1", "rod 99999999999", "limit"),
        ("A 0.3", "A -0.3", "negative"),
        (PLAIN, "", "no molecule"),
        (PLAIN, "\0", "not text"),
    ],
)
def test_a_malformed_topology_is_refused(old, new, cause):
    with pytest.raises(InputError, match=f"^topol.top.*{cause}"):
        read(PLAIN.replace(old, new))


def test_an_error_names_the_included_file():
    Path("a.itp").write_text(PLAIN.replace("2 3 1 0.3", "2 9 1 0.3"))
    with pytest.raises(InputError, match=r"^a\.itp:16: the molecule has no atom 9, in '2 9 1"):
        read('#include "a.itp"\n')
    Path("a.itp").write_bytes(b"\n; \xc5\n")
    with pytest.raises(InputError, match=r"^a\.itp:2: .* UTF-8"):
        read('#include "a.itp"\n')


def test_atoms_of_no_element_keep_their_masses_and_bonds():
    field = read(PLAIN.replace("P 12.0", "P 0 0.0"))
    assert (field.masses, field.bonds) == ([12, 23], CHAIN)


def test_an_exclusion_holds_between_bonded_atoms():
    text = PLAIN.replace("rod 3", "rod 0").replace("[ pairs ]\n1 4 1", "[ exclusions ]\n1 1 2")
    field = read(text)
    assert (field.bonds, field.lj_weights) == ([(0, 1)], [0, 1, 1])


def test_without_parmed_the_error_has_the_pip_command(forcebench, monkeypatch):
    monkeypatch.setitem(sys.modules, "parmed.gromacs", None)
    Path("topol.top").write_text(PLAIN)
    done = forcebench("run", "--input", "conf.gro", "--topology", "topol.top")
    assert (done.status, "pip install parmed" in done.err) == (2, True)
