"""Plug-ins that are wrong, break the rules, crash or hang."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from plugin_samples import (
    EXAMPLES,
    TINY,
    built,
    cubic_mixture,
    edited,
    md,
    on_load,
    options_for,
    run,
    with_forces,
)

from forcebench.plugins import kit
from forcebench.running import binaries

BESIDE_ONE = ["--filter", "^plugin/|^cluster/lj/tile:1x1/recip:exact/isa:scalar/prec:f64"]
FACTOR = "(12 * repulsion - 6 * attraction) * inverse_r2"
CUTOFF = "if (r2 >= cutoff_squared) continue;"
RIGHT = "add_forces(work, NULL);"
CACHE = """static double kept[3000][3]; static int calls;
    if (calls++ < %d) { add_forces(work, NULL); memcpy(kept, work->forces, 24 * work->slot_count); }
    memcpy(work->forces, kept, 24 * work->slot_count);"""


def check_causes(forcebench, causes, *arguments):
    """Each plug-in fails with its cause, and a right one and ours are timed beside them."""
    done = run(forcebench, *options_for(edited("right"), *causes), *BESIDE_ONE, *arguments)
    assert set(done.timed) == {"right", "ours"}
    for path, cause in causes.items():
        assert re.search(cause, done.failed[path.stem]), done.failed[path.stem]
        assert done.failed[path.stem] in done.out
    for row in done.document["benchmarks"]:
        assert ("real_time" in row) != ("error_message" in row)
    return done


@pytest.mark.parametrize("case", ["lj-liquid", "lj-fcc"])
def test_common_mistakes_get_hints(forcebench, case):
    causes = {
        edited("sign", FACTOR, f"-{FACTOR}"): "wrong sign",
        edited("double", FACTOR, f"2 * {FACTOR}"): "too large by a factor of two",
        edited("halved", FACTOR, f"0.5 * {FACTOR}"): "too small by a factor of two",
        edited(
            "images", CUTOFF, f"{CUTOFF} if (j >= work->atom_count) continue;"
        ): "periodic images",
        edited("third", "] -= force_over_r", "] += force_over_r"): "do not sum to zero",
        edited("nan", "1 / r2", "1 / (r2 - r2)"): "not finite",
        with_forces("idle", "(void)work;"): "all forces are zero",
    }
    done = check_causes(forcebench, causes, "--case", case, "--cells", "4")
    for message in done.failed.values():
        assert re.search(r"the force on atom \d+ is \(.*\) but should be \(.*\)", message)


def test_subtler_mistakes_get_hints(forcebench):
    causes = {
        edited("long", CUTOFF, ""): "beyond the cutoff",
        edited("single", "1 / r2", "(float)(1 / r2)"): "single precision",
        edited("energy", "+= repulsion - attraction", "+= 2 * (repulsion - attraction)"): (
            "the energy is .* too large by a factor of two"
        ),
        edited(
            "short",
            "work->list_radius *",
            "work->cutoff *",
            "* work->list_radius &&",
            "* work->cutoff &&",
            source=EXAMPLES / "own_list.c",
        ): "must reach to list_radius",
    }
    check_causes(forcebench, causes, *TINY)


def test_a_kernel_for_one_type_fails_on_a_mixture(forcebench):
    path = edited("first", "work->types[j]", "0")
    check_causes(forcebench, {path: "the force on atom"}, *cubic_mixture())


def test_unfair_plugins_get_no_time(forcebench):
    worker = "static void* work_on(void* work) { add_forces(work, NULL); return NULL; }"
    start = "pthread_t t; pthread_create(&t, NULL, work_on, (void*)work); pthread_join(t, NULL);"
    causes = {
        with_forces("writer", f"{RIGHT} ((double*)work->positions)[0] *= 1 + 1e-15;"): (
            "writes to the positions"
        ),
        with_forces("pruner", f"{RIGHT} ((uint32_t*)work->row_length)[0] = 0;"): "to the list",
        with_forces("cache", CACHE % 1): "with the atoms moved: .* must not be cached",
        with_forces("late", CACHE % 9): "with the atoms moved: after being timed",
        with_forces("thread", start, worker): "threads of its own",
    }
    check_causes(forcebench, causes, *TINY)


def test_openmp_gets_no_more_threads_than_ours(forcebench):
    def parallel(name, clause):
        region = f'_Pragma("omp parallel {clause}") if (omp_get_thread_num() == 0) {RIGHT}'
        return with_forces(name, region, "#include <omp.h>")

    plugins = options_for(parallel("modest", ""), parallel("greedy", "num_threads(2)"))
    done = run(forcebench, *TINY, *plugins, *BESIDE_ONE, "--plugin-flags=-fopenmp", "--pin", "none")
    assert "modest" in done.timed and "threads of its own" in done.failed["greedy"]


def test_a_cache_is_found_where_there_is_no_skin(forcebench):
    check_causes(forcebench, {with_forces("cache", CACHE % 1): "moved"}, *TINY, "--skin", "0")


def test_timed_calls_never_see_the_same_positions_twice_running(forcebench):
    body = f"""static double last[3000][3]; static int repeats;
        repeats = memcmp(last, work->positions, 24 * work->slot_count) ? 0 : repeats + 1;
        if (repeats > 3) abort();
        memcpy(last, work->positions, 24 * work->slot_count); {RIGHT}"""
    done = run(
        forcebench, *TINY, "--plugin", with_forces("memo", body), *BESIDE_ONE, "--min-time", "0.01"
    )
    assert "memo" in done.timed


def test_crashes_and_hangs_are_named_and_the_others_survive(forcebench):
    crash, hang = "*(volatile int*)8 = 0;", "for (;;) pause();"
    later = f"static int calls; if (++calls > 12) {{ %s }} {RIGHT}"
    deep = "static int deep(volatile int n) { volatile char a[999] = {0}; return deep(n) + a[0]; }"
    causes = {
        on_load(
            "load-crash", crash
        ): r"load-crash.c crashed \(segmentation fault\) while it was being",
        on_load("load-hang", hang): "load-hang.c hung",
        with_forces("crash", crash): r"name:crash/.* crashed \(segmentation fault\) in forces\(\)",
        with_forces("hang", hang): r"name:hang/.* hung .* in forces\(\)",
        with_forces("late-crash", later % "abort();"): r"crashed \(aborted\)",
        with_forces("late-hang", later % hang): "hung",
        with_forces("exit", 'fputs("no luck\\n", stderr); exit(2);'): "no luck .* called exit",
        with_forces("vanish", "_exit(0);"): "exited with status 0",
        with_forces("deep", "deep(1);", deep): "crashed",
    }
    check_causes(forcebench, causes, *TINY, "--plugin-timeout", "2", "--min-time", "0.005")


def test_what_a_plugin_prints_does_no_harm(forcebench):
    start = '__attribute__((constructor)) static void start(void) { write(1, "{\\"", 2); }'
    path = with_forces("chatty", f'printf("{{\\"hello"); {RIGHT}', start)
    done = run(forcebench, *TINY, "--plugin", path, *BESIDE_ONE)
    assert set(done.timed) == {"chatty", "ours"} and "hello" in done.err


def test_a_plugins_arithmetic_mode_stays_its_own():
    """In one process with ours, which must find the very same error as without them."""
    include = f"-I{kit.include_folder()}"
    rounding = on_load("rounding", "fesetround(FE_UPWARD);")
    fickle = with_forces("fickle", f"{RIGHT} fesetround(FE_DOWNWARD);")
    libraries = [built(path, f"{path.stem}.so", include, "-lm") for path in (rounding, fickle)]
    libraries.append(built(edited("fast"), "fast.so", include, "-ffast-math"))

    def errors(*more):
        command = [binaries.require("cluster"), *TINY, *more, "--benchmark_format=json"]
        command += [f"--benchmark_filter={BESIDE_ONE[1]}", "--benchmark_min_time=0.0001"]
        command += ["--benchmark_enable_random_interleaving=true", "--benchmark_repetitions=3"]
        document = json.loads(subprocess.check_output(command))
        assert "subnormals" not in document["context"]
        rows = [row for row in document["benchmarks"] if row["run_type"] == "iteration"]
        return {row["name"]: row["force_error"] for row in rows}

    alone, together = errors(), errors(*options_for(*libraries))
    assert len(together) == 4 and alone.items() < together.items()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("= FORCEBENCH_PLUGIN_VERSION", "= 2"), "version 2 of the plug-in interface, but .* 1"),
        ((".version = FORCEBENCH_PLUGIN_VERSION,", ""), "version 0 of the plug-in interface"),
        ((".forces = forces,", ""), "`forces` is null"),
        (("= FORCEBENCH_VERLET_LIST", "= FORCEBENCH_CLUSTER_LIST"), "`tile_i` and `tile_j` must"),
        ((".full_list = 0", ".pad_to = 3"), "`pad_to` must"),
        ((".full_list = 0", '.variant = "a/b"'), "`variant` must"),
        ((".full_list = 0", '.isa = "mmx"'), "no ISA 'mmx'"),
        (('"lj"', '"lennard"'), "computes the potential lennard, but the system has lj"),
        (("index == 0", "index >= 0"), "two kernels are named"),
        (("index == 0", "index < 0"), r"forcebench_plugin\(0\) is null"),
        (("forcebench_plugin(int", "other(int"), "not a plug-in"),
        (("return index", "retrun index"), "(?s)does not compile:.*retrun"),
        (("return index", "void lost(void); lost(); return index"), "undefined symbol: lost"),
    ],
)
def test_a_bad_declaration_is_refused(forcebench, change, cause):
    done = forcebench("run", *TINY, "--plugin", edited("bad", *change))
    assert done.status == 2 and re.search(cause, done.err) and "bad" in done.err, done.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--plugin", "absent.c"], "cannot read absent.c"),
        (["--plugin", "a.py"], "a.py: a plug-in's file ends in"),
        (["--plugin", "text.so"], "text.so: cannot load it"),
        (["--plugin-flags", "-O2"], "--plugin-flags needs"),
        (["--plugin", "a.c", "--plugin-flags", "'"], "cannot split"),
        (["--plugin", "a.c", "--plugin-isa", "mmx"], "cannot compile plug-ins for 'mmx'"),
        (["--plugin", "a.c", "--case", "water"], "computes the potential lj, but the system has"),
        (["--plugin", "a.c", "--out", "a.c"], "it is an input"),
    ],
)
def test_bad_usage_is_refused(forcebench, arguments, cause):
    edited("a")
    Path("text.so").write_text("no library\n" * 20)
    done = forcebench("run", *arguments)
    assert done.status == 2 and cause in done.err, done.err


def test_a_plugin_may_turn_a_system_down(forcebench):
    path = edited("own", source=EXAMPLES / "own_list.c")
    check_causes(
        forcebench, {path: "cannot run this system: the box must"}, *TINY, "--cutoff", "3.5"
    )


def test_md_times_no_wrong_plugin():
    late = "static int calls; if (++calls < 30) add_forces(work, NULL);"
    for path, cause in {
        edited("sign", FACTOR, f"-{FACTOR}"): "wrong sign",
        with_forces("late", late): "after the run",
        with_forces("crash", "abort();"): "name:crash/",
    }.items():
        done = md("--cells", "4", "--steps", "40", "--plugin", path, "--json", "md.json")
        assert done.returncode == 1 and cause in done.stderr, done.stderr
        assert "per step" not in done.stdout and not Path("md.json").exists()
