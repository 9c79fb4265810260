import pytest

import run_tests
import tidy

ONE_PASSES = "[ RUN      ] A.b\n[       OK ] A.b (0 ms)\n"
ONE_FAILS = "[  FAILED  ] A.c (3 ms)\n[  FAILED  ] 1 test, listed below:\n[  FAILED  ] A.c\n"


@pytest.mark.parametrize(
    ("result", "output", "passed", "failed"),
    [
        ("OK", ONE_PASSES * 2, 2, 0),
        ("OK", "[  SKIPPED ] A.b (0 ms)\n", 0, 0),
        ("OK", "not GoogleTest", 1, 0),
        ("FAIL", ONE_PASSES + ONE_FAILS, 1, 1),
        ("FAIL", ONE_PASSES + "[ RUN      ] A.crashes\n", 1, 1),
        ("TIMEOUT", "", 0, 1),
        ("SKIP", "", 0, 0),
    ],
)
def test_cases_of_a_program(result, output, passed, failed):
    tally = run_tests.count_program(result, output)
    assert (tally["passed"], tally["failed"]) == (passed, failed)


def test_cases_of_pytest(tmp_path):
    report = tmp_path / "report.xml"
    cases = (f"<testcase>{c}</testcase>" for c in ("", "<failure/>", "<error/>", "<skipped/>"))
    report.write_text(f"<testsuite>{''.join(cases)}</testsuite>")
    assert run_tests.count_junit(report) == {"passed": 1, "failed": 2}


def test_tidy_reads_the_best_isa_but_every_simd_test():
    def unit(source, isa):
        command = f"ccache c++ -DFORCEBENCH_ISA={isa} -MD -MF a.d -o a.o -c {source}"
        return tidy.parse_unit({"directory": str(tidy.ROOT), "file": source, "command": command})

    kernel, simd = "kernels/a.cpp", "tests/kernels/simd/a.cpp"
    chosen = tidy.select(
        [unit(s, isa) for s in (kernel, simd) for isa in ("avx2", "sse2")], ["sse2", "avx2"]
    )
    assert set(chosen) == {unit(kernel, "avx2"), unit(simd, "avx2"), unit(simd, "sse2")}
    assert unit(kernel, "avx2").flags == ("-DFORCEBENCH_ISA=avx2",)
