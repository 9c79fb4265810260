from itertools import product

from samples import name

from forcebench.model.description import RELEASED
from forcebench.model.names import Name
from forcebench.running import suite

MAIN = ["tile:1x8/recip:exact", "tile:4x8/pack:2xnn/recip:exact"]
STEPS = [
    "tile:1x8/recip:approx",
    "tile:1x8/list:full/recip:divide",
    "tile:1x8/list:full/recip:exact",
]


def quick(names):
    return suite.quick(names, RELEASED)


def names(isas, axes, precisions=("f32", "mixed")):
    return [Name.parse(name(*choice)) for choice in product(isas, axes, precisions)]


def test_quick_suite_takes_baselines_the_best_isa_and_main_rows():
    plan = quick(names(["portable", "scalar", "avx2", "sse2"], MAIN + STEPS))
    assert set(plan.core) == {*names(["avx2"], MAIN), *names(["scalar"], MAIN)}
    next_isa = [*names(["sse2"], MAIN[:1]), *names(["sse2"], MAIN[1:], ["mixed"])]
    assert plan.extras == next_isa + names(["avx2"], STEPS, ["f32"])


def test_main_verlet_rows_are_the_tuned_ones_not_those_with_short_names():
    tuned, plain = (
        Name.parse(name("avx2", f"layout:aos4/list:half/{axes}", family="verlet"))
        for axes in ("load:transpose/tail:pad/swp:0/recip:divide", "loop:compiler")
    )
    plan = quick([plain, tuned])
    assert (plan.core, plan.extras) == ([tuned], [plain])


def test_portable_stands_in_where_nothing_else_has_vectors():
    assert quick(names(["portable", "scalar"], MAIN[:1])).extras == names(["portable"], MAIN[:1])


def test_quick_suite_times_searches_on_the_best_isa_only():
    searches = [Name.parse(name(isa, "family:x", family="search")) for isa in ("avx2", "scalar")]
    assert quick(searches).names == searches[:1]


def test_each_family_has_its_own_best_isa():
    verlet = Name.parse(name("sse2", "layout:soa", "mixed", family="verlet"))
    assert verlet in quick([*names(["avx512"], MAIN), verlet]).core
